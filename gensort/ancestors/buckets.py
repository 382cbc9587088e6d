"""A priority queue of few levels, in which every operation takes constant time."""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Ints, inner

NONE = -1


class Buckets(NamedTuple):
    """A doubly linked list of items for each level. The item placed last comes first."""

    first: Ints
    level: Ints
    before: Ints
    after: Ints


def empty_buckets(items: int, levels: int) -> Buckets:
    return Buckets(*(np.full(size, NONE, dtype=np.int32) for size in (levels, items, items, items)))


@inner
def place(queue: Buckets, item: int, level: int) -> None:
    """Move an item to a level, or with NONE out of the queue."""
    old = queue.level[item]
    if old == level:
        return
    if old != NONE:
        before, after = queue.before[item], queue.after[item]
        if before == NONE:
            queue.first[old] = after
        else:
            queue.after[before] = after
        if after != NONE:
            queue.before[after] = before
    queue.level[item] = level
    if level != NONE:
        after = queue.first[level]
        queue.first[level], queue.before[item], queue.after[item] = item, NONE, after
        if after != NONE:
            queue.before[after] = item


@inner
def first_item(queue: Buckets) -> int:
    """An item of the highest level that has one, or NONE."""
    for level in range(len(queue.first) - 1, -1, -1):
        if queue.first[level] != NONE:
            return int(queue.first[level])
    return NONE
