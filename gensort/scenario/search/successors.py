"""Every genome one operation on from a very small one, with a bound on the way that remains.

A genome is a row of numbers: its genes, a mark after each chromosome, and padding.
"""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Longs, inner, kernel, subroutine
from gensort.scenario.moves.proposals import NO_JOINS, propose, set_site
from gensort.scenario.moves.rejoining import propose_cut, propose_pair, propose_triple
from gensort.scenario.pair import tokens as kinds
from gensort.scenario.pair.bounds import unite
from gensort.scenario.pair.graph import scramble
from gensort.scenario.pair.state import State, gap_at, surveyed
from gensort.scenario.pair.tokens import KIND_WEIGHTS, NONE, Layout, moved, size_of, token_at

LINE_END, CIRCLE_END, PADDING = -1, -2, -3
ROW = 24
# The columns that follow a successor's row.
PARENT, KIND, BOUND, LIKENESS, FINGERPRINT = range(ROW, ROW + 5)

# A move undoes an operation, so the move that does a fusion is the one that undoes a fission.
_DONE_BY = np.arange(len(KIND_WEIGHTS))
_DONE_BY[[kinds.FUSION, kinds.FISSION]] = kinds.FISSION, kinds.FUSION
_DONE_BY[[kinds.CIRCULARIZATION, kinds.LINEARIZATION]] = kinds.LINEARIZATION, kinds.CIRCULARIZATION
_NO_CUTS = (NONE, NONE, NONE)


class Aim(NamedTuple):
    """The target, and what may be done to reach it."""

    pairs: Longs  # each of its gaps, as two extremities; the last extremity is any chromosome end
    copies: Longs
    allowed: int
    any_shape: bool
    most_genes: int


@subroutine
def _layout(row: Longs) -> Layout:
    tokens, starts = np.empty(ROW, np.int64), np.zeros(ROW, np.int64)
    circular = np.empty(ROW, np.bool_)
    at = count = 0
    for entry in row[:ROW]:
        if entry >= 0:
            tokens[at] = entry
            at += 1
        elif entry != PADDING:
            circular[count], starts[count + 1] = entry == CIRCLE_END, at
            count += 1
    return Layout(tokens[:at], starts[: count + 1], circular[:count])


@inner
def _add(state: State, done: int, move_kind: int, host: int, start: int, length: int) -> None:
    """List a change of content. Its `reason` is the type of the operation that it does."""
    state.tally[0].reason = done
    propose(state, move_kind, _NO_CUTS, NO_JOINS, (host, start, length))


@inner
def _list_copies(state: State, host: int, start: int, length: int, budget: int) -> None:
    """The duplications of one segment."""
    layout, tally, at = state.layout, state.tally[0], state.tally[0].contents_used
    for k in range(length):
        state.contents[at + k] = token_at(layout, host, start + k)
        state.contents[at + 2 * length - 1 - k] = state.contents[at + k] ^ 1
    tally.contents_used += 2 * length
    _add(state, kinds.TANDEM_DUPLICATION, kinds.DELETION, host, start, 0)
    set_site(state.moves[tally.listed - 1], NONE, at, length)
    if length == size_of(layout, host):
        _add(state, kinds.CHROMOSOME_DUPLICATION, kinds.CHROMOSOME_DELETION, NONE, 0, 0)
        set_site(state.moves[tally.listed - 1], NONE, at, length)
        state.moves[tally.listed - 1].circular = layout.circular[host]
    for far in range(len(layout.circular) if budget >= 2 else 0):
        for offset in range(size_of(layout, far) + 1):
            for strand in (at, at + length):
                _add(state, kinds.TRANSPOSITION_DUPLICATION, kinds.DELETION, far, offset, 0)
                set_site(state.moves[tally.listed - 1], NONE, strand, length)


@inner
def _list_content_changes(state: State, aim: Aim, budget: int) -> None:
    layout = state.layout
    for host in range(len(layout.circular)):
        size = size_of(layout, host)
        if len(layout.circular) > 1:
            _add(state, kinds.CHROMOSOME_DELETION, kinds.CHROMOSOME_DUPLICATION, host, 0, size)
        for start in range(size):
            for length in range(1, 1 + size - (0 if layout.circular[host] else start)):
                if length < size:
                    _add(state, kinds.DELETION, kinds.TANDEM_DUPLICATION, host, start, length)
                if len(layout.tokens) + length <= aim.most_genes:
                    _list_copies(state, host, start, length, budget)


@inner
def _list_rearrangements(state: State, gaps: Longs, budget: int) -> None:
    layout, tally, count = state.layout, state.tally[0], 0
    for host in range(len(layout.circular)):
        for offset in range(size_of(layout, host) + 1 - layout.circular[host]):
            gaps[count] = gap_at(layout, host, offset)
            count += 1
    tally.reason = NONE
    for one in range(count):
        propose_cut(state, gaps[one])
        for two in range(one):
            for turned in (True, False):
                propose_pair(state, gaps[one], gaps[two], turned)
            for three in range(two if budget >= 2 else 0):
                propose_triple(state, gaps[one], gaps[two], gaps[three], 0)


@inner
def _fingerprint(layout: Layout) -> int:
    """The same for all ways to write a genome."""
    total = 0
    for host in range(len(layout.circular)):
        size, least = size_of(layout, host), 1 << 62
        for turn in range(size if layout.circular[host] else 1):
            forward = backward = int(layout.circular[host])
            for k in range(size):
                forward = scramble(forward * 64 + token_at(layout, host, turn + k))
                backward = scramble(
                    backward * 64 + (token_at(layout, host, turn + size - 1 - k) ^ 1)
                )
            least = min(least, forward, backward)
        total += least >> 6
    return total


@inner
def _describe(layout: Layout, aim: Aim, parent: Longs, held: Longs, row: Longs) -> None:
    """Write a genome's row and bound. An operation merges no more components than it weighs."""
    cap = 2 * len(aim.copies)
    for vertex in range(cap + 1):
        parent[vertex], held[vertex] = vertex, 0
    at = 0
    for host in range(len(layout.circular)):
        circular = layout.circular[host]
        last = token_at(layout, host, -1) ^ 1 if circular else cap
        for offset in range(size_of(layout, host)):
            row[at] = token = token_at(layout, host, offset)
            unite(parent, last, token)
            held[token >> 1] += 1
            last, at = token ^ 1, at + 1
        unite(parent, last, last if circular else cap)
        row[at] = CIRCLE_END if circular else LINE_END
        at += 1
    for rest in range(at, ROW):
        row[rest] = PADDING
    merges = surplus = deficit = 0
    for pair in range(0, len(aim.pairs), 2):
        merges += unite(parent, aim.pairs[pair], aim.pairs[pair + 1])
    for family in range(len(aim.copies)):
        surplus += max(held[family] - aim.copies[family], 0)
        deficit += max(aim.copies[family] - held[family], 0)
        merges += ROW if aim.copies[family] and not held[family] else 0
    row[BOUND] = max(merges, (surplus > 0) + (deficit > 0))
    row[LIKENESS] = -(4 * merges + 2 * deficit + min(surplus, 3))


@kernel
def successors(state: State, rows: Longs, aim: Aim, budget: int) -> Longs:
    """The successors of these genomes that might reach the target within the weight `budget`."""
    found = np.empty((64 * len(rows) + 4096, FINGERPRINT + 1), np.int64)
    parent, held = np.empty(4 * ROW, np.int64), np.empty(4 * ROW, np.int64)
    count = 0
    for index in range(len(rows)):
        state = surveyed(state, _layout(rows[index]))
        tally = state.tally[0]
        tally.any_shape, tally.circles_missing, tally.lines_missing = aim.any_shape, 0, 0
        _list_content_changes(state, aim, budget)
        _list_rearrangements(state, parent, budget)
        for move in state.moves[: tally.listed]:
            kind = _DONE_BY[move.kind] if move.reason == NONE else move.reason
            after = moved(state.layout, move, state.contents)
            fits = len(after.tokens) + len(after.circular) <= ROW and count < len(found)
            if fits and aim.allowed >> kind & 1:
                row = found[count]
                _describe(after, aim, parent, held, row)
                if KIND_WEIGHTS[kind] + row[BOUND] <= budget:
                    row[PARENT], row[KIND], row[FINGERPRINT] = index, kind, _fingerprint(after)
                    count += 1
    return found[:count]


@kernel
def fingerprint(row: Longs) -> int:
    return _fingerprint(_layout(row))
