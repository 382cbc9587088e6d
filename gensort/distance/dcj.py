"""The double-cut-and-join distance: genes − cycles − odd paths / 2 in the adjacency graph."""

import numpy as np

from gensort.arrays.compiled import Floats, Ints, inner, kernel
from gensort.arrays.numbering import TELOMERE
from gensort.distance.pairs import GenomeSet, Pairs, Search, Values


def compare(genomes: GenomeSet, rows: Ints, columns: Ints, search: Search) -> Values:
    return Values(dcj_distances(genomes.pairs(rows, columns)))


@inner
def _list_adjacencies(mates: Ints, ends: Ints) -> int:
    """List both extremities of each adjacency, then the telomeres; say where those start."""
    joined, telomeres = 0, len(mates)
    for extremity in range(len(mates)):
        if mates[extremity] == TELOMERE:
            telomeres -= 1
            ends[telomeres] = extremity + 1
        elif mates[extremity] > extremity:
            ends[joined], ends[joined + 1] = extremity + 1, mates[extremity] + 1
            joined += 2
    return joined


@kernel
def dcj_distances(pairs: Pairs) -> Floats:
    """Contract the first genome's adjacencies one by one, joining their mates in the second.

    An adjacency whose ends have become mates is a cycle. Unlike a walk around each cycle, this has
    no branch to mispredict. Extremities count from 1 here, so that slot 0 takes the writes to a
    telomere.
    """
    distances = np.empty(len(pairs.first), np.float64)
    ends = np.empty(pairs.mates.shape[1], np.int32)
    far = np.empty(pairs.mates.shape[1] + 1, np.uint32)
    joined = 0
    for pair in range(len(distances)):
        first, second = pairs.first[pair], pairs.second[pair]
        extremities = 2 * pairs.genes[first]
        if pair == 0 or first != pairs.first[pair - 1]:
            joined = _list_adjacencies(pairs.mates[first, :extremities], ends)
        theirs = pairs.mates[second]
        for extremity in range(extremities):
            far[extremity + 1] = theirs[extremity] + 1
        cycles = odd_paths = 0
        for k in range(joined // 2):
            left, right = np.uint32(ends[2 * k]), np.uint32(ends[2 * k + 1])
            beyond_left, beyond_right = far[left], far[right]
            cycles += beyond_left == right
            far[beyond_left], far[beyond_right] = beyond_right, beyond_left
        for k in range(joined, extremities):
            odd_paths += far[ends[k]] == 0
        distances[pair] = pairs.genes[first] - cycles - odd_paths // 2
    return distances
