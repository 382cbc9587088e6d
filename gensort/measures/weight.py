"""The distance measure `weight`: that of the scenario from the row's genome to the column's."""

import numpy as np

from gensort.arrays.compiled import Ints
from gensort.distance.pairs import GenomeSet, Search, Values
from gensort.scenario.sorting import sort


def compare(genomes: GenomeSet, rows: Ints, columns: Ints, search: Search) -> Values:
    weights, bounds = np.empty(len(rows)), np.empty(len(rows))
    for pair, (row, column) in enumerate(zip(rows, columns, strict=True)):
        source, target = genomes.genomes[row], genomes.genomes[column]
        scenario = sort(source, target, seed=search.seed, effort=search.effort, estimates=False)
        weights[pair], bounds[pair] = scenario.weight, scenario.lower_bound
    return Values(weights, bounds)
