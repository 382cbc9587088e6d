"""One randomised greedy pass from the target to the source, under a policy."""

import numpy as np

from gensort.arrays.compiled import inlined, inner, kernel, subroutine
from gensort.arrays.randomness import Stream, below
from gensort.scenario.moves import candidates
from gensort.scenario.moves.compound_losses import list_chained_runs, list_copied_runs
from gensort.scenario.moves.lookahead import ARC, list_arcs
from gensort.scenario.moves.rejoining import propose_pair
from gensort.scenario.pair.graph import with_graph
from gensort.scenario.pair.kinds import TRANSLOCATION, WEIGHT_OF
from gensort.scenario.pair.log import Log, logged, new_log
from gensort.scenario.pair.state import State, gap_at, windowed
from gensort.scenario.pair.tokens import NONE, moved, size_of
from gensort.scenario.search import choice
from gensort.scenario.search.bader import list_moves
from gensort.scenario.search.policy import Policy, code_of, halves_transposition

# Each step widens its search until it has a move that wastes nothing.
_NEARBY, _EVERYWHERE, _ESCAPING, _ANY_SHAPE, _ANY_CUT, _DECIDED = range(6)
_WINDOW = 40  # broken gaps
# With more broken gaps than this, a window's best move need only reach a bar. The bar sinks by
# `_SINKING` for each search's worth of windows that fail, and rises again with each that succeeds.
_MANY, _FIRST_BAR, _LOWEST_BAR, _SINKING = 500, 0.0, -2.0, 0.3
# The estimate is no bound, so a pass gets this many half steps of credit against its limit.
_CREDIT = 2
_WORK_OF_A_MOVE = 3


@inner
def _list_escapes(state: State, anywhere: bool, stream: Stream) -> None:
    """Moves that gain nothing themselves, such as those that cut or merge hurdles."""
    genome, broken = state.genome, state.broken
    candidates.list_adjacencies(state, True)
    state.tally[0].found_by = candidates.ESCAPE
    for gap in broken:
        chromosome = below(stream, len(genome.circular))
        gaps_there = size_of(genome, chromosome) + 1
        any_gap = gap_at(genome, chromosome, below(stream, gaps_there)) if anywhere else NONE
        # A stray copy can go only once it has joined another chromosome.
        following = (state.gaps[gap].chromosome + 1) % len(genome.circular)
        far_end = gap_at(genome, following, 0) if anywhere else NONE
        any_broken = broken[below(stream, len(broken))]
        for other in (state.gaps[gap].next_in_class, any_broken, any_gap, far_end):
            for turned in (True, False):
                if other not in (NONE, gap):
                    propose_pair(state, gap, other, turned)


@subroutine
def _list_for_stage(state: State, stage: int, scratch: choice.Scratch, stream: Stream) -> None:
    """List the moves that a stage looks at. Escapes are added to those of the stage before."""
    tally, first, stop = state.tally[0], 0, len(state.broken)
    tally.window_start, tally.window_stop, tally.any_shape = 0, len(state.gaps), stage >= _ANY_SHAPE
    if stage == _NEARBY:
        first = min(max(below(stream, stop + _WINDOW) - _WINDOW, 0), stop - _WINDOW)
        stop = first + _WINDOW
        tally.window_start, tally.window_stop = state.broken[first], state.broken[stop - 1] + 1
    window = windowed(state, first, stop)
    if stage in (_ESCAPING, _ANY_CUT):
        _list_escapes(window, stage == _ANY_CUT, stream)
    else:
        tally.listed = tally.restored_count = 0
        list_moves(window, candidates.NARROW_REACH)
        candidates.list_twin_adjacencies(window)
        list_chained_runs(window, scratch.openings, stream)
        list_copied_runs(window)
    tally.work += _WORK_OF_A_MOVE * tally.listed


@inlined
def _next_stage(
    state: State, stage: int, best: int, unwanted: bool, bar: float
) -> tuple[int, float]:
    """Where to look next, given the best move so far; and the new bar.

    A translocation that is `unwanted` must be the best anywhere, since one leads to more.
    So must half of a transposition.
    """
    move, step = state.moves[max(best, 0)], _SINKING * _WINDOW / max(len(state.broken), 1)
    is_free = best != NONE and move.gain >= 2 * WEIGHT_OF[move.kind] and move.tau_gain > 0
    if is_free or (best != NONE and stage >= _ESCAPING):
        is_doubtful = unwanted and move.kind == TRANSLOCATION
        is_doubtful |= len(state.broken) <= _MANY and halves_transposition(state, move)
        return _EVERYWHERE if is_doubtful and stage == _NEARBY else _DECIDED, bar
    if stage != _NEARBY or len(state.broken) <= _MANY or bar < _LOWEST_BAR:
        return stage + 1, bar + _SINKING * (bar < _LOWEST_BAR)
    if best != NONE and move.priority + move.gain / 2 - WEIGHT_OF[move.kind] >= bar:
        return _DECIDED, bar + step
    return _NEARBY, bar - step


@subroutine
def _next_move(
    state: State, policy: Policy, scratch: choice.Scratch, bar: float, stream: Stream
) -> tuple[int, float]:
    """The index of the move to make, or NONE; and the new bar."""
    list_arcs(state, scratch.arcs)
    unwanted = scratch.made[TRANSLOCATION] >= policy.quotas[TRANSLOCATION]
    best, stage = NONE, _NEARBY if len(state.broken) > 2 * _WINDOW else _EVERYWHERE
    while stage != _DECIDED:
        _list_for_stage(state, stage, scratch, stream)
        best = choice.best_listed(state, policy, scratch, stream)
        stage, bar = _next_stage(state, stage, best, unwanted, bar)
    move = state.moves[max(best, 0)]
    if best != NONE and move.kind == TRANSLOCATION and move.found_by != candidates.ESCAPE:
        best = choice.best_translocation(state, policy, scratch.arcs, best)
    return best, bar


@kernel
def roll_out(state: State, policy: Policy, limit: int, stream: Stream) -> tuple[Log, bool, int]:
    """Make moves until the source is reached, or cannot be within the weight `limit`.

    Return the log, whether it arrives, and the work: tokens visited, and more for each move listed.
    """
    genome, tally, log, bar = state.genome, state.tally[0], new_log(), _FIRST_BAR
    finalists, made = np.empty(choice.FINALISTS, choice.FINALIST), np.zeros_like(policy.quotas)
    arcs, openings = np.empty(4 * len(genome.genes) + 64, ARC), np.empty(len(state.ends), np.int64)
    scratch, tally.work = choice.Scratch(finalists, arcs, openings, made), 0
    while True:
        if log.length < policy.opening.length:
            move, restored = policy.opening.moves[log.length], policy.opening.restored
        else:
            state = with_graph(state, genome)
            if tally.tau == 0 or tally.bound > 2 * limit + _CREDIT or limit <= 0:
                break
            tally.work += len(genome.genes) + len(state.blocks)
            best, bar = _next_move(state, policy, scratch, bar, stream)
            if best == NONE:
                break
            move, restored = state.moves[best], state.restored
            move.code = code_of(state.gaps, move)
        made[move.kind] += 1
        limit -= WEIGHT_OF[move.kind]
        genome, log = moved(genome, move, restored), logged(log, move, restored)
    return log, tally.tau == 0, tally.work
