"""How the refined search chooses among moves.

A move's waste is its weight less what it takes off the estimate of graph.py, and counts most. But
the graph does not see how often an edge is repeated, so many moves that waste nothing now make
waste later. The rest of a move's priority tells those apart.
"""

from typing import NamedTuple

from gensort.arrays.compiled import Floats, Longs, inlined, inner
from gensort.arrays.numbering import TELOMERE
from gensort.arrays.randomness import Stream, scramble, uniform
from gensort.scenario.moves.candidates import ESCAPE
from gensort.scenario.pair import kinds
from gensort.scenario.pair.graph import component_of_gap
from gensort.scenario.pair.log import Log
from gensort.scenario.pair.state import State, end_at, next_side
from gensort.scenario.pair.tokens import NONE, Record, Records
from gensort.scenario.search.coefficients import Coefficients

_PREFERRED = 0.25


class Policy(NamedTuple):
    """What sets one pass apart from another."""

    opening: Log  # the moves to begin with
    preferred: Longs  # the sorted codes of moves to prefer
    quotas: Longs  # by kind, how many moves to make at the first chance
    noise: float
    coefficients: Coefficients
    by_kind: Floats


@inlined
def _fingerprint(one: int, other: int) -> int:
    return scramble((min(one, other) << 32) + max(one, other)) >> 8


@inner
def code_of(gaps: Records, move: Record) -> int:
    """A name for a move by what it cuts and joins, which it keeps whenever it is made."""
    code = _fingerprint(move.join_0, move.join_1) + _fingerprint(move.join_2, move.join_3)
    code = 3 * (code + _fingerprint(move.join_4, move.join_5))
    for cut in (move.first_cut, move.second_cut, move.third_cut):
        if cut != NONE:
            code += _fingerprint(gaps[cut].left, gaps[cut].right)
    return code


@inner
def _is_among(codes: Longs, code: int) -> bool:
    low, high = 0, len(codes)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if codes[middle] < code else (low, middle)
    return bool(low < len(codes) and codes[low] == code)


@inlined
def squashed(value: float) -> float:
    """A count brought between -1 and 1, so that no single consideration outweighs waste."""
    return value / (abs(value) + 4.0)


@inner
def _times_broken(ends: Records, gaps: Records, one: int, other: int) -> int:
    """How many broken gaps of the genome lie between these two extremities."""
    side = ends[max(one, other)].first_side if max(one, other) != TELOMERE else NONE
    count = 0
    while side != NONE:
        count += end_at(gaps, side ^ 1) == min(one, other)
        side = next_side(gaps, side)
    return count // 2 if one == other else count


@inlined
def _wrong_copies_beside(state: State, cut: int) -> int:
    """How many of the two blocks at a gap have too many or too few copies."""
    count = 0
    for end in (state.gaps[cut].left, state.gaps[cut].right):
        count += end != TELOMERE and state.blocks[end >> 1].copies != state.blocks[end >> 1].wanted
    return count


@inlined
def halves_transposition(state: State, move: Record) -> bool:
    """Whether a move takes two of the three adjacencies that one transposition would have made."""
    if move.second_cut == NONE or move.third_cut != NONE or move.action == kinds.DELETION:
        return False
    if state.ends[component_of_gap(state, move.first_cut)].size != 3:
        return False
    return _wrong_copies_beside(state, move.first_cut) == 0


@inlined
def _context(state: State, worth: Coefficients, move: Record) -> float:
    """A rearrangement should make twins more alike, and be the only reading of its component."""
    ends, gaps = state.ends, state.gaps
    score = worth.large_component * squashed(ends[component_of_gap(state, move.first_cut)].size)
    score += worth.mends_all_it_cuts * (move.mended == (4 if move.third_cut == NONE else 6))
    joins = ((move.join_0, move.join_1), (move.join_2, move.join_3), (move.join_4, move.join_5))
    for one, other in joins:
        score += worth.makes_twin_adjacency * (_times_broken(ends, gaps, one, other) > 0)
    for cut in (move.first_cut, move.second_cut, move.third_cut):
        if cut != NONE:
            gap = gaps[cut]
            score += worth.cuts_bridge * (gap.label == 0)
            score += worth.cuts_twin_adjacency * (
                _times_broken(ends, gaps, gap.left, gap.right) > 1
            )
            score += worth.cuts_beside_wrong_copies * _wrong_copies_beside(state, cut)
    return float(score)


@inlined
def priority(
    state: State, policy: Policy, made: Longs, move: Record, floor: float, stream: Stream
) -> float:
    """All of a move's priority but its waste. `made` counts the moves so far, by kind.

    One that cannot pass the `floor` may come out too low, unless the move is a translocation.
    """
    worth, quotas = policy.coefficients, policy.quotas
    score = policy.by_kind[move.kind] + worth.mended * squashed(move.mended)
    if kinds.CHANGE_CONTENT >> move.kind & 1:
        surplus, deficit = squashed(move.surplus_gain), squashed(move.deficit_gain)
        score += surplus * (worth.less_surplus if surplus > 0 else worth.more_surplus)
        score += deficit * (worth.less_deficit if deficit > 0 else worth.more_deficit)
    else:
        score += _context(state, worth, move)
    if halves_transposition(state, move):
        plain, inverted = kinds.TRANSPOSITION, kinds.INVERTED_TRANSPOSITION
        wanted = made[plain] + made[inverted] < quotas[plain] + quotas[inverted]
        score += worth.halves_wanted_transposition if wanted else worth.halves_transposition
    score += worth.escapes * (move.found_by == ESCAPE)
    is_translocation = move.kind == kinds.TRANSLOCATION
    if made[move.kind] < quotas[move.kind]:
        score += worth.translocation_within_quota if is_translocation else worth.within_quota
    # Most moves get next to no noise, and a few get enough to be tried out of turn.
    score += policy.noise * uniform(stream) ** 4
    if len(policy.preferred) and (score + _PREFERRED > floor or is_translocation):
        score += _PREFERRED * _is_among(policy.preferred, code_of(state.gaps, move))
    return float(score)
