"""The parts into which a move's cuts break the graph's components, and what they cost.

A part is known by its component, and by the side that it lies on of each set of cuts that splits.
"""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import inlined, inner
from gensort.arrays.union_find import root_of
from gensort.scenario.pair.graph import cost_of_marks
from gensort.scenario.pair.tokens import NONE, Record, Records

# Entry b has bit s set where the sets of cuts b and s, as bits, share an odd number of cuts.
_ODD_OVERLAPS = np.array([sum((b & s).bit_count() % 2 << s for s in range(8)) for b in range(8)])
_SIDES = 256


class Split(NamedTuple):
    children: tuple[int, int, int]  # the node below each cut in its spanning tree, or NONE
    separating: int  # a bit for each subset of the cuts that splits the graph


@inlined
def _edge(gaps: Records, cut: int) -> tuple[int, int]:
    return (gaps[cut].child, gaps[cut].label) if cut != NONE else (NONE, 0)


@inlined
def split_by(gaps: Records, move: Record) -> Split:
    one, two = _edge(gaps, move.first_cut), _edge(gaps, move.second_cut)
    three = _edge(gaps, move.third_cut)
    first, second, third = one[1], two[1], three[1]
    pairs = (first == second) << 3 | (first == third) << 5 | (second == third) << 6
    singles = (first == 0) << 1 | (second == 0) << 2 | (third == 0) << 4
    return Split((one[0], two[0], three[0]), singles | pairs | (first ^ second == third) << 7)


@inner
def part_of(ends: Records, parts: Records, count: int, split: Split, node: int) -> tuple[int, int]:
    """The part in which a node lies once the cuts are made, and the number of parts so far."""
    below = 0
    for k in range(3):
        if split.children[k] != NONE:
            child = ends[split.children[k]]
            below |= (child.rank <= ends[node].rank < child.rank + child.size) << k
    key = ends[node].root * _SIDES + (_ODD_OVERLAPS[below] & split.separating)
    for index in range(count):
        if parts[index].key == key:
            return index, count
    parts[count].key, parts[count].marks, parts[count].merged_into = key, 0, count
    return count, count + 1


@inner
def cost_saved(ends: Records, parts: Records, count: int, split: Split, by_bader: bool) -> int:
    """The cost of the components that were touched, less that of the parts as they are merged."""
    # Each component hands its marks to its root's part, the one on the near side of every cut.
    for index in range(count):
        count = part_of(ends, parts, count, split, parts[index].key // _SIDES)[1]
    saved = 0
    for index in range(count):
        if parts[index].key % _SIDES == 0:
            marks = ends[parts[index].key // _SIDES].marks
            parts[index].marks += marks
            saved += cost_of_marks(marks, by_bader) - 2
        if parts[index].merged_into != index:
            parts[root_of(parts["merged_into"], index)].marks += parts[index].marks
    for index in range(count):
        if parts[index].merged_into == index:
            saved -= cost_of_marks(parts[index].marks, by_bader) - 2
    return saved
