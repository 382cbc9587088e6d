"""What a move leaves for later: how many missing adjacencies one more move could then make.

An arc links two broken sides that the source has as an adjacency. It is blocked if both lie on one
chromosome and point one way, for then no reversal joins them, and split if they lie on two. Keeping
few arcs blocked avoids hurdles (Bergeron 2005), and keeping few split avoids translocations.
"""

from gensort.arrays.compiled import inlined, inner
from gensort.scenario.moves.candidates import first_partner_side
from gensort.scenario.pair.kinds import INVERTED_TRANSPOSITION, REVERSAL, TRANSLOCATION
from gensort.scenario.pair.state import State, next_side
from gensort.scenario.pair.tokens import NONE, Record, Records, record_type, size_of

# A side is placed by the token that it belongs to, numbered as the gap before that token, and
# by the chromosome that it is in.
ARC = record_type("one", "other", "one_in", "other_in", "one_gap", "other_gap", "oriented")


@inlined
def _token_of(state: State, side: int) -> int:
    gap = state.gaps[side >> 1]
    if side & 1:
        return side >> 1
    return (side >> 1) - 1 + (size_of(state.genome, gap.chromosome) if gap.offset == 0 else 0)


@inner
def list_arcs(state: State, arcs: Records) -> None:
    """Fill in as many arcs as there is room for."""
    gaps, count = state.gaps, 0
    for gap in state.broken:
        for side in (2 * gap, 2 * gap + 1):
            other = first_partner_side(state, side)
            while other != NONE and count < len(arcs):
                if other >> 1 > gap:
                    arc = arcs[count]
                    arc.one, arc.other = _token_of(state, side), _token_of(state, other)
                    arc.one_in, arc.other_in = gaps[gap].chromosome, gaps[other >> 1].chromosome
                    arc.one_gap, arc.other_gap = gap, other >> 1
                    arc.oriented = side & 1 == other & 1
                    count += 1
                other = next_side(state.gaps, other)
    state.tally[0].arcs = count


@inlined
def _is_cut(move: Record, gap: int) -> bool:
    return bool((gap == move.first_cut) | (gap == move.second_cut) | (gap == move.third_cut))


@inner
def arcs_freed(state: State, arcs: Records, move: Record) -> tuple[int, int]:
    """By how many a move lowers the numbers of blocked and of split arcs."""
    if move.kind not in (REVERSAL, INVERTED_TRANSPOSITION, TRANSLOCATION):
        return 0, 0
    starts, swaps = state.genome.starts, move.kind == TRANSLOCATION
    low = starts[move.chromosome] + move.chromosome + move.start
    site_low = swaps * (starts[move.site_chromosome] + move.site_chromosome + move.site_start)
    high, site_high = low + move.length, site_low + (move.site_length if swaps else 0)
    turns = not swaps or (move.start == 0) != (move.site_start == 0)
    blocked = split = 0
    for index in range(state.tally[0].arcs):
        arc = arcs[index]
        one_moves = (low <= arc.one < high) | (site_low <= arc.one < site_high)
        other_moves = (low <= arc.other < high) | (site_low <= arc.other < site_high)
        if one_moves == other_moves:
            continue
        was_split = is_split = arc.one_in != arc.other_in
        if swaps:
            stays = arc.other_in if one_moves else arc.one_in
            is_split = not was_split or stays not in (move.chromosome, move.site_chromosome)
        is_made = _is_cut(move, arc.one_gap) & _is_cut(move, arc.other_gap)
        blocked += int(not was_split and not arc.oriented)
        blocked -= int(not is_split and not is_made and (arc.oriented != 0) == turns)
        split += int(was_split) - int(is_split)
    return blocked, split
