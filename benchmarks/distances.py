"""The speed of the matrices, alone and beside GRIMM, and how good the inexact measures are."""

import random
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import mean

from benchmarks.harness import GENSORT, Bench, Run, Table, measure
from gensort.arrays.numbering import Numbering
from gensort.formats.grimm import format_genomes
from gensort.markers.copies import match_copies
from gensort.markers.drafts import join_contigs
from gensort.measures.matrix import distance_matrix
from gensort.model.genome import Chromosome, Genome
from gensort.scenario.sorting import sort
from gensort.simulate.contigs import cut_into_contigs
from gensort.simulate.histories import evolve, evolve_tree
from gensort.simulate.model import Model, root_genome
from gensort.simulate.trees import random_tree

REPEATS = 3


def run(bench: Bench) -> Iterator[Table]:
    yield _beside_grimm(bench)
    yield _mitogenomes(bench)
    yield _large_pairs()
    yield _exact()
    yield _estimates()
    yield _drafts()


def _fastest(command: list[object]) -> Run:
    return min(measure(command) for _ in range(REPEATS))


def _distance(bench: Bench, path: Path, name: str) -> Run:
    return _fastest([*GENSORT, "distance", path, "--measure", name, "--threads", bench.threads])


def _leaves(bench: Bench, root: Genome, leaves: int, operations: int, model: Model) -> Path:
    history = evolve_tree(root, random_tree(leaves), operations, model)
    path = bench.scratch / f"{leaves}.grimm"
    path.write_text(format_genomes(history.leaves.values()))
    return path


def _beside_grimm(bench: Bench) -> Table:
    if referee := bench.outside("REFEREE"):
        flags = ["--genes", 5000, "--leaves", 200, "--seed", 6]
        measure([sys.executable, referee, "make-tree", bench.scratch / "tree", *flags])
        path = bench.scratch / "tree" / "leaves.grimm"
    else:
        path = _leaves(bench, root_genome(5000, 10), 200, 100, Model("balanced"))
    runs = {name: _distance(bench, path, name) for name in ("reversal", "dcj", "breakpoint")}
    peer = None
    if grimm := bench.outside("GRIMM"):
        peer = runs["GRIMM"] = _fastest([grimm, "-f", path, "-m"])
        theirs = peer.stdout.partition("Distance Matrix:")[2].split()[1:]
        if theirs != runs["reversal"].stdout.partition("\n")[2].split():
            raise RuntimeError("the reversal matrix differs from GRIMM's")
    rows = [
        (name, *_costs(found), f"{peer.seconds / found.seconds:.1f}" if peer else "")
        for name, found in runs.items()
    ]
    title = f"200 genomes of 5,000 genes, whole process, {bench.threads} threads"
    return Table(title, ("measure", "seconds", "CPU seconds", "MB", "times GRIMM's speed"), rows)


def _costs(found: Run) -> tuple[str, str, str]:
    return f"{found.seconds:.2f}", f"{found.cpu_seconds:.2f}", f"{found.megabytes:.0f}"


def _mitogenomes(bench: Bench) -> Table:
    rates = {"reversal": 20, "transposition": 20, "tandem_duplication": 1, "deletion": 1}
    path = _leaves(bench, root_genome(37, circular=True), 1000, 2, Model(rates, span=2))
    names = ("dcj", "breakpoint", "reversal", "dcj-indel")
    rows = [(name, *_costs(_distance(bench, path, name))) for name in names]
    title = "1,000 circles of about 37 genes, with copies and losses, whole process"
    return Table(title, ("measure", "seconds", "CPU seconds", "MB"), rows)


def _milliseconds(work: Callable[..., object], *arguments: object) -> str:
    work(*arguments)
    started = time.process_time()
    work(*arguments)
    return f"{1000 * (time.process_time() - started):.0f}"


def _large_pairs() -> Table:
    rows = []
    for genes, families in ((20_000, None), (20_000, 2000), (20_000, 50), (200_000, 500)):
        source = root_genome(genes, 20)
        if families:
            draw = random.Random(1).choices
            names = list(map(str, range(families)))
            source = Genome(
                "S", tuple(Chromosome(tuple(draw(names, k=len(c)))) for c in source.chromosomes)
            )
        target = evolve(source, genes // 20, "segmental").target
        encode = Numbering.of([source, target]).encode
        rows.append(
            (
                f"{genes:,}",
                genes // (families or genes),
                _milliseconds(match_copies, encode(source), encode(target)),
                _milliseconds(join_contigs, source, cut_into_contigs(target, 2500)),
            )
        )
    header = ("genes", "copies a family", "matching, ms", "joining 2,500 contigs, ms")
    return Table("One large pair", header, rows)


def _exact() -> Table:
    rows = []
    for genes, operations in ((100, 25), (1000, 100), (1000, 300)):
        root, found = root_genome(genes, 4), []
        started = time.process_time()
        for seed in range(5):
            pair = [
                evolve(root, operations // 2, "segmental", seed=seed, name=name).target
                for name in "AB"
            ]
            exact, heuristic = (distance_matrix(pair, name) for name in ("dcj-exact", "dcj-indel"))
            assert exact.lower_bounds is not None
            found.append((heuristic.values[0, 1], exact.values[0, 1], exact.lower_bounds[0, 1]))
        seconds = (time.process_time() - started) / len(found)
        totals = (f"{sum(column):.0f}" for column in zip(*found, strict=True))
        proven = sum(value == bound for _, value, bound in found)
        rows.append((genes, operations, *totals, proven, f"{seconds:.2f}"))
    header = ("genes", "operations", "dcj-indel", "dcj-exact", "lower bound", "proven", "s a pair")
    return Table("Copies in both genomes: totals over 5 pairs", header, rows)


def _estimates() -> Table:
    rows = []
    shapes = (
        ("one circle", root_genome(1000, circular=True), "reversals"),
        ("one line", root_genome(1000), "reversals"),
        ("10 lines", root_genome(1000, 10), "even"),
    )
    for shape, source, mix in shapes:
        for operations in (250, 1000, 2000):
            targets = [evolve(source, operations, mix, seed=seed).target for seed in range(20)]
            found = (
                [distance_matrix([source, target], name).values[0, 1] for target in targets]
                for name in ("dcj", "dcj-estimate")
            )
            rows.append((shape, operations, *(f"{mean(values):.0f}" for values in found)))
    header = ("shape", "true operations", "dcj", "dcj-estimate")
    return Table("Estimates on 1,000 genes: means of 20 histories", header, rows)


def _drafts() -> Table:
    rows, seeds = [], range(20)
    for genes, lines, mix, operations in (
        (1000, 10, "balanced", 20),
        (1000, 10, "segmental", 20),
        (1000, 10, "all", 25),
        (200, 4, "segmental", 20),
    ):
        source, found = root_genome(genes, lines), []
        for seed in seeds:
            target = evolve(source, operations, mix, seed=seed).target
            found.append(_unharmed_by_cutting(source, target, seed))
        rows.append((genes, mix, operations, *map(sum, zip(*found, strict=True))))
    header = (
        *("genes", "mix", "operations", "at 0 from itself", "at 0 from another cut"),
        *(f"nothing added, {which} cut" for which in ("source", "target", "both")),
    )
    return Table(f"Genomes cut into 50 contigs: how many of {len(seeds)} histories", header, rows)


def _unharmed_by_cutting(source: Genome, target: Genome, seed: int) -> list[bool]:
    """Whether each way of cutting adds neither weight nor an operation."""
    ours, theirs = (cut_into_contigs(genome, 50, seed=seed) for genome in (source, target))
    again = cut_into_contigs(target, 50, seed=seed + 999)
    pairs = ((ours, target), (source, theirs), (ours, theirs))
    whole, *cut = (sort(*pair, estimates=False) for pair in ((source, target), *pairs))
    return [
        *(sort(genome, theirs, estimates=False).weight == 0 for genome in (target, again)),
        *(one.weight <= whole.weight and len(one.steps) <= len(whole.steps) for one in cut),
    ]
