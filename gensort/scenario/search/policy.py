"""How the refined search chooses among moves.

A move's waste is its weight less what it takes off the estimate of graph.py, and counts most. But
the graph does not see how often an edge is repeated, so many moves that waste nothing now make
waste later. The rest of a move's priority tells those apart.
"""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Longs, inlined, inner
from gensort.arrays.numbering import TELOMERE
from gensort.arrays.randomness import Stream, scramble, uniform
from gensort.scenario.moves.candidates import ESCAPE
from gensort.scenario.pair.graph import component_of_gap
from gensort.scenario.pair.kinds import CHANGE_CONTENT, CODES
from gensort.scenario.pair.log import Log
from gensort.scenario.pair.state import State, end_at, next_side
from gensort.scenario.pair.tokens import NONE, Record, Records

# In steps of weight. They were fitted by an evolution strategy, for the least weight of one pass,
# to simulated pairs of 100 genes with all types alike and of 330 genes with 100 operations.
_MENDED, _LESS_SURPLUS, _MORE_SURPLUS, _LESS_DEFICIT, _MORE_DEFICIT = 0.57, 0.8, 1.4, 0.7, 0.8
_MAKES_TWIN_ADJACENCY, _CUTS_TWIN_ADJACENCY = 0.27, -0.45
_CUTS_BRIDGE, _CUTS_BESIDE_WRONG_COPIES, _LARGE_COMPONENT = -0.1, 0.05, -0.14
_ESCAPES = -0.35
_BONUSES = {
    "transposition": -0.1,
    "inverted_transposition": -0.25,
    "fusion": -0.6,
    "fission": 0.3,
    "translocation": -0.3,
    "tandem_duplication": 0.2,
    "transposition_duplication": 0.17,
    "deletion": -0.13,
    "chromosome_duplication": 0.5,
    "chromosome_deletion": -0.3,
}
_BONUS_OF = np.array([_BONUSES.get(kind, 0.0) for kind in CODES])
_WITHIN_QUOTA, _PREFERRED = 0.45, 0.25


class Policy(NamedTuple):
    """What sets one pass apart from another."""

    opening: Log  # the moves to begin with
    preferred: Longs  # the sorted codes of moves to prefer
    quotas: Longs  # by kind, how many moves to make at the first chance
    noise: float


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
def _context(state: State, move: Record) -> float:
    """A rearrangement should make twins more alike, and be the only reading of its component."""
    blocks, ends, gaps = state.blocks, state.ends, state.gaps
    score = _LARGE_COMPONENT * squashed(ends[component_of_gap(state, move.first_cut)].size)
    joins = ((move.join_0, move.join_1), (move.join_2, move.join_3), (move.join_4, move.join_5))
    for one, other in joins:
        score += _MAKES_TWIN_ADJACENCY * (_times_broken(ends, gaps, one, other) > 0)
    for cut in (move.first_cut, move.second_cut, move.third_cut):
        if cut != NONE:
            gap = gaps[cut]
            score += _CUTS_BRIDGE * (gap.label == 0)
            score += _CUTS_TWIN_ADJACENCY * (_times_broken(ends, gaps, gap.left, gap.right) > 1)
            for end in (gap.left, gap.right):
                if end != TELOMERE and blocks[end >> 1].copies != blocks[end >> 1].wanted:
                    score += _CUTS_BESIDE_WRONG_COPIES
    return score


@inlined
def priority(state: State, policy: Policy, made: Longs, move: Record, stream: Stream) -> float:
    """All of a move's priority but its waste. `made` counts the moves so far, by kind."""
    score = _BONUS_OF[move.kind] + _MENDED * squashed(move.mended)
    if CHANGE_CONTENT >> move.kind & 1:
        surplus, deficit = squashed(move.surplus_gain), squashed(move.deficit_gain)
        score += surplus * (_LESS_SURPLUS if surplus > 0 else _MORE_SURPLUS)
        score += deficit * (_LESS_DEFICIT if deficit > 0 else _MORE_DEFICIT)
    else:
        score += _context(state, move)
    score += _ESCAPES * (move.found_by == ESCAPE)
    score += _WITHIN_QUOTA * (made[move.kind] < policy.quotas[move.kind])
    if len(policy.preferred) and _is_among(policy.preferred, code_of(state.gaps, move)):
        score += _PREFERRED
    # Most moves get next to no noise, and a few get enough to be tried out of turn.
    return float(score + policy.noise * uniform(stream) ** 4)
