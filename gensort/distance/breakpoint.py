"""The breakpoint distance: genes − shared adjacencies − shared telomeres / 2."""

import numpy as np

from gensort.arrays.compiled import Floats, Ints, kernel
from gensort.distance.pairs import GenomeSet, Pairs, Search, Values


def compare(genomes: GenomeSet, rows: Ints, columns: Ints, search: Search) -> Values:
    return Values(breakpoint_distances(genomes.pairs(rows, columns)))


@kernel
def breakpoint_distances(pairs: Pairs) -> Floats:
    """Half the extremities whose mates differ, which comes to the same."""
    distances = np.empty(len(pairs.first), np.float64)
    for pair in range(len(distances)):
        ours, theirs = pairs.mates[pairs.first[pair]], pairs.mates[pairs.second[pair]]
        differing = 0
        for extremity in range(2 * pairs.genes[pairs.first[pair]]):
            differing += ours[extremity] != theirs[extremity]
        distances[pair] = differing / 2
    return distances
