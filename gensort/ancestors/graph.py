"""The breakpoint graph of a branch, and the branch's length.

A genome is a row of mates: for each extremity of each marker, the extremity that it touches or one
of the three sentinels. Following the parent's and the child's mates in turn gives cycles and paths.
The length is the DCJ-indel distance in Bohnenkämper's form, which needs only the number of cycles
and how each path ends. With equal content it is the DCJ distance.
"""

from typing import NamedTuple

import numpy as np

from gensort.ancestors.topology import Topology
from gensort.arrays.compiled import Flags, Ints, inlined, inner, kernel
from gensort.arrays.numbering import ABSENT, CONTIG_END, TELOMERE

# A path ends at a sentinel of the parent (-1 to -3), or of the child (-4 to -6).
PARENT_SIDE = 0
CHILD_SIDE = -3

# Lengths are counted in quarters of an operation; a cycle saves a whole one.
CYCLE = 4


class Dcj(NamedTuple):
    """a-b and c-d become a-c and b-d. All but `a` may be telomeres."""

    a: int
    b: int
    c: int
    d: int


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
            enter(first + PARENT_SIDE, second + CHILD_SIDE, 0, CYCLE // 2)
    enter(ABSENT + PARENT_SIDE, ABSENT + CHILD_SIDE, 0, -CYCLE // 2)
    for column, side in ((1, PARENT_SIDE), (2, CHILD_SIDE)):
        enter(CONTIG_END + side, CONTIG_END + side, 0, CYCLE)
        for telomere_side, sign in ((PARENT_SIDE, 1), (CHILD_SIDE, -1)):
            enter(ABSENT + side, TELOMERE + telomere_side, 0, -1)
            enter(ABSENT + side, TELOMERE + telomere_side, column, sign)
    return table


_PATHS = _path_table()


@inlined
def _stub_end(own: Ints, other: Ints, side: int, start: int, cut: tuple[int, int, int]) -> int:
    """Leave `start` by the other genome's edge, and go on to one of `cut` or to the path's end."""
    here = start
    while here >= 0:
        here = other[here]
        if here < 0:
            return int(here + CHILD_SIDE - side)
        if here == cut[0] or here == cut[1] or here == cut[2]:
            return int(here)
        here = own[here]
    return int(here + side)


@inner
def _exchange(a: int, b: int, c: int, d: int, column: int) -> int:
    gained = _PATHS[~a, ~c, column] + _PATHS[~b, ~d, column]
    return int(gained - _PATHS[~a, ~b, column] - _PATHS[~c, ~d, column])


@inlined
def joining(row: Ints, a: int, c: int) -> Dcj:
    """The DCJ that joins `a` to `c`, which may be a telomere."""
    # Adding zero widens each to 64 bits: a tuple can be looped over only if it holds one type.
    return Dcj(a + 0, row[a] + 0, c + 0, row[c] + 0 if c >= 0 else TELOMERE)


@inner
def rejoin(row: Ints, dcj: Dcj) -> None:
    a, b, c, d = dcj
    for near, far in ((a, c), (c, a), (b, d), (d, b)):
        if near >= 0:
            row[near] = far


@inner
def dcj_effect(own: Ints, other: Ints, side: int, dcj: Dcj) -> tuple[int, int, int]:
    """The quarters that a DCJ in `own` saves, and the change in each surplus."""
    a, b, c, d = dcj
    if c >= 0 and d >= 0 and other[c] == d:
        return -CYCLE, 0, 0
    from_a = _stub_end(own, other, side, a, (b, c, d))
    if from_a >= 0:
        return CYCLE if from_a == c else -CYCLE if from_a == b else 0, 0, 0
    from_c = _stub_end(own, other, side, c, (b, d, d))
    if from_c >= 0:
        return -CYCLE if from_c == d else 0, 0, 0
    from_b = _stub_end(own, other, side, b, (d, d, d))
    if from_b >= 0:
        return CYCLE, 0, 0
    from_d = _stub_end(own, other, side, d, (d, d, d))
    return (
        _exchange(from_a, from_b, from_c, from_d, 0),
        _exchange(from_a, from_b, from_c, from_d, 1),
        _exchange(from_a, from_b, from_c, from_d, 2),
    )


@inner
def _mark_to_end(own: Ints, other: Ints, side: int, start: int, seen: Flags) -> int:
    """Like `_stub_end`, marking the way. On a cycle, returns `start`."""
    here = start
    while True:
        seen[here] = True
        here = other[here]
        if here < 0:
            return int(here + CHILD_SIDE - side)
        seen[here] = True
        here = own[here]
        if here < 0:
            return int(here + side)
        if here == start:
            return start


@inner
def _private_circles(own: Ints, other: Ints, seen: Flags) -> int:
    """The circles of which the other genome has no marker. Each costs one operation more."""
    seen[:] = False
    circles = 0
    for start in range(0, len(own), 2):
        here = start
        while here >= 0 and other[here] == ABSENT and not seen[here >> 1]:
            seen[here >> 1] = True
            here = own[here ^ 1]
            circles += here == start
    return circles


@kernel
def measure_branch(parent: Ints, child: Ints) -> tuple[int, int, int]:
    """The distance between two genomes, and their two surpluses."""
    seen = np.zeros(len(parent), dtype=np.bool_)
    quarters = first_surplus = second_surplus = 0
    same_content = True
    for start in range(len(parent)):
        if parent[start] == child[start] and (parent[start] >= 0 or parent[start] == ABSENT):
            continue
        if parent[start] == ABSENT or child[start] == ABSENT:
            same_content = False
        else:
            quarters += CYCLE // 2
        if seen[start]:
            continue
        one_end = _mark_to_end(parent, child, PARENT_SIDE, start, seen)
        if one_end == start:
            quarters -= CYCLE
            continue
        other_end = _mark_to_end(child, parent, CHILD_SIDE, start, seen)
        quarters -= _PATHS[~one_end, ~other_end, 0]
        first_surplus += _PATHS[~one_end, ~other_end, 1]
        second_surplus += _PATHS[~one_end, ~other_end, 2]
    distance = (quarters + abs(first_surplus) + abs(second_surplus) + CYCLE - 1) // CYCLE
    if not same_content:
        distance += _private_circles(parent, child, seen) + _private_circles(child, parent, seen)
    return distance, first_surplus, second_surplus


def distance(first: Ints, second: Ints) -> int:
    return measure_branch(first, second)[0]


def tree_length(topology: Topology, mates: Ints) -> int:
    branches = enumerate(topology.parents[1:].tolist(), 1)
    return sum(distance(mates[parent], mates[child]) for child, parent in branches)


@inlined
def next_shared(row: Ints, extremity: int, other: Ints) -> int:
    """What an extremity touches in `row`, once the markers that `other` lacks are left out."""
    here = row[extremity]
    while here >= 0 and other[here] == ABSENT and here != extremity ^ 1:
        here = row[here ^ 1]
    return int(here)


@kernel
def restricted(row: Ints, model: Ints) -> Ints:
    """A genome without the markers that `model` lacks."""
    kept = np.full(len(row), ABSENT, dtype=np.int32)
    for extremity in range(len(row)):
        if model[extremity] != ABSENT:
            kept[extremity] = next_shared(row, extremity, model)
    return kept
