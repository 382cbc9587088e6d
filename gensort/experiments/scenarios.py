"""Bader's experiment: sort simulated pairs, and compare each scenario with the true history."""

from itertools import product

import pandas as pd

from gensort.arrays.parallel import map_in_order
from gensort.experiments.sizes import Size
from gensort.scenario.result import Scenario
from gensort.scenario.sorting import sort
from gensort.simulate.histories import History, evolve
from gensort.simulate.model import MIXES, root_genome

METHODS = ("bader", "refined")
TYPES = tuple(MIXES["all"])
_PLOIDIES = (1, 2)


def run_scenarios(size: Size, seed: int, threads: int) -> pd.DataFrame:
    """A row for each pair's true history and for each method's scenario."""

    def trial(case: tuple[tuple[int, int], int, float, int]) -> list[dict[str, object]]:
        (genes, chromosomes), ploidy, load, replicate = case
        operations = max(1, round(load * genes))
        source = root_genome(genes, chromosomes, ploidy=ploidy)
        history = evolve(source, operations, "all", seed=seed, name=f"Target {case}")
        found = {name: sort(source, history.target, method=name, seed=seed) for name in METHODS}
        bounds = {name: scenario.lower_bound for name, scenario in found.items()}
        results: dict[str, History | Scenario] = {"true": history, **found}
        setting = {"genes": genes, "ploidy": ploidy, "operations": operations}
        return [
            {**setting, "replicate": replicate, "method": name, "weight": result.weight}
            | {"lower_bound": bounds.get(name)}
            | {kind: result.counts[kind] for kind in TYPES}
            for name, result in results.items()
        ]

    cases = product(size.pair_genomes, _PLOIDIES, size.pair_loads, range(1, size.pairs + 1))
    return pd.DataFrame([row for rows in map_in_order(trial, cases, threads) for row in rows])


def weight_table(trials: pd.DataFrame) -> pd.DataFrame:
    """Mean weights, and the mean of Bader's lower bound."""
    setting = ["genes", "ploidy", "operations"]
    weights = trials.pivot_table("weight", setting, "method")[["true", *METHODS]]
    bounds = trials[trials["method"] == "bader"].groupby(setting)["lower_bound"].mean()
    return weights.assign(lower_bound=bounds).reset_index()


def count_table(trials: pd.DataFrame) -> pd.DataFrame:
    """The mean count of each type."""
    setting = ["genes", "ploidy", "operations"]
    counts = trials.melt([*setting, "method"], list(TYPES), "type", "count")
    means = counts.pivot_table("count", [*setting, "type"], "method")
    return means[["true", *METHODS]].reset_index()
