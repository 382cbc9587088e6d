"""Which of the listed moves a pass makes: the best by waste and priority, looking one step on."""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Longs, inner
from gensort.arrays.randomness import Stream
from gensort.scenario.moves.candidates import ESCAPE
from gensort.scenario.moves.lookahead import arcs_freed
from gensort.scenario.moves.score import bound_gain
from gensort.scenario.pair.kinds import TRANSLOCATION, WEIGHT_OF
from gensort.scenario.pair.state import State
from gensort.scenario.pair.tokens import NONE, Records
from gensort.scenario.search.policy import Policy, priority, squashed

FINALIST, FINALISTS = np.dtype([("move", np.int64), ("score", np.float64)]), 16
_IDLE_ESCAPE = -2.0  # in steps of weight, for an escape that unblocks no arc
_TRANSLOCATIONS_WEIGHED = 400


class Scratch(NamedTuple):
    """Room that each step of a pass uses afresh, and the moves made so far, by kind."""

    finalists: Records
    arcs: Records
    openings: Longs
    made: Longs


@inner
def _shortlist(state: State, policy: Policy, scratch: Scratch, stream: Stream) -> int:
    """Rank the best moves listed, scoring only those that could be among them."""
    finalists, count, floor = scratch.finalists, 0, -np.inf
    for index in range(state.tally[0].listed):
        move = state.moves[index]
        score = move.priority = priority(state, policy, scratch.made, move, floor, stream)
        if score <= floor:
            continue
        move.gain = bound_gain(state, move)
        score += move.gain / 2 - WEIGHT_OF[move.kind]
        if score <= floor or (move.gain <= 0 and move.tau_gain <= 0 and move.found_by != ESCAPE):
            continue
        count = min(count + 1, len(finalists))
        at = count - 1
        while at and finalists[at - 1].score < score:
            finalists[at] = finalists[at - 1]
            at -= 1
        finalists[at].move, finalists[at].score = index, score
        floor = finalists[0].score - policy.coefficients.unblocks
        if count == len(finalists):
            floor = max(floor, finalists[count - 1].score)
    return count


@inner
def best_listed(state: State, policy: Policy, scratch: Scratch, stream: Stream) -> int:
    """The index of the best move listed, or NONE if none is of use."""
    best, best_score = NONE, -np.inf
    for at in range(_shortlist(state, policy, scratch, stream)):
        move, score = state.moves[scratch.finalists[at].move], scratch.finalists[at].score
        if score + abs(policy.coefficients.unblocks) <= best_score:
            break
        is_weighed = move.kind != TRANSLOCATION or move.found_by == ESCAPE
        blocked = arcs_freed(state, scratch.arcs, move)[0] if is_weighed else 0
        score += policy.coefficients.unblocks * squashed(blocked) * (move.kind != TRANSLOCATION)
        score += _IDLE_ESCAPE * (move.found_by == ESCAPE and blocked <= 0)
        if score > best_score:
            best, best_score = scratch.finalists[at].move, score
    return best


@inner
def best_translocation(state: State, policy: Policy, arcs: Records, chosen: int) -> int:
    """Of the translocations that waste no more than the chosen one, the one that splits least."""
    listed, gain = state.tally[0].listed, state.moves[chosen].gain
    best, best_score, weighed = chosen, -np.inf, 0
    for step in range(listed):
        index = (chosen + step) % listed
        move = state.moves[index]
        if move.kind == TRANSLOCATION and move.mended > 0 and bound_gain(state, move) >= gain:
            blocked, split = arcs_freed(state, arcs, move)
            score = move.priority + policy.coefficients.translocation_unsplits * split
            score += policy.coefficients.translocation_unblocks * blocked
            if score > best_score:
                best, best_score = index, score
            weighed += 1
            if weighed == _TRANSLOCATIONS_WEIGHED:
                break
    return best
