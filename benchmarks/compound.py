"""How often TDRLs and nested fusions are named rightly, and how often they are made up."""

from collections import Counter
from collections.abc import Iterator, Mapping

from benchmarks.harness import Bench, Table
from gensort import WEIGHTS, Genome, Model, evolve_tree, random_tree, reconstruct, root_genome, sort
from gensort.ancestors.tdrls import with_tdrls
from gensort.scenario.compound import suited

_SEEDS = range(1, 4)
_MITOGENOME, _NUCLEAR = root_genome(37, circular=True), root_genome(300, 24)
_MOVES = {"transposition": 2, "reversal": 1, "inverted_transposition": 1}
_KARYOTYPES = {"reversal": 12, "translocation": 2, "fusion": 1, "fission": 1}
# The type, the root, the events on each branch, and their rates.
_CASES: list[tuple[str, Genome, int, Mapping[str, float]]] = [
    ("tdrl", _MITOGENOME, 1, _MOVES | {"tdrl": 5}),
    ("tdrl", _MITOGENOME, 2, _MOVES | {"tdrl": 5}),
    ("tdrl", _MITOGENOME, 3, _MOVES | {"tdrl": 5}),
    ("tdrl", _MITOGENOME, 3, _MOVES),
    ("nested_fusion", _NUCLEAR, 10, _KARYOTYPES | {"nested_fusion": 3}),
    ("nested_fusion", _NUCLEAR, 10, _KARYOTYPES),
]


def run(bench: Bench) -> Iterator[Table]:
    header = ["type", "events a branch", "true", "found on their branch", "false", "all miscounted"]
    rows = [_row(*case) for case in _CASES]
    yield Table("TDRLs (37 genes) and nested fusions (300), on 3 trees of 10 leaves", header, rows)


def _row(kind: str, root: Genome, events: int, rates: Mapping[str, float]) -> list[object]:
    true, right, false = Counter[str](), Counter[str](), Counter[str]()
    for seed in _SEEDS:
        tree = random_tree(10, seed=seed, rooted=False)
        truth = evolve_tree(root, tree, events, Model(rates, span=15), seed=seed)
        found = with_tdrls(reconstruct(truth.leaves, truth.tree))
        genomes = found.leaves | found.ancestors
        for nodes in found.tree.branches:
            parent, child = (genomes[found.tree.names[node]] for node in nodes)
            counts = Counter(sort(parent, child, types=suited(WEIGHTS, parent, child)).counts)
            real = Counter(truth.branches[child.name].counts)
            true, right, false = true + real, right + (counts & real), false + (counts - real)
    miscounted = (true.total() - right.total() + false.total()) / true.total()
    return [kind, events, true[kind], right[kind], false[kind], f"{miscounted:.0%}"]
