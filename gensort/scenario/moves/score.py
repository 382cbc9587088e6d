"""What a move does to the bound, in constant time and without making it.

A move cuts up to three gaps and makes some joins. The cuts break the components that they touch
into parts, which the edge labels tell apart, and the joins merge parts again.
"""

import numpy as np

from gensort.arrays.compiled import Longs, inlined, inner
from gensort.scenario.moves.proposals import Cuts
from gensort.scenario.pair.graph import cost_of_marks, is_edge, marks_of, telomere_fault
from gensort.scenario.pair.state import CAP, State
from gensort.scenario.pair.tokens import NONE, Record, Records, restores_blocks

# Entry b has bit s set where the sets of cuts b and s, as bits, share an odd number of cuts.
_ODD_OVERLAPS = np.array(
    [sum(((b & s).bit_count() & 1) << s for s in range(8)) for b in range(8)], dtype=np.int64
)
_SIDES = 256
_OUTER_EDITS = 6


@inlined
def _separating_sets(gaps: Records, cuts: Cuts) -> int:
    """A bit for each subset of the cuts that splits the graph."""
    first = gaps[cuts[0]].label if cuts[0] != NONE else 0
    second = gaps[cuts[1]].label if cuts[1] != NONE else 0
    third = gaps[cuts[2]].label if cuts[2] != NONE else 0
    pairs = (first == second) << 3 | (first == third) << 5 | (second == third) << 6
    singles = (first == 0) << 1 | (second == 0) << 2 | (third == 0) << 4
    return int(singles | pairs | (first ^ second == third) << 7)


@inner
def _find_part(
    ends: Records, parts: Records, count: int, children: Cuts, separating: int, node: int
) -> tuple[int, int]:
    """The part in which a node lies once the cuts are made, and the number of parts so far."""
    below = 0
    for k in range(3):
        if children[k] != NONE:
            child = ends[children[k]]
            below |= (child.rank <= ends[node].rank < child.rank + child.size) << k
    key = ends[node].root * _SIDES + (_ODD_OVERLAPS[below] & separating)
    for index in range(count):
        if parts[index].key == key:
            return index, count
    parts[count].key, parts[count].marks, parts[count].merged_into = key, 0, count
    return count, count + 1


@inner
def _leader(parts: Records, index: int) -> int:
    while parts[index].merged_into != index:
        index = parts[index].merged_into
    return index


@inner
def _count_gap(blocks: Records, ends: Records, one: int, other: int, sign: int) -> tuple[int, int]:
    """Add or take away a telomere or a loop; return the change in marks and in Bader's T."""
    end = max(one, other)
    marks, fault = marks_of(blocks, ends, end), telomere_fault(blocks, ends, end)
    if one == other:
        ends[end].loops += sign
    else:
        ends[end].telomeres += sign
    return marks_of(blocks, ends, end) - marks, telomere_fault(blocks, ends, end) - fault


@inlined
def _edit(gaps: Records, contents: Longs, move: Record, index: int) -> tuple[int, int, int]:
    """A move's edits in a row, as two extremities and a sign: cuts, joins, joins within blocks."""
    if index < 3:
        cut = (move.first_cut, move.second_cut, move.third_cut)[index]
        return (CAP, CAP, -1) if cut == NONE else (gaps[cut].left, gaps[cut].right, -1)
    if index < _OUTER_EDITS:
        joins = (move.join_0, move.join_1, move.join_2, move.join_3, move.join_4, move.join_5)
        return joins[2 * index - 6], joins[2 * index - 5], 1
    at = move.site_start + index - _OUTER_EDITS
    return contents[at] ^ 1, contents[at + 1], 1


@inner
def _is_marked(one: int, other: int) -> bool:
    return (one == CAP) != (other == CAP) or (one == other and one != CAP)


@inner
def _cost_before(ends: Records, parts: Records, count: int, published: bool) -> int:
    """The cost of the components that were touched. Each hands its marks to its root's part."""
    cost = 0
    for index in range(count):
        if parts[index].key % _SIDES == 0:
            marks = ends[parts[index].key // _SIDES].marks
            parts[index].marks += marks
            cost += cost_of_marks(marks, published) - 2
    return cost


@inner
def _cost_after(parts: Records, count: int, published: bool) -> int:
    for index in range(count):
        if parts[index].merged_into != index:
            parts[_leader(parts, index)].marks += parts[index].marks
    cost = 0
    for index in range(count):
        if parts[index].merged_into == index:
            cost += cost_of_marks(parts[index].marks, published) - 2
    return cost


@inner
def bound_gain(state: State, move: Record) -> int:
    """By how many half steps a move lowers the bound: at most twice its weight."""
    cuts = (move.first_cut, move.second_cut, move.third_cut)
    edits = _OUTER_EDITS + (move.site_length - 1 if restores_blocks(move.kind) else 0)
    blocks, ends, gaps, parts = state.blocks, state.ends, state.gaps, state.parts
    published, faults = state.tally[0].published != 0, state.tally[0].telomere_faults
    separating = _separating_sets(gaps, cuts)
    children = (
        gaps[cuts[0]].child if cuts[0] != NONE else NONE,
        gaps[cuts[1]].child if cuts[1] != NONE else NONE,
        gaps[cuts[2]].child if cuts[2] != NONE else NONE,
    )
    count = 0
    for child in children:
        if child != NONE:
            lower, count = _find_part(ends, parts, count, children, separating, child)
            upper, count = _find_part(ends, parts, count, children, separating, ends[child].parent)
            parts[lower].marks += ends[child].marks
            parts[upper].marks -= ends[child].marks
    for index in range(edits):
        one, other, sign = _edit(gaps, state.contents, move, index)
        if _is_marked(one, other):
            node = ends[max(one, other)].node
            part, count = _find_part(ends, parts, count, children, separating, node)
            marks, fault = _count_gap(blocks, ends, one, other, sign)
            parts[part].marks += marks
            faults += fault
        elif sign > 0 and is_edge(ends, one, other, published):
            part, count = _find_part(ends, parts, count, children, separating, ends[one].node)
            far, count = _find_part(ends, parts, count, children, separating, ends[other].node)
            parts[_leader(parts, part)].merged_into = _leader(parts, far)
    for index in range(edits):
        one, other, sign = _edit(gaps, state.contents, move, index)
        if _is_marked(one, other):
            _count_gap(blocks, ends, one, other, -sign)
    # A root's part is the one on the near side of every cut, and is there for each one touched.
    for index in range(count):
        root = parts[index].key // _SIDES
        count = _find_part(ends, parts, count, children, separating, root)[1]
    gain = _cost_before(ends, parts, count, published) - _cost_after(parts, count, published)
    if published:
        gain += ((state.tally[0].telomere_faults + 1) & ~1) - ((faults + 1) & ~1)
    return gain
