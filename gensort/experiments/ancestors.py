"""Zheng and Sankoff's experiments: rebuild simulated ancestors, and time the rebuilding."""

import time
from collections.abc import Mapping
from itertools import product
from statistics import fmean

import pandas as pd

from gensort.ancestors.reconstruction import reconstruct
from gensort.arrays.parallel import map_in_order
from gensort.experiments.sizes import Size
from gensort.measures.matrix import distance_matrix
from gensort.model.genome import Genome
from gensort.model.tree import Tree
from gensort.simulate.histories import TreeHistory, evolve_tree
from gensort.simulate.model import root_genome
from gensort.simulate.trees import random_tree

METHODS = ("pathgroups", "refined")
_CHROMOSOMES = 10
_TIMED_LOAD = 0.1
_REPLICATE_STRIDE = 1_000_003


def _history(genes: int, leaves: int, load: float, seed: int) -> TreeHistory:
    root = root_genome(genes, min(_CHROMOSOMES, genes // 10))
    tree = random_tree(leaves, seed=seed, rooted=False)
    return evolve_tree(root, tree, round(load * genes), "balanced", seed=seed)


def _dcj(first: Genome, second: Genome) -> float:
    pair = [Genome("first", first.chromosomes), Genome("second", second.chromosomes)]
    return float(distance_matrix(pair, "dcj").values[0][1])


def _length(tree: Tree, genomes: Mapping[str, Genome]) -> float:
    return sum(_dcj(genomes[tree.names[up]], genomes[tree.names[k]]) for up, k in tree.branches)


def run_ancestors(size: Size, seed: int, threads: int) -> pd.DataFrame:
    """A row for each tree and method. Three leaves make the median problem."""

    def trial(case: tuple[int, float, int]) -> list[dict[str, object]]:
        leaves, load, replicate = case
        truth = _history(size.tree_genes, leaves, load, seed + replicate * _REPLICATE_STRIDE)
        setting = {"genes": size.tree_genes, "leaves": leaves}
        setting |= {"operations": round(load * size.tree_genes), "replicate": replicate}
        rows: list[dict[str, object]] = []
        for method in METHODS:
            found = reconstruct(truth.leaves, truth.tree, method=method, seed=seed).ancestors
            errors = [_dcj(genome, found[name]) for name, genome in truth.ancestors.items()]
            measures = {
                "true_length": _length(truth.tree, truth.genomes),
                "length": _length(truth.tree, truth.leaves | found),
                "distance_to_truth": fmean(errors),
            }
            rows.append({**setting, "method": method, **measures})
        return rows

    cases = product(size.tree_leaves, size.tree_loads, range(1, size.trees + 1))
    return pd.DataFrame([row for rows in map_in_order(trial, cases, threads) for row in rows])


def accuracy_table(trials: pd.DataFrame) -> pd.DataFrame:
    groups = trials.groupby(["genes", "leaves", "operations", "method"])
    return groups[["true_length", "length", "distance_to_truth"]].mean().reset_index()


def run_times(size: Size, seed: int, threads: int) -> pd.DataFrame:
    """Seconds of CPU for a median. One run at a time, so that none is charged for another."""

    def seconds(genes: int, method: str) -> float:
        truth = _history(genes, 3, _TIMED_LOAD, seed)
        started = time.process_time()
        reconstruct(truth.leaves, truth.tree, method=method, seed=seed, threads=threads)
        return time.process_time() - started

    # The first call of a method loads its kernels, or compiles them.
    for method in METHODS:
        seconds(size.timed_genes[0], method)
    rows = [(*case, seconds(*case)) for case in product(size.timed_genes, METHODS)]
    return pd.DataFrame(rows, columns=["genes", "method", "seconds"])
