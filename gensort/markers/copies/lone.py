"""Matching the copies that lie in no common segment, by their nearest matched neighbours."""

import numpy as np

from gensort.arrays.compiled import Ints, subroutine
from gensort.arrays.numbering import TELOMERE
from gensort.arrays.randomness import scramble
from gensort.markers.copies.chains import EMPTY, index_second, slot_of
from gensort.markers.copies.row import Row, is_free, pair

_ROUND_THE_CIRCLE = -3
# How alike the surroundings of two copies are, from the most to the least.
_SAME_FLANKS, _INVERTED_IN_PLACE, _ONE_FLANK, _ONE_NEIGHBOUR, ANYWHERE = range(5)


@subroutine
def _flanks(row: Row) -> Ints:
    """For each free place the next matched one, named as in the first genome, or else the end."""
    flank = np.full(len(row.twin), _ROUND_THE_CIRCLE, np.int32)
    for place in range(len(row.twin)):
        name, behind = min(place, row.twin[place]), row.following[place ^ 1]
        if is_free(row, place):
            if row.following[place] >= 0:
                continue
            name, behind = TELOMERE, place ^ 1
        while is_free(row, behind):
            flank[behind ^ 1], behind = name, row.following[behind]
    return flank


@subroutine
def match_lone_copies(row: Row, likeness: int) -> None:
    flank = _flanks(row)
    keys, itself = np.empty(len(flank), np.int64), np.empty(len(flank), np.int32)
    for place in range(len(flank)):
        if not is_free(row, place):
            continue
        strand_matters = likeness in (_SAME_FLANKS, _ONE_FLANK)
        key = scramble(row.symbol[place] | (not strand_matters))
        if likeness != ANYWHERE:
            key = scramble(key + (flank[place] | (likeness == _ONE_NEIGHBOUR)))
        if likeness <= _INVERTED_IN_PLACE:
            key = scramble(key + flank[place ^ 1])
        keys[place], itself[place] = key, place
    chains = index_second(row, keys, itself)
    cursor = chains.head.copy()
    for ours in range(2 * row.split):
        if is_free(row, ours):
            slot = slot_of(chains, keys[ours])
            while cursor[slot] != EMPTY and not is_free(row, cursor[slot]):
                cursor[slot] = chains.link[cursor[slot]]
            if cursor[slot] != EMPTY and row.symbol[ours] | 1 == row.symbol[cursor[slot]] | 1:
                pair(row, ours, cursor[slot], 1)
