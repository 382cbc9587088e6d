"""One randomised greedy pass from the target to the source, under a policy."""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Longs, inlined, inner, kernel
from gensort.arrays.randomness import Stream, below
from gensort.scenario.moves.candidates import ESCAPE, NARROW_REACH, list_adjacencies, list_echoes
from gensort.scenario.moves.lookahead import ARC, arcs_freed, list_arcs
from gensort.scenario.moves.rejoining import propose_pair
from gensort.scenario.moves.score import bound_gain
from gensort.scenario.moves.trails import list_copied_runs, list_trails
from gensort.scenario.pair.graph import analysed
from gensort.scenario.pair.state import State, focused, gap_at
from gensort.scenario.pair.tokens import (
    KIND_WEIGHTS,
    NONE,
    TRANSLOCATION,
    Record,
    Records,
    moved,
    read_back,
    write_down,
)
from gensort.scenario.search.bader import list_moves
from gensort.scenario.search.policy import Policy, code_of, priority, squashed

# Each step widens its search until it has a move that wastes nothing.
_NEARBY, _EVERYWHERE, _ESCAPING, _ANY_SHAPE, _ANY_CUT, _DECIDED = range(6)
_WINDOW = 40  # broken gaps
# With more broken gaps than this, a window's best move need only reach a bar. The bar sinks by
# `_SINKING` for each search's worth of windows that fail, and rises again with each that succeeds.
_MANY, _FIRST_BAR, _LOWEST_BAR, _SINKING = 500, 0.0, -2.0, 0.3

_FINALIST = np.dtype([("move", np.int64), ("score", np.float64)])
_FINALISTS = 16
_UNBLOCKED = 0.3
# For each arc that a translocation brings onto one chromosome, and how many to weigh at most.
_UNSPLIT, _RIVALS = 0.08, 400
_IDLE_ESCAPE = -2.0
# The estimate is no bound, so a pass gets this many half steps of credit against its limit.
_CREDIT = 2
_WORK_OF_A_MOVE = 3


class Pass(NamedTuple):
    """The moves after the opening. The three short lists have an entry for each."""

    log: list[int]
    log_lengths: list[int]
    kinds: list[int]
    codes: list[int]
    arrived: bool
    work: int  # tokens surveyed, and more for each move listed


class _Bench(NamedTuple):
    """Room that each step uses afresh, and the moves made so far, by kind."""

    finalists: Records
    arcs: Records
    openings: Longs
    made: Longs


@inner
def _shortlist(state: State, policy: Policy, bench: _Bench, stream: Stream) -> int:
    """Rank the best moves listed, scoring only those that could be among them."""
    finalists, count, floor = bench.finalists, 0, -np.inf
    for index in range(state.tally[0].listed):
        move = state.moves[index]
        score = move.priority = priority(state, policy, bench.made, move, stream)
        if score <= floor:
            continue
        move.gain = bound_gain(state, move)
        score += move.gain / 2 - KIND_WEIGHTS[move.kind]
        if score <= floor or (move.gain <= 0 and move.tau_gain <= 0 and move.reason != ESCAPE):
            continue
        count = min(count + 1, len(finalists))
        at = count - 1
        while at and finalists[at - 1].score < score:
            finalists[at] = finalists[at - 1]
            at -= 1
        finalists[at].move, finalists[at].score = index, score
        floor = finalists[0].score - _UNBLOCKED
        if count == len(finalists):
            floor = max(floor, finalists[count - 1].score)
    return count


@inner
def _best_finalist(state: State, bench: _Bench, count: int, arc_count: int) -> int:
    best, best_score = NONE, -np.inf
    for at in range(count):
        move, score = state.moves[bench.finalists[at].move], bench.finalists[at].score
        blocked = arcs_freed(state, bench.arcs, arc_count, move)[0]
        score += _UNBLOCKED * squashed(blocked) * (move.kind != TRANSLOCATION)
        score += _IDLE_ESCAPE * (move.reason == ESCAPE and blocked <= 0)
        if score > best_score:
            best, best_score = bench.finalists[at].move, score
    state.tally[0].work += _WORK_OF_A_MOVE * state.tally[0].listed
    return best


@inner
def _best_translocation(state: State, bench: _Bench, chosen: int, arc_count: int) -> int:
    """Of the translocations that waste no more than the chosen one, the one that splits least."""
    listed, gain = state.tally[0].listed, state.moves[chosen].gain
    best, best_score, weighed = chosen, -np.inf, 0
    for step in range(listed):
        index = (chosen + step) % listed
        move = state.moves[index]
        if move.kind == TRANSLOCATION and move.mended > 0 and bound_gain(state, move) >= gain:
            blocked, split = arcs_freed(state, bench.arcs, arc_count, move)
            score = move.priority + _UNSPLIT * (split + blocked / 2)
            if score > best_score:
                best, best_score = index, score
            weighed += 1
            if weighed == _RIVALS:
                break
    return best


@inner
def _list_escapes(state: State, anywhere: bool, stream: Stream) -> None:
    """Moves that gain nothing themselves, such as those that cut or merge hurdles."""
    layout, broken = state.layout, state.broken
    list_adjacencies(state, True)
    state.tally[0].reason = ESCAPE
    for gap in broken:
        host = below(stream, len(layout.circular))
        gaps_there = layout.starts[host + 1] - layout.starts[host] + 1
        any_gap = gap_at(layout, host, below(stream, gaps_there)) if anywhere else NONE
        for other in (state.gaps[gap].next_in_class, broken[below(stream, len(broken))], any_gap):
            for turned in (True, False):
                if other not in (NONE, gap):
                    propose_pair(state, gap, other, turned)


@inlined
def _window(state: State, stage: int, stream: Stream) -> tuple[int, int]:
    """Which of the broken gaps this stage looks at."""
    tally, count = state.tally[0], len(state.broken)
    tally.low, tally.high, tally.any_shape = 0, len(state.gaps), stage >= _ANY_SHAPE
    if stage != _NEARBY:
        return 0, count
    first = min(max(below(stream, count + _WINDOW) - _WINDOW, 0), count - _WINDOW)
    tally.low, tally.high = state.broken[first], state.broken[first + _WINDOW - 1] + 1
    return first, first + _WINDOW


@inlined
def _is_free(move: Record) -> bool:
    return bool(move.gain >= 2 * KIND_WEIGHTS[move.kind] and move.tau_gain > 0)


@inlined
def _next_stage(
    state: State, stage: int, best: int, unwanted: bool, bar: float
) -> tuple[int, float]:
    """Where to look next, given the best move so far; and the new bar.

    A translocation that is `unwanted` must be the best anywhere, since one leads to more.
    """
    move, step = state.moves[max(best, 0)], _SINKING * _WINDOW / max(len(state.broken), 1)
    if best != NONE and (_is_free(move) or stage >= _ESCAPING):
        is_doubtful = stage == _NEARBY and unwanted and move.kind == TRANSLOCATION
        return _EVERYWHERE if is_doubtful else _DECIDED, bar
    if stage != _NEARBY or len(state.broken) <= _MANY or bar < _LOWEST_BAR:
        return stage + 1, bar + _SINKING * (bar < _LOWEST_BAR)
    if best != NONE and move.priority + move.gain / 2 - KIND_WEIGHTS[move.kind] >= bar:
        return _DECIDED, bar + step
    return _NEARBY, bar - step


@kernel
def roll_out(state: State, policy: Policy, limit: int, stream: Stream) -> Pass:
    """Make moves until the source is reached, or cannot be within the weight `limit`."""
    log, log_lengths = [0 for _ in range(0)], [0 for _ in range(0)]
    kinds, codes = [0 for _ in range(0)], [0 for _ in range(0)]
    layout, tally, moves, contents = state.layout, state.tally[0], state.moves, state.contents
    arcs, made = np.empty(4 * len(layout.tokens) + 64, ARC), np.zeros(len(KIND_WEIGHTS), np.int64)
    bench = _Bench(np.empty(_FINALISTS, _FINALIST), arcs, np.empty(len(state.ends), np.int64), made)
    replayed, bar, tally.work = 0, _FIRST_BAR, 0
    while True:
        best = 0
        if replayed < len(policy.opening):
            replayed = read_back(policy.opening, replayed, moves[best], contents)
        else:
            state, best = analysed(state, layout), NONE
            if tally.tau == 0 or tally.bound > 2 * limit + _CREDIT or limit <= 0:
                break
            arc_count = list_arcs(state, arcs)
            tally.work += len(layout.tokens) + len(state.blocks)
            unwanted = made[TRANSLOCATION] >= policy.quotas[TRANSLOCATION]
            stage = _NEARBY if len(state.broken) > 2 * _WINDOW else _EVERYWHERE
            while stage != _DECIDED:
                first, stop = _window(state, stage, stream)
                part = focused(state, first, stop)
                if stage in (_ESCAPING, _ANY_CUT):
                    _list_escapes(part, stage == _ANY_CUT, stream)
                else:
                    tally.listed = tally.contents_used = 0
                    list_moves(part, NARROW_REACH)
                    list_echoes(part)
                    list_trails(part, bench.openings, stream)
                    list_copied_runs(part)
                best = _best_finalist(
                    state, bench, _shortlist(state, policy, bench, stream), arc_count
                )
                stage, bar = _next_stage(state, stage, best, unwanted, bar)
            if best == NONE:
                break
            if moves[best].kind == TRANSLOCATION and moves[best].reason != ESCAPE:
                best = _best_translocation(state, bench, best, arc_count)
            write_down(log, moves[best], contents)
            log_lengths.append(len(log))
            kinds.append(moves[best].kind)
            codes.append(code_of(state.gaps, moves[best]))
        made[moves[best].kind] += 1
        limit -= KIND_WEIGHTS[moves[best].kind]
        layout = moved(layout, moves[best], contents)
    return Pass(log, log_lengths, kinds, codes, tally.tau == 0, tally.work)
