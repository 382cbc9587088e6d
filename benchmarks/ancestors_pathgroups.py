"""The published method: its growth with the genes, and beside its Python port.

PYTHGROUPS is the port's checkout. It is run by the Python in that folder's `.venv`, if it has one.
"""

import json
import sys
import time
import tracemalloc
from collections.abc import Iterator
from pathlib import Path

from benchmarks.ancestors_instances import REAL, SIMULATED, Instances, Recipe, number_after
from benchmarks.harness import Bench, Table, measure
from gensort.ancestors.naming import fit_tree
from gensort.ancestors.reconstruction import reconstruct
from gensort.ancestors.topology import unroot
from gensort.formats.gene_orders import read_genomes
from gensort.formats.grimm import format_genomes
from gensort.formats.newick import format_newick
from gensort.formats.trees import read_tree
from gensort.model.tree import Tree

_PORTED = [name for name in (*SIMULATED, *REAL) if name not in ("big", "campanulaceae")]


def run(bench: Bench) -> Iterator[Table]:
    instances = Instances(bench)
    yield _growth(instances)
    if port := bench.outside("PYTHGROUPS"):
        yield _beside_the_port(instances, port)


def _warm_seconds(folder: Path) -> float:
    """The best of three runs in this process, so without start-up."""
    leaves, tree = read_genomes(folder / "leaves.grimm"), read_tree(folder / "tree.nwk")
    times = []
    for _ in range(3):
        started = time.process_time()
        reconstruct(leaves, tree, method="pathgroups")
        times.append(time.process_time() - started)
    return min(times)


def _growth(instances: Instances) -> Table:
    costs = []
    for genes in (10_000, 100_000):
        folder = instances.own(f"genes-{genes}", Recipe(genes // 20, leaves=6, genes=genes))
        seconds, whole = _warm_seconds(folder), instances.solve(folder, "pathgroups")
        leaves, tree = read_genomes(folder / "leaves.grimm"), read_tree(folder / "tree.nwk")
        tracemalloc.start()
        reconstruct(leaves, tree, method="pathgroups")
        allocated = tracemalloc.get_traced_memory()[1] / 2**20
        tracemalloc.stop()
        costs.append((seconds, allocated, whole.seconds, whole.megabytes))
    rows = [
        ["10,000 genes", *(f"{cost:.2f}" for cost in costs[0])],
        ["100,000 genes", *(f"{cost:.2f}" for cost in costs[1])],
        ["growth", *(f"{large / small:.1f}×" for small, large in zip(*costs, strict=True))],
    ]
    header = ["", "CPU s, start-up aside", "MB allocated", "s, whole process", "MB, whole process"]
    return Table("PATHGROUPS on 6 leaves, with an operation a branch for 20 genes", header, rows)


def _beside_the_port(instances: Instances, port: Path) -> Table:
    python = port / ".venv/bin/python" if (port / ".venv").exists() else sys.executable
    start_up = measure([python, "-c", "import GenomeReconstruction"], cwd=port).cpu_seconds
    rows = []
    for folder in instances.named(_PORTED):
        theirs = measure([python, port / "GenomeReconstruction.py", _configure(folder)], cwd=folder)
        their_length = number_after("Total distance:", theirs.stdout)
        length = instances.length(folder, instances.solve(folder, "pathgroups"))
        seconds, their_seconds = _warm_seconds(folder), theirs.cpu_seconds - start_up
        times = f"{seconds:.2f}", f"{their_seconds:.1f}", f"{their_seconds / seconds:.0f}×"
        rows.append(
            [folder.name, length, their_length, f"{length / their_length - 1:+.1%}", *times]
        )
    header = ["instance", "length", "the port's", "difference", "CPU s", "the port's", "speed"]
    return Table("PATHGROUPS beside its port without optimisation, start-up aside", header, rows)


def _configure(folder: Path) -> Path:
    """The port wants an unrooted tree inside one more bracket, and a blank line after a genome."""
    leaves = read_genomes(folder / "leaves.grimm")
    tree = fit_tree(read_tree(folder / "tree.nwk"), leaves).tree
    unrooted = unroot(tree)
    names = tuple(tree.names[node] for node in unrooted.nodes)
    newick = format_newick(Tree(names, tuple(unrooted.topology.parents), (None,) * len(names)))
    (folder / "port.txt").write_text("\n".join(format_genomes([g]) for g in leaves.values()))
    config = {
        "algorithm": "SmallPhylogeny",
        "genome_file": "port.txt",
        "use_gene_family_parser": False,
        "tree_structure": f"({newick.removesuffix(';')})",
        "show_diagram": False,
        "show_DCJR": False,
        "optimization_rounds": 0,
    }
    (folder / "port.yaml").write_text(json.dumps(config))
    return folder / "port.yaml"
