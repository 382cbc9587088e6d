"""How often the branch table is right, on the studies of `noisy_histories`."""

from collections import Counter
from collections.abc import Iterable, Iterator

from benchmarks.harness import Bench, Table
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
    "15 fissions and 15 fusions a branch, between chromosomes": (
        World(5000, 31, {"reversal": 20, "fission": 15, "fusion": 15}, 0.03, shortest=3),
        BETWEEN,
    ),
    "40 fissions a branch, between chromosomes": (
        World(5000, 24, {"reversal": 30, "fission": 40, "fusion": 1}, 0.03, shortest=3),
        BETWEEN,
    ),
}
_SEEDS = range(101, 106)


def run(bench: Bench) -> Iterator[Table]:
    header = ["study", "events", "miscounted", "intervals that hold"]
    rows = [
        [name, *scores(tally(world, kinds, _SEEDS))] for name, (world, kinds) in _WORLDS.items()
    ]
    yield Table("Simulated studies of six genomes, five seeds each", header, rows)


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


def scores(sums: Counter[str]) -> list[str]:
    shares = sums["off"] / sums["events"], sums["held"] / sums["cells"]
    return [f"{sums['events']:,}", *(f"{share:.1%}" for share in shares)]
