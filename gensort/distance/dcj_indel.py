"""The DCJ-indel distance, by Bohnenkämper's formula, which needs no caps.

A path of the adjacency graph ends at a telomere or at an unmatched gene, of either genome. The
paper calls these four kinds of end A, B, a and b.
"""

import numpy as np

from gensort.arrays.compiled import Flags, Floats, Ints, Longs, inlined, inner, kernel
from gensort.arrays.numbering import TELOMERE
from gensort.distance.pairs import GenomeSet, Pairs, Search, Values

OUR_TELOMERE, THEIR_TELOMERE, OUR_INDEL, THEIR_INDEL = range(4)
_CYCLE = -1


def compare(genomes: GenomeSet, rows: Ints, columns: Ints, search: Search) -> Values:
    return Values(dcj_indel_distances(genomes.pairs(rows, columns)))


@inlined
def _end_beside(pairs: Pairs, row: int, side: int, extremity: int) -> int:
    """The kind of end that lies next to an extremity in one genome, or _CYCLE for none."""
    if pairs.beside_indel[row, extremity]:
        return OUR_INDEL + side
    return OUR_TELOMERE + side if pairs.mates[row, extremity] == TELOMERE else _CYCLE


@inlined
def _walk(pairs: Pairs, rows: tuple[int, int], side: int, extremity: int, seen: Flags) -> int:
    """Leave an extremity by an adjacency of one genome, and go on to the end of the path."""
    while not seen[extremity]:
        seen[extremity] = True
        end = _end_beside(pairs, rows[side], side, extremity)
        if end != _CYCLE:
            return end
        extremity, side = pairs.mates[rows[side], extremity], 1 - side
    return _CYCLE


@inner
def _count_paths(pairs: Pairs, rows: tuple[int, int], seen: Flags, paths: Longs) -> None:
    """Count the paths by their two ends, the smaller first."""
    for side in range(2):
        row = rows[side]
        paths[OUR_TELOMERE + side, OUR_INDEL + side] += 2 * pairs.unmatched_lines[row]
        for extremity in range(2 * pairs.genes[row]):
            start = _end_beside(pairs, row, side, extremity)
            if start != _CYCLE and not seen[extremity]:
                end = _walk(pairs, rows, 1 - side, extremity, seen)
                paths[min(start, end), max(start, end)] += 1
            if pairs.beside_indel[row, extremity] and pairs.mates[row, extremity] == TELOMERE:
                paths[OUR_TELOMERE + side, OUR_INDEL + side] += 1


@kernel
def dcj_indel_distances(pairs: Pairs) -> Floats:
    distances = np.empty(len(pairs.first), np.float64)
    for pair in range(len(distances)):
        first, second = pairs.first[pair], pairs.second[pair]
        seen, paths = np.zeros(2 * pairs.genes[first], np.bool_), np.zeros((4, 4), np.int64)
        _count_paths(pairs, (first, second), seen, paths)
        cycles = 0
        for extremity in range(len(seen)):
            if not seen[extremity]:
                _walk(pairs, (first, second), 0, extremity, seen)
                cycles += 1
        halves = (
            paths[OUR_INDEL, THEIR_INDEL]
            + max(paths[OUR_TELOMERE, OUR_INDEL], paths[THEIR_TELOMERE, OUR_INDEL])
            + max(paths[OUR_TELOMERE, THEIR_INDEL], paths[THEIR_TELOMERE, THEIR_INDEL])
            - paths[OUR_TELOMERE, THEIR_TELOMERE]
        )
        circles = pairs.unmatched_circles[first] + pairs.unmatched_circles[second]
        distances[pair] = pairs.genes[first] - cycles + (halves + 1) // 2 + circles
    return distances
