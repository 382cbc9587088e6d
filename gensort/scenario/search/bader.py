"""Bader's greedy search (BMC Bioinformatics 11, Suppl 1: S27, 2010), and its fallback."""

import numpy as np

from gensort.arrays.compiled import Longs, inner, kernel
from gensort.arrays.numbering import Numbered
from gensort.scenario.moves import candidates
from gensort.scenario.moves.losses import list_closing_runs, list_missing_runs
from gensort.scenario.moves.repeats import list_repeats
from gensort.scenario.moves.score import bound_gain
from gensort.scenario.pair.graph import with_graph
from gensort.scenario.pair.kinds import CHANGE_CONTENT, DELETION, WEIGHT_OF
from gensort.scenario.pair.log import Log, logged, new_log
from gensort.scenario.pair.state import State, new_state
from gensort.scenario.pair.tokens import NONE, Records, moved


@inner
def list_moves(state: State, reach: int) -> None:
    """The moves that may lower the bound, and the four kinds that lower τ alone."""
    candidates.list_adjacencies(state, False)
    candidates.list_bridges(state, reach)
    candidates.list_loops(state, reach)
    candidates.list_telomeres(state, 2 * reach)
    list_repeats(state)
    list_closing_runs(state)
    list_missing_runs(state)


@inner
def _best_listed(state: State, by_tau: bool, best: int, first: int) -> int:
    """The move with the greatest positive score (Δbound, Δτ), and of those the lightest.

    With `by_tau`, the moves that lower τ are the ones that count, whatever they do to the bound.
    `best` is the best of the moves before the `first` one.
    """
    best_score = (-len(state.ends) if by_tau else 0, 0, 0)
    if best != NONE:
        move = state.moves[best]
        best_score = (move.gain, move.tau_gain, -WEIGHT_OF[move.kind])
    for index in range(first, state.tally[0].listed):
        move = state.moves[index]
        weight = WEIGHT_OF[move.kind]
        if (2 * weight, move.tau_gain, -weight) > best_score and (move.tau_gain > 0 or not by_tau):
            move.gain = bound_gain(state, move)
            if (move.gain, move.tau_gain, -weight) > best_score:
                best, best_score = index, (move.gain, move.tau_gain, -weight)
    return best


@kernel
def _descend(state: State, log: Log, by_tau: bool, any_shape: bool) -> tuple[Numbered, Log]:
    """Make the best move for as long as there is one; return the genome reached and the log."""
    tally, genome, best = state.tally[0], state.genome, 0
    while best != NONE:
        state, best = with_graph(state, genome), NONE
        for shapes in range(1 + any_shape if tally.tau else 0):
            tally.any_shape = shapes
            list_moves(state, candidates.WIDE_REACH)
            candidates.list_spare_telomeres(state)
            best, listed = _best_listed(state, by_tau, NONE, 0), tally.listed
            # A transposition with its third cut elsewhere is sought only if nothing else gains.
            if best == NONE or state.moves[best].gain <= 0:
                candidates.list_adjacencies(state, True)
                best = _best_listed(state, by_tau, best, listed)
            if best != NONE:
                move = state.moves[best]
                move.found_by = candidates.FALLBACK if by_tau else move.found_by
                log = logged(log, move, state.restored)
                genome = moved(genome, move, state.restored)
                break
    return genome, log


def _levelled(source: Records, copies: Longs) -> Longs:
    """The copies of ρ': each chromosome as often as its commonest block now occurs."""
    most = np.zeros_like(copies)
    np.maximum.at(most, source["first"], copies)
    return most.take(source["first"])


def sort_greedily(source: Records, target: Numbered, allowed: int) -> Log | None:
    """The log of moves from the target back to the source; None if `allowed` does not get there.

    The fallback levels the copies within each chromosome of the source, sorts into the genome ρ'
    that has those copies, and then goes from ρ' to the source. Each of its moves lowers τ.
    """
    state = new_state(source, target, True, allowed)
    genome, log = _descend(state, new_log(), False, False)
    # Circles can leave it stuck, and then it runs again with leave to open and close them.
    for any_shape in (False, True):
        if state.tally[0]["tau"]:
            levelled = _levelled(source, state.blocks["copies"])
            stages = (
                (levelled, allowed & 1 << DELETION),
                (levelled, allowed & ~CHANGE_CONTENT),
                (source["wanted"], allowed),
            )
            for wanted, kinds in stages:
                state.blocks["wanted"], state.tally["allowed"] = wanted, kinds
                genome, log = _descend(state._replace(genome=genome), log, True, any_shape)
    return None if state.tally[0]["tau"] else log
