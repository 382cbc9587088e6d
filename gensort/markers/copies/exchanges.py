"""Improving a matching: two stretches of one genome that read alike exchange their partners.

Longest segments first can leave the pieces of a long repeat on different copies. No single gene can
mend that, since moving it breaks its segment, so a whole stretch is moved and then judged.
"""

from typing import NamedTuple

import numpy as np

from gensort.arrays.adjacency_graph import CYCLE, SECOND_SIDE, add_path, component, quarters_saved
from gensort.arrays.compiled import Ints, Longs, inlined, inner, subroutine
from gensort.arrays.numbering import ABSENT, CONTIG_END, TELOMERE, Numbered, connect, mates
from gensort.markers.copies.row import UNMATCHED, Row, as_markers

# How many other copies a gene is tried with, and how many steps the search may take in all.
_RIVALS = 8
_STEPS_A_GENE = 100
_STEPS_AT_LEAST = 100_000


class _Graph(NamedTuple):
    """The adjacency graph of the matching, summed so that a local change is quick to judge."""

    first: Ints  # the two rows of mates
    second: Ints
    marker: Ints  # by place: the signed marker that is read there
    sums: Longs  # as `add_path` keeps them
    seen: Longs  # by extremity: the last visit that came by
    steps: Longs  # one number: the steps of all walks so far, which also names each visit


@subroutine
def exchange_partners(
    row: Row, first: Numbered, second: Numbered, partner: Ints, families: int
) -> None:
    """Make exchanges that lower the DCJ-indel distance, until none does or the steps run out."""
    graph, next_copy = _new_graph(row, first, second, partner), _rings_of_copies(row, families)
    most_steps = _STEPS_AT_LEAST + _STEPS_A_GENE * len(row.origin)
    before = quarters_saved(graph.sums) - 1
    while quarters_saved(graph.sums) > before:
        before = quarters_saved(graph.sums)
        for place in range(len(row.twin)):
            rival = next_copy[place]
            if rival == place or not _starts_a_segment(graph, place):
                continue
            for _ in range(_RIVALS):
                if rival == place or graph.steps[0] > most_steps:
                    break
                _exchange_best_stretch(row, graph, place, rival)
                rival = next_copy[rival]
    holder = np.full(len(graph.first) // 2, UNMATCHED, np.int32)
    for gene in range(row.split, len(row.origin)):
        holder[graph.marker[2 * gene] >> 1] = row.origin[gene]
    for gene in range(row.split):
        partner[row.origin[gene]] = holder[graph.marker[2 * gene] >> 1]


@subroutine
def _new_graph(row: Row, first: Numbered, second: Numbered, partner: Ints) -> _Graph:
    # Numba would compile the callee a second time for a literal True.
    ours, theirs, markers = as_markers(first, second, partner, np.bool_(True))  # type: ignore[arg-type]
    marker, sums = np.empty(len(row.twin), np.int32), np.zeros(3, np.int64)
    seen, steps = np.zeros(2 * markers, np.int64), np.ones(1, np.int64)
    graph = _Graph(mates(ours, markers), mates(theirs, markers), marker, sums, seen, steps)
    for place in range(len(marker)):
        genes = ours.genes if place < 2 * row.split else theirs.genes
        marker[place] = genes[row.origin[place >> 1]] ^ (place & 1)
        steps[0] += _tally(graph, marker[place], 1, 1)
    # No exchange reaches an unshared family at a telomere, but it counts toward a surplus.
    for extremity in range(2 * markers):
        if max(graph.first[extremity], graph.second[extremity]) == TELOMERE:
            _tally(graph, extremity, 1, 1)
    return graph


@subroutine
def _rings_of_copies(row: Row, families: int) -> Longs:
    """For each place the next one in its genome that reads the same gene, round in a ring."""
    next_copy = np.empty(len(row.twin), np.int64)
    latest = np.full((2, 2 * families), UNMATCHED, np.int32)
    for place in range(len(row.twin)):
        side, symbol = int(place >= 2 * row.split), row.symbol[place]
        previous, next_copy[place] = latest[side, symbol], place
        if previous != UNMATCHED:
            next_copy[place], next_copy[previous] = next_copy[previous], place
        latest[side, symbol] = place
    return next_copy


@inner
def _tally(graph: _Graph, extremity: int, times: int, visit: int) -> int:
    """Add an extremity's component to the sums, once a visit. Returns the steps that it took."""
    if graph.seen[extremity] == visit:
        return 0
    one, other, steps = component(graph.first, graph.second, extremity, graph.seen, visit)
    if one >= 0:
        graph.sums[0] += times * CYCLE
    elif one == other:
        add_path(graph.sums, one, other, times)
    else:
        add_path(graph.sums, _finished(one), _finished(other), times)
    return steps


@inlined
def _finished(end: int) -> int:
    """A contig's end that no path leads to another of its genome will be left as a telomere."""
    return end + TELOMERE - CONTIG_END if end in (CONTIG_END, CONTIG_END + SECOND_SIDE) else end


@inlined
def _starts_a_segment(graph: _Graph, place: int) -> bool:
    """Whether a place is matched, and what lies behind it is not what lies behind its partner."""
    ours, theirs = graph.first[graph.marker[place]], graph.second[graph.marker[place]]
    return bool(ours != theirs and min(ours, theirs) != ABSENT)


@inner
def _exchange_best_stretch(row: Row, graph: _Graph, place: int, rival: int) -> None:
    """Exchange gene after gene while both read alike, then go back to where the most was saved."""
    own = graph.first if place < 2 * row.split else graph.second
    most, kept, length = quarters_saved(graph.sums), 0, 0
    here, there = place, rival
    while True:
        _exchange(graph, own, here, there)
        length += 1
        if quarters_saved(graph.sums) > most:
            most, kept = quarters_saved(graph.sums), length
        ours, theirs = row.following[here], row.following[there]
        if ours < 0 or theirs < 0 or row.symbol[ours] != row.symbol[theirs]:
            break
        # The two stretches must not overlap: as tandem copies, or head on.
        if ours in (place, rival, there ^ 1) or theirs in (place, rival):
            break
        here, there = ours, theirs
    for _ in range(length - kept):
        _exchange(graph, own, here, there)
        here, there = row.following[here ^ 1] ^ 1, row.following[there ^ 1] ^ 1


@inlined
def _exchange(graph: _Graph, own: Ints, here: int, there: int) -> None:
    """Let two copies in the genome `own` exchange markers, and so partners."""
    one, other = graph.marker[here], graph.marker[there]
    for times in (-1, 1):
        visit = graph.steps[0]
        for end in range(4):
            graph.steps[0] += _tally(graph, (one if end < 2 else other) ^ (end & 1), times, visit)
        for end in range(2 if times < 0 else 0):
            graph.marker[here ^ end], graph.marker[there ^ end] = other ^ end, one ^ end
            ours, theirs = own[one ^ end], own[other ^ end]
            if ours != other ^ end:
                connect(own, one ^ end, theirs)
                connect(own, other ^ end, ours)
