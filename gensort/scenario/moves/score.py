"""What a move does to the bound, in constant time and without making it.

A move cuts up to three gaps and makes some joins. The cuts break the components that they touch
into parts, which the edge labels tell apart, and the joins merge parts again.
"""

from gensort.arrays.compiled import Longs, inlined, inner
from gensort.arrays.numbering import TELOMERE
from gensort.arrays.union_find import unite
from gensort.scenario.moves.parts import Split, cost_saved, part_of, split_by
from gensort.scenario.pair.graph import is_edge, marks_of, telomere_fault
from gensort.scenario.pair.kinds import INSERTION
from gensort.scenario.pair.state import State
from gensort.scenario.pair.tokens import NONE, Record, Records

_OUTER_EDITS = 6  # three cuts and three joins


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
def _edit(gaps: Records, restored: Longs, move: Record, index: int) -> tuple[int, int, int]:
    """A move's edits in a row, as two extremities and a sign: cuts, joins, joins within blocks."""
    if index < 3:
        cut = (move.first_cut, move.second_cut, move.third_cut)[index]
        return (TELOMERE, TELOMERE, -1) if cut == NONE else (gaps[cut].left, gaps[cut].right, -1)
    if index < _OUTER_EDITS:
        joins = (move.join_0, move.join_1, move.join_2, move.join_3, move.join_4, move.join_5)
        return joins[2 * index - 6], joins[2 * index - 5], 1
    at = move.site_start + index - _OUTER_EDITS
    return restored[at] ^ 1, restored[at + 1], 1


@inner
def _is_marked(one: int, other: int) -> bool:
    return (one == TELOMERE) != (other == TELOMERE) or (one == other and one != TELOMERE)


@inlined
def _cut_trees(ends: Records, parts: Records, split: Split) -> int:
    """Move the marks below each cut of a spanning tree to their part; return how many parts."""
    count = 0
    for child in split.children:
        if child != NONE:
            lower, count = part_of(ends, parts, count, split, child)
            upper, count = part_of(ends, parts, count, split, ends[child].parent)
            parts[lower].marks += ends[child].marks
            parts[upper].marks -= ends[child].marks
    return count


@inlined
def _try_edits(state: State, move: Record, split: Split, count: int) -> tuple[int, int]:
    """Mark and merge the parts as a move would; return their number, and the change in T."""
    blocks, ends, parts, faults = state.blocks, state.ends, state.parts, 0
    edits = _OUTER_EDITS + (move.site_length - 1 if move.action == INSERTION else 0)
    for index in range(edits):
        one, other, sign = _edit(state.gaps, state.restored, move, index)
        if _is_marked(one, other):
            part, count = part_of(ends, parts, count, split, ends[max(one, other)].node)
            marks, fault = _count_gap(blocks, ends, one, other, sign)
            parts[part].marks += marks
            faults += fault
        elif sign > 0 and is_edge(ends, one, other, state.tally[0].by_bader != 0):
            part, count = part_of(ends, parts, count, split, ends[one].node)
            far, count = part_of(ends, parts, count, split, ends[other].node)
            unite(parts["merged_into"], part, far)
    for index in range(edits):
        one, other, sign = _edit(state.gaps, state.restored, move, index)
        if _is_marked(one, other):
            _count_gap(blocks, ends, one, other, -sign)
    return count, faults


@inner
def bound_gain(state: State, move: Record) -> int:
    """By how many half steps a move lowers the bound: at most twice its weight."""
    by_bader, faults = state.tally[0].by_bader != 0, state.tally[0].telomere_faults
    split = split_by(state.gaps, move)
    count, more_faults = _try_edits(state, move, split, _cut_trees(state.ends, state.parts, split))
    gain = cost_saved(state.ends, state.parts, count, split, by_bader)
    return int(gain + by_bader * (((faults + 1) & ~1) - ((faults + more_faults + 1) & ~1)))
