"""How often the branch table is right, with the default config."""

import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from benchmarks.harness import Bench, Table, measure
from benchmarks.noisy_histories import Study, World, simulate
from gensort.history.census import choose_resolution
from gensort.history.comparison import compare
from gensort.history.inference import infer_ancestors
from gensort.history.intervals import doubts_of
from gensort.history.marking import mark
from gensort.scenario.result import Scenario

BETWEEN = ("fusion", "nested_fusion", "fission", "translocation")
MOVES = ("reversal", "transposition", "inverted_transposition", *BETWEEN)
_NUCLEAR = {"reversal": 12, "transposition": 1, "translocation": 1.5, "fusion": 0.5}
_NUCLEAR |= {"fission": 0.5, "deletion": 3, "insertion": 2, "tandem_duplication": 2}
_SCRAMBLED = {"reversal": 300, "fusion": 1, "fission": 1, "translocation": 0.3}
_WORLDS = {
    "nuclear, 5% of genes faulty": (World(4000, 10, _NUCLEAR, 0.05), MOVES),
    "the same, 15% faulty": (World(4000, 10, _NUCLEAR, 0.15), MOVES),
    "the same, 5%, half in 150 contigs": (World(4000, 10, _NUCLEAR, 0.05, contigs=150), MOVES),
    "the same, 5%, with inverted transpositions": (
        World(4000, 10, _NUCLEAR | {"inverted_transposition": 1}, 0.05),
        MOVES,
    ),
    "nested fusions, between chromosomes": (
        World(6000, 16, {"reversal": 20, "nested_fusion": 1.5, "fusion": 0.5}, 0.05),
        BETWEEN,
    ),
    "6 scrambled chromosomes, between them": (World(3000, 6, _SCRAMBLED, 0.1), BETWEEN),
    "40 fissions a branch, between chromosomes": (
        World(5000, 24, {"reversal": 30, "fission": 40, "fusion": 1}, 0.03, shortest=3),
        BETWEEN,
    ),
}
_SEEDS = range(101, 106)
_REFEREE_WORLDS = [
    ("nuclear", 0),
    ("nuclear", 1),
    ("nuclear", 2),
    ("bacteria", 1),
    ("karyotype", 1),
]
_SNAKEFILE = Path(__file__).resolve().parents[1] / "Snakefile"


def run(bench: Bench) -> Iterator[Table]:
    header = ["study", "events", "miscounted", "intervals that hold"]
    rows = [[name, *scores(world, kinds, _SEEDS)] for name, (world, kinds) in _WORLDS.items()]
    yield Table("Simulated studies of six genomes, five seeds each", header, rows)
    if referee := bench.outside("REFEREE"):
        rows = [_judged(bench, referee, *world) for world in _REFEREE_WORLDS]
        yield Table("Independently simulated studies, through the workflow", header, rows)


def scenarios(study: Study) -> dict[str, Scenario]:
    """Each branch's, by its child."""
    marked = mark(study.genomes)
    resolution = choose_resolution(marked, {})
    found = infer_ancestors(marked, study.tree, resolution)
    nodes, names = found.leaves | found.ancestors, found.tree.names
    doubts = {name: doubts_of(one, found.support[name]) for name, one in found.ancestors.items()}
    ends = ((names[parent], names[child]) for parent, child in found.tree.branches)
    return {
        child: compare(
            nodes[parent], nodes[child], resolution, doubts=(doubts[parent], doubts.get(child, {}))
        ).scenario
        for parent, child in ends
    }


def tally(world: World, kinds: Iterable[str], seeds: Iterable[int]) -> Counter[str]:
    """The events, and those miscounted; the cells with one, and those whose interval holds."""
    sums: Counter[str] = Counter()
    for seed in seeds:
        study = simulate(world, seed)
        for child, scenario in scenarios(study).items():
            for kind in kinds:
                true, count = study.truth[child][kind], scenario.counts[kind]
                _, low, high = scenario.estimates[kind]
                sums.update(events=true, off=abs(true - count))
                if true or count:
                    sums.update(cells=1, held=int(low <= true <= high))
    return sums


def scores(world: World, kinds: Iterable[str], seeds: Iterable[int]) -> list[str]:
    return _cells(tally(world, kinds, seeds))


def _cells(sums: Counter[str]) -> list[str]:
    shares = sums["off"] / sums["events"], sums["held"] / sums["cells"]
    return [f"{sums['events']:,}", *(f"{share:.1%}" for share in shares)]


def _judged(bench: Bench, referee: Path, world: str, noise: int) -> list[str]:
    judge, sums = [sys.executable, referee], Counter[str]()
    for seed in range(1, 6):
        folder = bench.scratch / f"{world}-{noise}-{seed}"
        measure([*judge, "make-study", folder, "--world", world, "--noise", noise, "--seed", seed])
        tables = ["results/tables/estimates.tsv", "results/tables/operations_by_branch.tsv"]
        snakemake = [sys.executable, "-m", "snakemake", "-s", _SNAKEFILE, *tables]
        measure([*snakemake, "--configfile", "config.json", "--cores", bench.threads], folder)
        flags = ["--between-chromosomes"] * (world == "karyotype")
        verdict = measure([*judge, "judge-study", folder, *flags]).stdout
        for true, off in re.findall(r"^\w+ +(\d+) +\d+ +(\d+)$", verdict, re.MULTILINE):
            sums.update(events=int(true), off=int(off))
        for cells, held in re.findall(r"of (\d+) intervals, (\d+) hold", verdict):
            sums.update(cells=int(cells), held=int(held))
    return [f"`{world}`, noise {noise}", *_cells(sums)]
