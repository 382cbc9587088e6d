"""Bader's greedy search (BMC Bioinformatics 11, Suppl 1: S27, 2010), and its fallback."""

import numpy as np

from gensort.arrays.compiled import Longs, inner, kernel
from gensort.scenario.moves.candidates import (
    FALLBACK,
    WIDE_REACH,
    list_adjacencies,
    list_bridges,
    list_loops,
    list_telomeres,
)
from gensort.scenario.moves.losses import list_closing_runs, list_missing_runs
from gensort.scenario.moves.repeats import list_repeats
from gensort.scenario.moves.score import bound_gain
from gensort.scenario.pair.graph import analysed
from gensort.scenario.pair.state import State, new_state
from gensort.scenario.pair.tokens import (
    CHROMOSOME_DELETION,
    CHROMOSOME_DUPLICATION,
    DELETION,
    KIND_WEIGHTS,
    NONE,
    TANDEM_DUPLICATION,
    TRANSPOSITION_DUPLICATION,
    Layout,
    Records,
    moved,
    write_down,
)

_CHANGES_CONTENT = sum(
    1 << kind
    for kind in (
        TANDEM_DUPLICATION,
        TRANSPOSITION_DUPLICATION,
        DELETION,
        CHROMOSOME_DUPLICATION,
        CHROMOSOME_DELETION,
    )
)


@inner
def list_moves(state: State, reach: int) -> None:
    """The moves that may lower the bound, and the four kinds that lower τ alone."""
    list_adjacencies(state, False)
    list_bridges(state, reach)
    list_loops(state, reach)
    list_telomeres(state, 2 * reach)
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
        best_score = (move.gain, move.tau_gain, -KIND_WEIGHTS[move.kind])
    for index in range(first, state.tally[0].listed):
        move = state.moves[index]
        weight = KIND_WEIGHTS[move.kind]
        if (2 * weight, move.tau_gain, -weight) > best_score and (move.tau_gain > 0 or not by_tau):
            move.gain = bound_gain(state, move)
            if (move.gain, move.tau_gain, -weight) > best_score:
                best, best_score = index, (move.gain, move.tau_gain, -weight)
    return best


@kernel
def _descend(state: State, by_tau: bool, any_shape: bool) -> tuple[Layout, list[int]]:
    """Make the best move for as long as there is one; return the layout reached and the log."""
    log = [0 for _ in range(0)]
    tally, layout, best = state.tally[0], state.layout, 0
    while best != NONE:
        state, best = analysed(state, layout), NONE
        for shapes in range(1 + any_shape if tally.tau else 0):
            tally.any_shape = shapes
            list_moves(state, WIDE_REACH)
            best, listed = _best_listed(state, by_tau, NONE, 0), tally.listed
            # A transposition with its third cut elsewhere is sought only if nothing else gains.
            if best == NONE or state.moves[best].gain <= 0:
                list_adjacencies(state, True)
                best = _best_listed(state, by_tau, best, listed)
            if best != NONE:
                move = state.moves[best]
                move.reason = FALLBACK if by_tau else move.reason
                write_down(log, move, state.contents)
                layout = moved(layout, move, state.contents)
                break
    return layout, log


def _levelled(source: Records, copies: Longs) -> Longs:
    """The copies of ρ': each chromosome as often as its commonest block now occurs."""
    most = np.zeros_like(copies)
    np.maximum.at(most, source["first"], copies)
    return most.take(source["first"])


def sort_greedily(source: Records, target: Layout, allowed: int) -> list[int] | None:
    """The log of moves from the target back to the source; None if `allowed` does not get there.

    The fallback levels the copies within each chromosome of the source, sorts into the genome ρ'
    that has those copies, and then goes from ρ' to the source. Each of its moves lowers τ.
    """
    state = new_state(source, target, True, allowed)
    layout, log = _descend(state, False, False)
    # Circles can leave it stuck, and then it runs again with leave to open and close them.
    for any_shape in (False, True):
        if state.tally[0]["tau"]:
            levelled = _levelled(source, state.blocks["copies"])
            stages = (
                (levelled, allowed & 1 << DELETION),
                (levelled, allowed & ~_CHANGES_CONTENT),
                (source["wanted"], allowed),
            )
            for wanted, kinds in stages:
                state.blocks["wanted"], state.tally["allowed"] = wanted, kinds
                layout, moves = _descend(state._replace(layout=layout), True, any_shape)
                log += moves
    return None if state.tally[0]["tau"] else log
