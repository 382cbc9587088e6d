"""Moves that undo a duplication: they remove one of two identical segments."""

from gensort.arrays.compiled import inlined, inner
from gensort.scenario.moves.candidates import REPEAT, TWIN_CHROMOSOME, WIDE_REACH
from gensort.scenario.moves.proposals import NO_JOINS, has_room_for, propose, set_content, set_site
from gensort.scenario.pair.state import CAP, State, change_copies, gap_at
from gensort.scenario.pair.tokens import (
    CHROMOSOME_DUPLICATION,
    NONE,
    TANDEM_DUPLICATION,
    TRANSPOSITION_DUPLICATION,
    Layout,
    size_of,
    token_at,
)

# A chromosome and an offset in it.
Spot = tuple[int, int]
_MAX_TRIMS = 3


@inlined
def _removal_mends(state: State, copy: Spot, length: int, gaps_lost: int) -> tuple[int, int, int]:
    """What is mended when the blocks of a segment go, with the gaps that follow the first few."""
    layout, (host, start) = state.layout, copy
    broken = surplus = deficit = 0
    for k in range(length):
        less_surplus, less_deficit = change_copies(
            state.blocks, token_at(layout, host, start + k), -1
        )
        surplus, deficit = surplus + less_surplus, deficit + less_deficit
        if k < gaps_lost:
            broken += state.gaps[gap_at(layout, host, start + k + 1)].broken
    for k in range(length):
        change_copies(state.blocks, token_at(layout, host, start + k), 1)
    return broken, surplus, deficit


@inner
def _propose_removal(
    state: State, kind: int, copy: Spot, twin: Spot, length: int, flipped: bool
) -> None:
    layout, (host, start) = state.layout, copy
    start %= size_of(layout, host)
    is_whole = length == size_of(layout, host)
    if is_whole != (kind == CHROMOSOME_DUPLICATION) or not has_room_for(
        state.tally, state.moves, kind
    ):
        return
    before, after = gap_at(layout, host, start), gap_at(layout, host, start + length)
    is_circle = is_whole and layout.circular[host]
    cuts = (NONE, NONE, NONE) if is_circle else (before, after, NONE)
    joins = (state.gaps[before].left, state.gaps[after].right, CAP, CAP, CAP, CAP)
    state.tally[0].reason = TWIN_CHROMOSOME if is_whole else REPEAT
    move = propose(state, kind, cuts, NO_JOINS if is_whole else joins, (host, start, length))
    set_site(move, twin[0], twin[1] % size_of(layout, twin[0]), length)
    move.flipped = flipped
    gaps_lost = length if is_circle else length - 1
    mended, surplus, deficit = _removal_mends(state, (host, start), length, gaps_lost)
    set_content(move, mended, surplus, deficit)


@inner
def _propose_dispersed(state: State, copy: Spot, twin: Spot, length: int, flipped: bool) -> None:
    """Remove a copy that stands apart from its twin: all of it, or a part between broken gaps."""
    layout, gaps, (host, start) = state.layout, state.gaps, copy
    starts_tried = 0
    for low in range(length):
        if low and not gaps[gap_at(layout, host, start + low)].broken:
            continue
        stops_tried = 0
        for high in range(length, low, -1):
            if high < length and not gaps[gap_at(layout, host, start + high)].broken:
                continue
            part, twin_part = (host, start + low), twin[1] + (length - high if flipped else low)
            kind = TRANSPOSITION_DUPLICATION
            _propose_removal(state, kind, part, (twin[0], twin_part), high - low, flipped)
            stops_tried += 1
            if stops_tried == _MAX_TRIMS:
                break
        starts_tried += 1
        if starts_tried == _MAX_TRIMS:
            break


@inlined
def _agree(layout: Layout, one: Spot, other: Spot, flipped: bool, step: int) -> bool:
    """Whether the tokens `step` further on than two equal ones exist, and are equal too."""
    here, there = one[1] + step, other[1] + (-step if flipped else step)
    for host, offset in ((one[0], here), (other[0], there)):
        if not (layout.circular[host] or 0 <= offset < size_of(layout, host)):
            return False
    return token_at(layout, one[0], here) == token_at(layout, other[0], there) ^ flipped


@inlined
def _room(layout: Layout, one: Spot, other: Spot, flipped: bool) -> int:
    """How long two copies that start here can grow before they would overlap."""
    size = size_of(layout, one[0])
    if one[0] != other[0]:
        return min(size, size_of(layout, other[0]))
    ahead = (other[1] - one[1]) % size
    if flipped:
        return (ahead + 1) // 2
    return min(ahead, size - ahead) if layout.circular[one[0]] else abs(other[1] - one[1])


@inner
def _list_repeat(state: State, one: Spot, other: Spot, flipped: bool) -> None:
    """Removals from the longest repeat that starts with these two copies of a block."""
    layout = state.layout
    room, length = _room(layout, one, other, flipped), 1
    while length < room and _agree(layout, one, other, flipped, length):
        length += 1
    if flipped:
        other = (other[0], other[1] - length + 1)
    if one[0] == other[0] and not flipped and length == room:
        leads = (other[1] - one[1]) % size_of(layout, one[0]) == length
        copy, twin = (one, other) if leads else (other, one)
        _propose_removal(state, TANDEM_DUPLICATION, copy, twin, length, False)
        if has_room_for(state.tally, state.moves, TANDEM_DUPLICATION):
            return
    same_shape = layout.circular[one[0]] == layout.circular[other[0]]
    if same_shape and length == size_of(layout, one[0]) == size_of(layout, other[0]):
        _propose_removal(state, CHROMOSOME_DUPLICATION, other, one, length, flipped)
        if has_room_for(state.tally, state.moves, CHROMOSOME_DUPLICATION):
            return
    _propose_dispersed(state, one, other, length, flipped)
    _propose_dispersed(state, other, one, length, flipped)


@inlined
def _starts_repeat(layout: Layout, one: Spot, other: Spot, flipped: bool) -> bool:
    """A repeat that runs all round a circle has no start, so a circle's origin counts as one."""
    if layout.circular[one[0]] and one[1] == 0:
        return True
    if flipped and one[0] == other[0] and (one[1] - other[1]) % size_of(layout, one[0]) == 1:
        return True
    return not _agree(layout, one, other, flipped, -1)


@inner
def list_repeats(state: State) -> None:
    """Moves that remove one copy of a maximal repeat, or one of two identical chromosomes."""
    layout, gaps, tally = state.layout, state.gaps, state.tally[0]
    for number in range(len(state.blocks)):
        first = state.blocks[number].first_copy
        while first != NONE:
            second = gaps[first].next_copy
            for _ in range(WIDE_REACH):
                if second == NONE:
                    break
                one = (gaps[first].host, gaps[first].offset)
                other = (gaps[second].host, gaps[second].offset)
                flipped = gaps[first].right != gaps[second].right
                is_sought = tally.low <= first < tally.high or tally.low <= second < tally.high
                if is_sought and _starts_repeat(layout, one, other, flipped):
                    _list_repeat(state, one, other, flipped)
                second = gaps[second].next_copy
            first = gaps[first].next_copy
