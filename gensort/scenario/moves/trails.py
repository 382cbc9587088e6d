"""Moves that put back a segment with breakpoints in it: one deletion that took several runs."""

from gensort.arrays.compiled import Longs, inlined, inner
from gensort.arrays.randomness import Stream, below
from gensort.scenario.moves.candidates import MISSING, WIDE_REACH
from gensort.scenario.moves.losses import (
    NEW_LINE,
    draft,
    draft_missing_run,
    propose_draft,
)
from gensort.scenario.pair.state import CAP, MAX_RUNS, State, end_at
from gensort.scenario.pair.tokens import NONE, size_of, token_at

_LONGEST_COPIED = 12


@inlined
def _shortfall(state: State, end: int) -> int:
    block = state.blocks[end >> 1]
    return int(block.wanted - block.copies)


@inlined
def _opens_run(state: State, end: int) -> bool:
    """Whether more copies of this extremity are missing than of what it touches in the source."""
    partner = state.ends[end].partner
    return _shortfall(state, end) > (max(_shortfall(state, partner), 0) if partner != CAP else 0)


@inlined
def _component(state: State, end: int) -> int:
    return int(state.ends[state.ends[end].node].root)


@inlined
def _take(state: State, start: int, stop: int, sign: int) -> None:
    """Count a part of the draft as present, or no longer."""
    at = state.tally[0].contents_used
    for token in state.contents[at + start : at + stop]:
        state.blocks[token >> 1].copies += sign


@inner
def _draft_level_run(state: State, length: int, first: int) -> int:
    """Like a missing run, but it also ends where fewer copies are missing than before."""
    stop, at = draft_missing_run(state, length, first), state.tally[0].contents_used
    for k in range(length + 1, stop):
        if _opens_run(state, state.contents[at + k - 1] ^ 1):
            return k
    return stop


@inner
def _next_run(state: State, openings: Longs, count: int, end: int, stream: Stream) -> int:
    """An extremity that opens a missing run, in the component of `end`, chosen at random."""
    component, chosen, seen = _component(state, end), NONE, 0
    for opening in openings[:count]:
        if _component(state, opening) == component and _opens_run(state, opening):
            seen += 1
            if below(stream, seen) == 0:
                chosen = opening
    return chosen


@inner
def _follow_trail(
    state: State, side: int, first: int, openings: Longs, count: int, stream: Stream
) -> None:
    """Go from run to run without leaving a component, so that no join raises the bound."""
    length = 0
    for runs in range(MAX_RUNS):
        stop = _draft_level_run(state, length, first)
        if stop == length:
            break
        if runs or side == NEW_LINE:
            _take(state, 0, length, -1)
            propose_draft(state, side, stop)
            _take(state, 0, length, 1)
        _take(state, length, stop, 1)
        length = stop
        last = state.contents[state.tally[0].contents_used + length - 1]
        first = _next_run(state, openings, count, last ^ 1, stream)
        if first == NONE:
            break
    _take(state, 0, length, -1)


@inner
def list_trails(state: State, openings: Longs, stream: Stream) -> None:
    """Trails of missing runs, into a broken gap or as a new line. `openings` is room to work in."""
    tally = state.tally[0]
    tally.reason = MISSING
    count = 0
    for end in range(len(state.ends)):
        if _opens_run(state, end):
            openings[count] = end
            count += 1
    for first in openings[:count]:
        partner = state.ends[first].partner
        side = state.ends[partner].first_side if partner != CAP else NONE
        if side != NONE and tally.low <= side >> 1 < tally.high:
            _follow_trail(state, side, first, openings, count, stream)
        if partner == CAP or (side != NONE and end_at(state.gaps, side ^ 1) == CAP):
            _follow_trail(state, NEW_LINE, first, openings, count, stream)


@inner
def _draft_beyond(state: State, gap: int, near: int, far: int) -> int:
    """Draft what follows extremity `near` at another copy of its block, up to `far`."""
    layout, host = state.layout, state.gaps[gap].host
    backwards = state.gaps[gap].right == near
    size, length = size_of(layout, host), 0
    for step in range(1, size + 1):
        offset = state.gaps[gap].offset + (-step if backwards else step)
        at_end = not layout.circular[host] and not 0 <= offset < size
        token = CAP if at_end else token_at(layout, host, offset) ^ backwards
        if token == far:
            return length
        if at_end or (far != CAP and length == _LONGEST_COPIED):
            break
        length = draft(state, length, token)
    return 0


@inner
def list_copied_runs(state: State) -> None:
    """Mend a 1-bridge with what a twin has there, so that the two can later go as one copy."""
    state.tally[0].reason = MISSING
    for gap in state.broken:
        side = 2 * gap + (state.gaps[gap].left == CAP)
        near, far = end_at(state.gaps, side), end_at(state.gaps, side ^ 1)
        block = state.blocks[near >> 1]
        if state.gaps[gap].label or block.copies <= block.wanted:
            continue
        copy = block.first_copy
        for _ in range(WIDE_REACH):
            if copy == NONE:
                break
            propose_draft(state, side, _draft_beyond(state, copy, near, far))
            copy = state.gaps[copy].next_copy
