"""Moves that undo a duplication: they remove one of two identical segments."""

from gensort.arrays.compiled import inlined, inner
from gensort.arrays.numbering import TELOMERE, Numbered
from gensort.scenario.moves.candidates import REPEAT, TWIN_CHROMOSOME, WIDE_REACH
from gensort.scenario.moves.proposals import NO_JOINS, has_room_for, propose, set_content, set_site
from gensort.scenario.pair import kinds
from gensort.scenario.pair.state import State, change_copies, gap_at
from gensort.scenario.pair.tokens import NONE, size_of, token_at

# A chromosome and an offset in it.
Spot = tuple[int, int]
_MAX_TRIMS = 3


@inlined
def _removal_mends(state: State, copy: Spot, length: int, gaps_lost: int) -> tuple[int, int, int]:
    """What is mended when the blocks of a segment go, with the gaps that follow the first few."""
    genome, (chromosome, start) = state.genome, copy
    broken = surplus = deficit = 0
    for k in range(length):
        mends = change_copies(state.blocks, token_at(genome, chromosome, start + k), -1)
        surplus, deficit = surplus + mends[0], deficit + mends[1]
        if k < gaps_lost:
            broken += state.gaps[gap_at(genome, chromosome, start + k + 1)].broken
    for k in range(length):
        change_copies(state.blocks, token_at(genome, chromosome, start + k), 1)
    return broken, surplus, deficit


@inner
def _propose_removal(
    state: State, kind: int, copy: Spot, twin: Spot, length: int, flipped: bool
) -> None:
    genome, (chromosome, start) = state.genome, copy
    start %= size_of(genome, chromosome)
    is_whole = length == size_of(genome, chromosome)
    if is_whole != (kind == kinds.CHROMOSOME_DUPLICATION) or not has_room_for(state, kind):
        return
    before, after = gap_at(genome, chromosome, start), gap_at(genome, chromosome, start + length)
    is_circle = is_whole and genome.circular[chromosome]
    cuts = (NONE, NONE, NONE) if is_circle else (before, after, NONE)
    left, right = state.gaps[before].left, state.gaps[after].right
    joins = (left, right, TELOMERE, TELOMERE, TELOMERE, TELOMERE)
    state.tally[0].found_by = TWIN_CHROMOSOME if is_whole else REPEAT
    move = propose(state, kind, cuts, NO_JOINS if is_whole else joins, (chromosome, start, length))
    set_site(move, twin[0], twin[1] % size_of(genome, twin[0]), length)
    move.flipped = flipped
    gaps_lost = length if is_circle else length - 1
    mended, surplus, deficit = _removal_mends(state, (chromosome, start), length, gaps_lost)
    set_content(move, mended, surplus, deficit)


@inner
def _propose_dispersed(state: State, copy: Spot, twin: Spot, length: int, flipped: bool) -> None:
    """Remove a copy that stands apart from its twin: all of it, or a part between broken gaps."""
    genome, gaps, (chromosome, start) = state.genome, state.gaps, copy
    starts_tried = 0
    for low in range(length):
        if low and not gaps[gap_at(genome, chromosome, start + low)].broken:
            continue
        stops_tried = 0
        for high in range(length, low, -1):
            if high < length and not gaps[gap_at(genome, chromosome, start + high)].broken:
                continue
            kind, part = kinds.TRANSPOSITION_DUPLICATION, (chromosome, start + low)
            twin_part = (twin[0], twin[1] + (length - high if flipped else low))
            _propose_removal(state, kind, part, twin_part, high - low, flipped)
            stops_tried += 1
            if stops_tried == _MAX_TRIMS:
                break
        starts_tried += 1
        if starts_tried == _MAX_TRIMS:
            break


@inlined
def _agree(genome: Numbered, one: Spot, other: Spot, flipped: bool, step: int) -> bool:
    """Whether the tokens `step` further on than two equal ones exist, and are equal too."""
    here, there = one[1] + step, other[1] + (-step if flipped else step)
    for chromosome, offset in ((one[0], here), (other[0], there)):
        if not (genome.circular[chromosome] or 0 <= offset < size_of(genome, chromosome)):
            return False
    return token_at(genome, one[0], here) == token_at(genome, other[0], there) ^ flipped


@inlined
def _room(genome: Numbered, one: Spot, other: Spot, flipped: bool) -> int:
    """How long two copies that start here can grow before they would overlap."""
    size = size_of(genome, one[0])
    if one[0] != other[0]:
        return min(size, size_of(genome, other[0]))
    ahead = (other[1] - one[1]) % size
    if flipped:
        return (ahead + 1) // 2
    return min(ahead, size - ahead) if genome.circular[one[0]] else abs(other[1] - one[1])


@inner
def _list_repeat(state: State, one: Spot, other: Spot, flipped: bool) -> None:
    """Removals from the longest repeat that starts with these two copies of a block."""
    genome = state.genome
    room, length = _room(genome, one, other, flipped), 1
    while length < room and _agree(genome, one, other, flipped, length):
        length += 1
    if flipped:
        other = (other[0], other[1] - length + 1)
    if one[0] == other[0] and not flipped and length == room:
        leads = (other[1] - one[1]) % size_of(genome, one[0]) == length
        copy, twin = (one, other) if leads else (other, one)
        _propose_removal(state, kinds.TANDEM_DUPLICATION, copy, twin, length, False)
        if has_room_for(state, kinds.TANDEM_DUPLICATION):
            return
    same_shape = genome.circular[one[0]] == genome.circular[other[0]]
    if same_shape and length == size_of(genome, one[0]) == size_of(genome, other[0]):
        _propose_removal(state, kinds.CHROMOSOME_DUPLICATION, other, one, length, flipped)
        if has_room_for(state, kinds.CHROMOSOME_DUPLICATION):
            return
    _propose_dispersed(state, one, other, length, flipped)
    _propose_dispersed(state, other, one, length, flipped)


@inlined
def _starts_repeat(genome: Numbered, one: Spot, other: Spot, flipped: bool) -> bool:
    """A repeat that runs all round a circle has no start, so a circle's origin counts as one."""
    if genome.circular[one[0]] and one[1] == 0:
        return True
    if flipped and one[0] == other[0] and (one[1] - other[1]) % size_of(genome, one[0]) == 1:
        return True
    return not _agree(genome, one, other, flipped, -1)


@inner
def list_repeats(state: State) -> None:
    """Moves that remove one copy of a maximal repeat, or one of two identical chromosomes."""
    genome, gaps = state.genome, state.gaps
    start, stop = state.tally[0].window_start, state.tally[0].window_stop
    for number in range(len(state.blocks)):
        first = state.blocks[number].first_copy
        while first != NONE:
            second = gaps[first].next_copy
            for _ in range(WIDE_REACH):
                if second == NONE:
                    break
                one = (gaps[first].chromosome, gaps[first].offset)
                other = (gaps[second].chromosome, gaps[second].offset)
                flipped = gaps[first].right != gaps[second].right
                is_sought = start <= first < stop or start <= second < stop
                if is_sought and _starts_repeat(genome, one, other, flipped):
                    _list_repeat(state, one, other, flipped)
                second = gaps[second].next_copy
            first = gaps[first].next_copy
