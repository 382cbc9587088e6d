"""Moves that put back a segment with breakpoints in it: one deletion that took several runs."""

from gensort.arrays.compiled import Longs, inlined, inner
from gensort.arrays.numbering import TELOMERE
from gensort.arrays.randomness import Stream, below
from gensort.scenario.moves.candidates import MISSING, WIDE_REACH
from gensort.scenario.moves.losses import NEW_LINE, propose_pending, queue_missing_run, queue_token
from gensort.scenario.pair.state import MAX_RUNS, State, end_at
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
    beside = _shortfall(state, partner) if partner != TELOMERE else 0
    return _shortfall(state, end) > max(beside, 0)


@inlined
def _component(state: State, end: int) -> int:
    return int(state.ends[state.ends[end].node].root)


@inlined
def _count_present(state: State, start: int, stop: int, sign: int) -> None:
    """Count a part of the pending segment as present, or no longer."""
    at = state.tally[0].restored_count
    for token in state.restored[at + start : at + stop]:
        state.blocks[token >> 1].copies += sign


@inner
def _queue_level_run(state: State, length: int, first: int) -> int:
    """Like a missing run, but it also ends where fewer copies are missing than before."""
    stop, at = queue_missing_run(state, length, first), state.tally[0].restored_count
    for k in range(length + 1, stop):
        if _opens_run(state, state.restored[at + k - 1] ^ 1):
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
def _chain_runs(
    state: State, side: int, first: int, openings: Longs, count: int, stream: Stream
) -> None:
    """Go from run to run without leaving a component, so that no join raises the bound."""
    length = 0
    for runs in range(MAX_RUNS):
        stop = _queue_level_run(state, length, first)
        if stop == length:
            break
        if runs or side == NEW_LINE:
            _count_present(state, 0, length, -1)
            propose_pending(state, side, stop)
            _count_present(state, 0, length, 1)
        _count_present(state, length, stop, 1)
        length = stop
        last = state.restored[state.tally[0].restored_count + length - 1]
        first = _next_run(state, openings, count, last ^ 1, stream)
        if first == NONE:
            break
    _count_present(state, 0, length, -1)


@inner
def list_chained_runs(state: State, openings: Longs, stream: Stream) -> None:
    """Chains of missing runs, into a broken gap or as a new line. `openings` is room to work in."""
    tally = state.tally[0]
    tally.found_by = MISSING
    count = 0
    for end in range(len(state.ends)):
        if _opens_run(state, end):
            openings[count] = end
            count += 1
    for first in openings[:count]:
        partner = state.ends[first].partner
        side = state.ends[partner].first_side if partner != TELOMERE else NONE
        if side != NONE and tally.window_start <= side >> 1 < tally.window_stop:
            _chain_runs(state, side, first, openings, count, stream)
        if partner == TELOMERE or (side != NONE and end_at(state.gaps, side ^ 1) == TELOMERE):
            _chain_runs(state, NEW_LINE, first, openings, count, stream)


@inner
def _queue_beyond(state: State, gap: int, near: int, far: int) -> int:
    """Queue what follows extremity `near` at another copy of its block, up to `far`."""
    genome, chromosome = state.genome, state.gaps[gap].chromosome
    backwards = state.gaps[gap].right == near
    size, length = size_of(genome, chromosome), 0
    for step in range(1, size + 1):
        offset = state.gaps[gap].offset + (-step if backwards else step)
        at_end = not genome.circular[chromosome] and not 0 <= offset < size
        token = TELOMERE if at_end else token_at(genome, chromosome, offset) ^ backwards
        if token == far:
            return length
        if at_end or (far != TELOMERE and length == _LONGEST_COPIED):
            break
        length = queue_token(state, length, token)
    return 0


@inner
def list_copied_runs(state: State) -> None:
    """Mend a 1-bridge with what a twin has there, so that the two can later go as one copy."""
    state.tally[0].found_by = MISSING
    for gap in state.broken:
        side = 2 * gap + (state.gaps[gap].left == TELOMERE)
        near, far = end_at(state.gaps, side), end_at(state.gaps, side ^ 1)
        block = state.blocks[near >> 1]
        if state.gaps[gap].label or block.copies <= block.wanted:
            continue
        copy = block.first_copy
        for _ in range(WIDE_REACH):
            if copy == NONE:
                break
            propose_pending(state, side, _queue_beyond(state, copy, near, far))
            copy = state.gaps[copy].next_copy
