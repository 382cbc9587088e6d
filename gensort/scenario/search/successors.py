"""Every genome that one operation makes of a very small one."""

import numpy as np

from gensort.arrays.compiled import Longs, inner, kernel
from gensort.scenario.moves.proposals import NO_JOINS, Cuts, propose, set_site
from gensort.scenario.moves.rejoining import propose_cut, propose_pair, propose_triple
from gensort.scenario.pair import kinds
from gensort.scenario.pair.state import State, gap_at, with_gaps
from gensort.scenario.pair.tokens import NONE, moved, size_of, token_at
from gensort.scenario.search import rows

_MOST_GENES = 12


@inner
def _list_change(state: State, kind: int, segment: Cuts, copy: int, copied: int) -> None:
    """List a loss of `segment`, or a duplication that puts `copied` genes there from `copy` on."""
    move = propose(state, kind, (NONE, NONE, NONE), NO_JOINS, segment)
    move.action = kinds.INSERTION if copied else kinds.DELETION
    set_site(move, NONE, copy, copied)


@inner
def _list_copies(state: State, index: int, start: int, length: int, budget: int) -> None:
    """The duplications of one segment."""
    genome, tally, at = state.genome, state.tally[0], state.tally[0].restored_count
    for k in range(length):
        state.restored[at + k] = token_at(genome, index, start + k)
        state.restored[at + 2 * length - 1 - k] = state.restored[at + k] ^ 1
    tally.restored_count += 2 * length
    _list_change(state, kinds.TANDEM_DUPLICATION, (index, start, 0), at, length)
    if length == size_of(genome, index):
        _list_change(state, kinds.CHROMOSOME_DUPLICATION, (len(genome.circular), 0, 0), at, length)
        state.moves[tally.listed - 1].circular = genome.circular[index]
    for far in range(len(genome.circular) if budget >= 2 else 0):
        for site in range(size_of(genome, far) + 1):
            for copy in (at, at + length):
                _list_change(state, kinds.TRANSPOSITION_DUPLICATION, (far, site, 0), copy, length)


@inner
def _list_content_changes(state: State, budget: int) -> None:
    genome = state.genome
    for index in range(len(genome.circular)):
        size = size_of(genome, index)
        if len(genome.circular) > 1:
            _list_change(state, kinds.CHROMOSOME_DELETION, (index, 0, size), 0, 0)
        for start in range(size):
            for length in range(1, 1 + size - (0 if genome.circular[index] else start)):
                if length < size:
                    _list_change(state, kinds.DELETION, (index, start, length), 0, 0)
                if len(genome.genes) + length <= _MOST_GENES:
                    _list_copies(state, index, start, length, budget)


@inner
def _list_rearrangements(state: State, gaps: Longs, budget: int) -> None:
    genome, tally, count = state.genome, state.tally[0], 0
    for chromosome in range(len(genome.circular)):
        for offset in range(size_of(genome, chromosome) + 1 - genome.circular[chromosome]):
            gaps[count] = gap_at(genome, chromosome, offset)
            count += 1
    first = tally.listed
    for one in range(count):
        propose_cut(state, gaps[one])
        for two in range(one):
            for turned in (True, False):
                propose_pair(state, gaps[one], gaps[two], turned)
            for three in range(two if budget >= 2 else 0):
                propose_triple(state, gaps[one], gaps[two], gaps[three], 0)
    # Elsewhere a move's kind is what it undoes. This search runs forwards.
    for index in range(first, tally.listed):
        state.moves[index].kind = state.moves[index].action


@kernel
def successors(state: State, parents: Longs, aim: rows.Aim, budget: int) -> Longs:
    """The rows of the successors that might reach the target within the weight `budget`."""
    found, count = np.empty((64 * len(parents) + 4096, rows.FINGERPRINT + 1), np.int64), 0
    room, more_room = np.empty(4 * rows.ROW, np.int64), np.empty(4 * rows.ROW, np.int64)
    for index in range(len(parents)):
        state = with_gaps(state, rows.genome_in(parents[index]))
        tally = state.tally[0]
        tally.any_shape, tally.circles_missing, tally.lines_missing = aim.any_shape, 0, 0
        _list_content_changes(state, budget)
        _list_rearrangements(state, room, budget)
        for move in state.moves[: tally.listed]:
            after = moved(state.genome, move, state.restored)
            fits = len(after.genes) + len(after.circular) <= rows.ROW and count < len(found)
            if fits and aim.allowed >> move.kind & 1:
                row = found[count]
                rows.write_bound(after, aim, room, more_room, row)
                if kinds.WEIGHT_OF[move.kind] + row[rows.BOUND] <= budget:
                    row[rows.PARENT], row[rows.KIND] = index, move.kind
                    rows.write_genome(after, row)
                    count += 1
    return found[:count]
