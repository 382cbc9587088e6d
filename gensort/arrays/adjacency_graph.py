"""The cycles and paths that two rows of mates form, and the DCJ-indel distance that they give.

Bohnenkämper's formula needs only the number of cycles and how each path ends: at a telomere, at a
contig's end or at a marker that one genome lacks. With equal content it is the DCJ distance.
"""

import numpy as np
from numpy.typing import NDArray

from gensort.arrays.compiled import Ints, Longs, inlined, inner, kernel
from gensort.arrays.numbering import ABSENT, CONTIG_END, TELOMERE

# A path's end is a sentinel plus the side of the genome that has it: -1 to -3, or -4 to -6.
FIRST_SIDE, SECOND_SIDE = 0, -3
# Distances are counted in quarters of an operation; a cycle saves a whole one.
CYCLE = 4
# By extremity: the last visit that came by.
Marks = NDArray[np.integer]


def _path_table() -> Ints:
    """For the two ends of a path: the quarters that it saves, and its share of two surpluses.

    A path from a marker that one genome lacks to a telomere is cheaper if it can be paired with one
    that leads to a telomere of the other genome. A surplus counts those that cannot.
    """
    table = np.zeros((6, 6, 3), dtype=np.int32)

    def enter(first: int, second: int, column: int, value: int) -> None:
        table[~first, ~second, column] = table[~second, ~first, column] = value

    for first in (TELOMERE, CONTIG_END):
        for second in (TELOMERE, CONTIG_END):
            enter(first + FIRST_SIDE, second + SECOND_SIDE, 0, CYCLE // 2)
    enter(ABSENT + FIRST_SIDE, ABSENT + SECOND_SIDE, 0, -CYCLE // 2)
    for column, side in ((1, FIRST_SIDE), (2, SECOND_SIDE)):
        enter(CONTIG_END + side, CONTIG_END + side, 0, CYCLE)
        for telomere_side, sign in ((FIRST_SIDE, 1), (SECOND_SIDE, -1)):
            enter(ABSENT + side, TELOMERE + telomere_side, 0, -1)
            enter(ABSENT + side, TELOMERE + telomere_side, column, sign)
    return table


PATHS = _path_table()


@inlined
def walk(own: Ints, other: Ints, side: int, start: int, seen: Marks, visit: int) -> tuple[int, int]:
    """Leave `start` by its mate in `other`, and go on by each row in turn, marking the way.

    Returns the path's end, or `start` after a cycle, and the adjacencies and telomeres passed.
    """
    here, steps = start, 0
    while True:
        seen[here] = visit
        here = other[here]
        if here < 0:
            return int(here + SECOND_SIDE - side), steps + int(here != ABSENT)
        seen[here] = visit
        here, steps = own[here], steps + 2
        if here < 0:
            return int(here + side), steps - int(here == ABSENT)
        if here == start:
            return start, steps


@inlined
def component(
    first: Ints, second: Ints, start: int, seen: Marks, visit: int
) -> tuple[int, int, int]:
    """The two ends of the path through `start`, or `start` twice for a cycle; and the steps."""
    one_end, steps = walk(first, second, FIRST_SIDE, start, seen, visit)
    if one_end == start:
        return start, start, steps
    other_end, more = walk(second, first, SECOND_SIDE, start, seen, visit)
    return one_end, other_end, steps + more


@inlined
def add_path(sums: Longs, one_end: int, other_end: int, times: int) -> None:
    """Add a path to the quarters saved and to the two surpluses."""
    for column in range(len(sums)):
        sums[column] += times * PATHS[~one_end, ~other_end, column]


@inlined
def quarters_saved(sums: Longs) -> int:
    return int(sums[0] - abs(sums[1]) - abs(sums[2]))


@inner
def _private_circles(own: Ints, other: Ints, seen: Marks) -> int:
    """The circles of which the other genome has no marker. Each costs one operation more."""
    seen[:] = 0
    circles = 0
    for start in range(0, len(own), 2):
        here = start
        while here >= 0 and other[here] == ABSENT and not seen[here >> 1]:
            seen[here >> 1] = 1
            here = own[here ^ 1]
            circles += here == start
    return circles


@kernel
def distance_and_surpluses(first: Ints, second: Ints) -> tuple[int, int, int]:
    seen, sums = np.zeros(len(first), np.int8), np.zeros(3, np.int64)
    quarters, same_content = 0, True
    for start in range(len(first)):
        if first[start] == second[start] and (first[start] >= 0 or first[start] == ABSENT):
            continue
        if first[start] == ABSENT or second[start] == ABSENT:
            same_content = False
        else:
            quarters += CYCLE // 2
        if not seen[start]:
            one_end, other_end, _ = component(first, second, start, seen, 1)
            if one_end == start:
                quarters -= CYCLE
            else:
                add_path(sums, one_end, other_end, 1)
    operations = (quarters - quarters_saved(sums) + CYCLE - 1) // CYCLE
    if not same_content:
        operations += _private_circles(first, second, seen) + _private_circles(second, first, seen)
    return operations, sums[1], sums[2]


def distance(first: Ints, second: Ints) -> int:
    return distance_and_surpluses(first, second)[0]
