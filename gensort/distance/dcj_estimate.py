"""How many operations truly happened, estimated from the number of breakpoints.

A genome of n genes in k lines has N = n + k gaps. If each operation cuts two gaps at random, the
chance that an adjacency or a telomere still stands nears its equilibrium by a factor of
1 − 1/N − 1/(N − 1) a step. The estimate is the number of steps at which the expected breakpoints
equal the observed ones. With k = 0 this is the known formula for one circle.
"""

import numpy as np

from gensort.arrays.compiled import Ints
from gensort.distance.breakpoint import breakpoint_distances
from gensort.distance.dcj import dcj_distances
from gensort.distance.pairs import LINEAR, GenomeSet, Search, Values

# Unrelated genomes share half an adjacency on average, and more than two in 1.4% of cases.
_CHANCE_EXCESS = 2.0
_LEAST_EXCESS = 0.5


def compare(genomes: GenomeSet, rows: Ints, columns: Ints, search: Search) -> Values:
    pairs = genomes.pairs(rows, columns)
    breakpoints, least = breakpoint_distances(pairs), dcj_distances(pairs)
    genes = pairs.genes[pairs.first]
    lines = (pairs.chromosomes[pairs.first, LINEAR] + pairs.chromosomes[pairs.second, LINEAR]) / 2
    gaps = np.maximum(genes + lines, 3.0)
    kept_by_chance = (genes - lines + 2 * lines**2) / (2 * gaps - 1)
    ceiling = np.maximum(genes - kept_by_chance, _LEAST_EXCESS)
    excess = ceiling - breakpoints
    decay = np.log1p(-1 / gaps - 1 / (gaps - 1))
    steps = np.log(np.maximum(excess, _LEAST_EXCESS) / ceiling) / decay
    saturated = (excess < _CHANCE_EXCESS) & (breakpoints > 0)
    return Values(np.where(steps > least, steps.round(2), least), saturated=saturated)
