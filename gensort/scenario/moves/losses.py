"""Moves that undo a deletion: they put back a run of the source's blocks, with no breakpoint."""

from gensort.arrays.compiled import inlined, inner
from gensort.arrays.numbering import TELOMERE
from gensort.scenario.moves.candidates import MISSING
from gensort.scenario.moves.proposals import has_room_for, propose, set_content, set_site
from gensort.scenario.pair.kinds import CHROMOSOME_DELETION, DELETION
from gensort.scenario.pair.state import MAX_RUNS, State, broken_ends, change_copies, end_at
from gensort.scenario.pair.tokens import NONE

# In place of a side: the blocks come back as a chromosome of their own.
NEW_LINE, NEW_CIRCLE = -1, -2
_SPARE_ON_A_CIRCLE = 10


@inlined
def is_missing(state: State, token: int) -> bool:
    block = state.blocks[token >> 1]
    return bool(block.copies < block.wanted)


@inlined
def queue_token(state: State, length: int, token: int) -> int:
    """Add a token to the pending segment, which follows the restored blocks; return its length."""
    at = state.tally[0].restored_count + length
    if at + length + 2 >= len(state.restored):
        return length
    state.restored[at] = token
    return length + 1


@inlined
def _restoring_mends(state: State, at: int, length: int) -> tuple[int, int]:
    surplus = deficit = 0
    for k in range(at, at + length):
        less_surplus, less_deficit = change_copies(state.blocks, state.restored[k], 1)
        surplus, deficit = surplus + less_surplus, deficit + less_deficit
    for k in range(at, at + length):
        change_copies(state.blocks, state.restored[k], -1)
    return surplus, deficit


@inner
def propose_pending(state: State, side: int, length: int) -> None:
    """Put the pending segment into a gap, read away from `side`. It stays pending."""
    tally, restored = state.tally[0], state.restored
    at = tally.restored_count
    kind, cut = (DELETION, side >> 1) if side >= 0 else (CHROMOSOME_DELETION, NONE)
    broken = 0
    for k in range(at + 1, at + length):
        broken += broken_ends(state.ends, restored[k - 1] ^ 1, restored[k])
    fits = 0 < 2 * length <= len(restored) - at and broken < 2 * MAX_RUNS
    if not (fits and has_room_for(state, kind)):
        return
    first, last = restored[at], restored[at + length - 1] ^ 1
    near = far = TELOMERE
    segment = (len(state.genome.circular), 0, 0)
    if side >= 0:
        near, far = end_at(state.gaps, side), end_at(state.gaps, side ^ 1)
        segment = (state.gaps[cut].chromosome, state.gaps[cut].offset, 0)
    elif side == NEW_CIRCLE:
        near, last = last, TELOMERE
    joins = (near, first, last, far, TELOMERE, TELOMERE)
    move = propose(state, kind, (cut, NONE, NONE), joins, segment)
    surplus, deficit = _restoring_mends(state, at, length)
    set_content(move, -broken, surplus, deficit)
    set_site(move, NONE, at, length)
    move.circular = side == NEW_CIRCLE
    tally.restored_count += length
    for k in range(length):
        restored[at + length + k] = restored[at + k]
    if side >= 0 and side & 1:
        for k in range(length):
            restored[at + k] = restored[at + 2 * length - 1 - k] ^ 1


@inner
def queue_missing_run(state: State, length: int, first: int) -> int:
    """Queue the source's blocks from token `first` on, for as long as they are missing."""
    token = first
    while token != TELOMERE and is_missing(state, token):
        length = queue_token(state, length, token)
        token = state.ends[token ^ 1].partner
        if token == first:
            break
    return length


@inner
def _queue_closing_run(state: State, near: int, far: int) -> int:
    """Queue all that the source has between two extremities, if it leads from one to the other."""
    ends = state.ends
    first = token = ends[near].partner
    if far != TELOMERE:
        same_chromosome = state.blocks[far >> 1].first == state.blocks[first >> 1].first
        if not same_chromosome or (far ^ first) & 1:
            return 0
    length = 0
    while token != TELOMERE:
        length = queue_token(state, length, token)
        token = ends[token ^ 1].partner
        if token == far:
            return length
        if token == first:
            break
    return 0


@inner
def list_missing_runs(state: State) -> None:
    """Put a maximal run of missing blocks back beside its neighbour, or a whole chromosome."""
    state.tally[0].found_by = MISSING
    for gap in state.broken:
        for side in (2 * gap, 2 * gap + 1):
            near = end_at(state.gaps, side)
            if near != TELOMERE and state.ends[near].partner != TELOMERE:
                propose_pending(state, side, queue_missing_run(state, 0, state.ends[near].partner))
    for number in range(len(state.blocks)):
        block = state.blocks[number]
        if number == block.first and _may_come_back_whole(state, number):
            length = 0
            for member in range(block.first, block.last + 1):
                length = queue_token(state, length, 2 * member)
            propose_pending(state, NEW_CIRCLE if block.circular else NEW_LINE, length)


@inner
def _may_come_back_whole(state: State, first: int) -> bool:
    """Whether to try a new copy of the source's chromosome that starts with this block."""
    block, tally = state.blocks[first], state.tally[0]
    if not block.circular:
        ends = max(state.ends[2 * first].telomeres, state.ends[2 * block.last + 1].telomeres)
        return bool(is_missing(state, 2 * first) or ends < block.wanted)
    is_gone = True
    for member in range(first, block.last + 1):
        is_gone &= state.blocks[member].copies == 0
    is_wanted = is_gone or tally.any_shape != 0 or tally.circles_missing > 0
    return is_wanted and is_missing(state, 2 * first)


@inner
def list_closing_runs(state: State) -> None:
    """Mend a 1-bridge, a loop or a wrong telomere with the run that the source has there."""
    state.tally[0].found_by = MISSING
    for gap in state.broken:
        left, right = state.gaps[gap].left, state.gaps[gap].right
        side = 2 * gap + (left == TELOMERE)
        near, far = (right, left) if left == TELOMERE else (left, right)
        if state.gaps[gap].label == 0 and state.ends[near].partner != TELOMERE:
            length = _queue_closing_run(state, near, far)
            # On a circle there is always such a run, the long way round. It would explain a few
            # scattered copies as what is left of a copy of the whole.
            surplus, deficit = _restoring_mends(state, state.tally[0].restored_count, length)
            if not state.blocks[near >> 1].circular or -surplus <= deficit + _SPARE_ON_A_CIRCLE:
                propose_pending(state, side, length)
