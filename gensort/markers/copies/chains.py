"""A hash table of the second genome's free places."""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Ints, Longs, inlined, subroutine
from gensort.markers.copies.row import Row, is_free

EMPTY = -1


class Chains(NamedTuple):
    """A hash table from a key to the places that have it, in rising order."""

    keys: Longs
    head: Ints
    link: Ints


@inlined
def slot_of(chains: Chains, key: int) -> int:
    mask = len(chains.head) - 1
    slot = (key >> 24) & mask
    while chains.head[slot] != EMPTY and chains.keys[slot] != key:
        slot = (slot + 1) & mask
    return slot


@subroutine
def index_second(row: Row, keys: Longs, last: Ints) -> Chains:
    """File the second genome's windows, each from a place to `last[place]`, that are still free."""
    size, free = 4, 0
    for place in range(2 * row.split, len(keys)):
        free += is_free(row, place)
    while size < 2 * free:
        size *= 2
    chains = Chains(
        np.empty(size, np.int64), np.full(size, EMPTY, np.int32), np.empty(len(keys), np.int32)
    )
    for place in range(len(keys) - 1, 2 * row.split - 1, -1):
        if is_free(row, place) and is_free(row, last[place]):
            slot = slot_of(chains, keys[place])
            chains.keys[slot], chains.link[place] = keys[place], chains.head[slot]
            chains.head[slot] = place
    return chains
