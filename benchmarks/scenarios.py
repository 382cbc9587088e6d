"""Scenarios beside true histories: their weight, and their counts by type."""

import json
import random
import sys
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from benchmarks.harness import Bench, Table, measure
from gensort.formats.gene_orders import read_genomes
from gensort.formats.grimm import format_genomes
from gensort.formats.scenario_json import scenario_to_json
from gensort.model.genome import Genome
from gensort.operations import WEIGHTS
from gensort.scenario.result import Scenario
from gensort.scenario.sorting import sort
from gensort.simulate.histories import evolve
from gensort.simulate.model import root_genome
from tests.builders import genome
from tests.scenario import reference

# The search was tuned on none of these.
SEEDS, SEEDS_FOR_COUNTS = range(7001, 7021), range(7001, 7061)


class Recipe(NamedTuple):
    mix: str
    operations: int = 100
    genes: int = 1000
    chromosomes: int = 10

    def __str__(self) -> str:
        return f"{self.genes:,} genes, {self.operations:,} operations, `{self.mix}`"


LARGE = Recipe("segmental", 1000, 20_000, 20)


class Case(NamedTuple):
    source: Genome
    target: Genome
    counts: Counter[str]

    @property
    def weight(self) -> int:
        return sum(WEIGHTS[kind] * count for kind, count in self.counts.items())


class Cases:
    """The referee makes and judges pairs if its path is given; else the simulator does."""

    def __init__(self, bench: Bench) -> None:
        self.path, referee = bench.scratch / "pair.grimm", bench.outside("REFEREE")
        self.referee = referee / "referee.py" if referee and referee.is_dir() else referee

    def make(self, recipe: Recipe, seed: int, ploidy: int = 1) -> Case:
        """The pair is also left in `path`."""
        if self.referee is None:
            root = root_genome(recipe.genes, recipe.chromosomes, ploidy=ploidy)
            source = Genome("Source", root.chromosomes)
            history = evolve(source, recipe.operations, recipe.mix, seed=seed)
            self.path.write_text(format_genomes([source, history.target]))
            return Case(source, history.target, Counter(history.counts))
        flags = {**recipe._asdict(), "seed": seed, "ploidy": ploidy}
        words = [word for flag, value in flags.items() for word in (f"--{flag}", value)]
        text = measure([sys.executable, self.referee, "make-pair", *words]).stdout
        self.path.write_text(text)
        counts = json.loads(text.partition("# true counts")[2].splitlines()[0])
        return Case(*read_genomes(self.path).values(), Counter(counts))

    def judge(self, scenario: Scenario) -> None:
        """Stop unless the referee accepts a scenario of the last pair made."""
        if self.referee:
            answer = self.path.with_suffix(".json")
            answer.write_text(json.dumps(scenario_to_json(scenario, trace=True)))
            measure([sys.executable, self.referee, "judge-scenario", self.path, answer])


def _weights(cases: Cases, recipe: Recipe, seeds: range, threads: int) -> list[object]:
    totals = Counter[str]()
    for seed in seeds:
        case = cases.make(recipe, seed, ploidy=1 + seed % 2)
        published = sort(case.source, case.target, method="bader")
        refined = sort(case.source, case.target, threads=threads)
        if recipe.genes * recipe.operations <= 100_000:
            cases.judge(refined)
        totals.update(
            true=case.weight,
            bound=refined.lower_bound,
            bader=published.weight,
            refined=refined.weight,
        )
    shares = [f"{totals[key] / totals['true']:.3f}" for key in ("bound", "bader", "refined")]
    return [recipe, len(seeds), *shares]


def _count_errors(cases: Cases, recipe: Recipe, threads: int) -> list[object]:
    errors: dict[str, list[int]] = {"bader": [], "refined": []}
    for seed in SEEDS_FOR_COUNTS:
        case = cases.make(recipe, seed)
        for method, found in errors.items():
            counts = sort(case.source, case.target, method=method, threads=threads).counts
            found.append(sum(abs(count - case.counts[kind]) for kind, count in counts.items()))
    shares = [
        np.reshape(found, (-1, 20)).mean(axis=1) / recipe.operations for found in errors.values()
    ]
    return [
        recipe,
        *(f"{one.mean():.1%}" for one in shares),
        f"{shares[1].min():.1%} to {shares[1].max():.1%}",
    ]


def _exact_share(text: str, most_weight: int) -> list[object]:
    source = genome(text)
    exact = reference.distances(reference.plain(source), most_weight, circles=False, most_genes=6)
    sample = random.Random(1).sample(sorted(exact.items()), min(len(exact), 150))
    shares = []
    for method in ("bader", "refined"):
        weights = (
            sort(source, reference.model(t), method=method, estimates=False) for t, _ in sample
        )
        hits = sum(s.weight <= distance for s, (_, distance) in zip(weights, sample, strict=True))
        shares.append(f"{hits / len(sample):.1%}")
    return [f"`{text}`", most_weight, *shares]


def run(bench: Bench) -> Iterator[Table]:
    cases, threads = Cases(bench), bench.threads
    weighed = [
        (Recipe("all", 25, 100, 4), SEEDS),
        (Recipe("segmental"), SEEDS),
        (Recipe("segmental", 300), SEEDS),
        (LARGE, SEEDS[:3]),
    ]
    yield Table(
        "Weight over the true weight, with every other source duplicated whole",
        ["pairs", "seeds", "lower bound", "`bader`", "`refined`"],
        [_weights(cases, recipe, seeds, threads) for recipe, seeds in weighed],
    )
    yield Table(
        "Counts by type: Σ |count − true count| over the true total, 60 seeds",
        ["pairs", "`bader`", "`refined`", "`refined`, by sets of 20 seeds"],
        [_count_errors(cases, Recipe(mix), threads) for mix in ("balanced", "even", "segmental")],
    )
    small = [("1 2 3", 4), ("1 2 $ 3 4", 3), ("1 2 1 3", 3), ("1 2 3 4 5 @", 3), ("1 2 3 4 5 6", 3)]
    yield Table(
        "Scenarios as light as exhaustive search, among 150 targets of up to 6 genes",
        ["source", "within weight", "`bader`", "`refined`"],
        [_exact_share(text, weight) for text, weight in small],
    )
