"""What a DCJ in an ancestor does to the length of a branch, which is the DCJ-indel distance."""

from typing import NamedTuple

import numpy as np

from gensort.ancestors.topology import Topology
from gensort.arrays.adjacency_graph import CYCLE, PATHS, SECOND_SIDE, distance
from gensort.arrays.compiled import Ints, inlined, inner, kernel
from gensort.arrays.numbering import ABSENT, TELOMERE, connect


class Dcj(NamedTuple):
    """a-b and c-d become a-c and b-d. All but `a` may be telomeres."""

    a: int
    b: int
    c: int
    d: int


@inlined
def _stub_end(own: Ints, other: Ints, side: int, start: int, cut: tuple[int, int, int]) -> int:
    """Leave `start` by the other genome's edge, and go on to one of `cut` or to the path's end."""
    here = start
    while here >= 0:
        here = other[here]
        if here < 0:
            return int(here + SECOND_SIDE - side)
        if here == cut[0] or here == cut[1] or here == cut[2]:
            return int(here)
        here = own[here]
    return int(here + side)


@inner
def _exchange(a: int, b: int, c: int, d: int, column: int) -> int:
    gained = PATHS[~a, ~c, column] + PATHS[~b, ~d, column]
    return int(gained - PATHS[~a, ~b, column] - PATHS[~c, ~d, column])


@inlined
def joining(row: Ints, a: int, c: int) -> Dcj:
    """The DCJ that joins `a` to `c`, which may be a telomere."""
    # Adding zero widens each to 64 bits: a tuple can be looped over only if it holds one type.
    return Dcj(a + 0, row[a] + 0, c + 0, row[c] + 0 if c >= 0 else TELOMERE)


@inner
def rejoin(row: Ints, dcj: Dcj) -> None:
    connect(row, dcj.a, dcj.c)
    connect(row, dcj.b, dcj.d)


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
