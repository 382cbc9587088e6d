"""Improving a matching: two stretches of one genome that read alike exchange their partners.

Longest segments first can leave the pieces of a long repeat on different copies. No single gene can
mend that, since moving it breaks its segment, so a whole stretch is moved and then judged.
"""

import numpy as np

from gensort.arrays.compiled import Longs, inlined, inner, subroutine
from gensort.arrays.numbering import Numbered
from gensort.markers.copies.components import Components, cost, count_components, tally
from gensort.markers.copies.row import UNMATCHED, Row

# How many other copies a gene is tried with, and how many steps the search may take in all.
_RIVALS = 8
_STEPS_A_GENE = 100
_STEPS_AT_LEAST = 100_000


@subroutine
def exchange_partners(row: Row, first: Numbered, second: Numbered, families: int) -> None:
    """Make exchanges that lower the DCJ-indel distance, until none does or the steps run out."""
    graph, next_copy = count_components(row, first, second), _rings_of_copies(row, families)
    most_steps = _STEPS_AT_LEAST + _STEPS_A_GENE * len(row.origin)
    before = cost(graph) + 1
    while cost(graph) < before:
        before = cost(graph)
        for place in range(len(row.twin)):
            rival = next_copy[place]
            if rival == place or not _starts_a_segment(graph, place):
                continue
            for _ in range(_RIVALS):
                if rival == place or graph.steps[0] > most_steps:
                    break
                _exchange_best_stretch(row, graph, place, rival)
                rival = next_copy[rival]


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


@inlined
def _starts_a_segment(graph: Components, place: int) -> bool:
    """Whether a place is matched, and what lies behind it is not what lies behind its twin."""
    if graph.twin[place] == UNMATCHED:
        return False
    back, twin_back = place ^ 1, graph.twin[place ^ 1]
    if graph.before_unshared[back] or graph.before_unshared[twin_back]:
        return True
    ours, theirs = graph.following[back], graph.following[twin_back]
    return bool(ours != theirs if ours < 0 or theirs < 0 else graph.twin[ours] != theirs)


@inner
def _exchange_best_stretch(row: Row, graph: Components, place: int, rival: int) -> None:
    """Exchange gene after gene while both read alike, then go back to where the cost was least."""
    least, kept, length = cost(graph), 0, 0
    here, there = place, rival
    while True:
        _exchange(graph, here, there)
        length += 1
        if cost(graph) < least:
            least, kept = cost(graph), length
        ours, theirs = row.following[here], row.following[there]
        if ours < 0 or theirs < 0 or row.symbol[ours] != row.symbol[theirs]:
            break
        # The two stretches must not overlap: as tandem copies, or head on.
        if ours in (place, rival, there ^ 1) or theirs in (place, rival):
            break
        here, there = ours, theirs
    for _ in range(length - kept):
        _exchange(graph, here, there)
        here, there = row.following[here ^ 1] ^ 1, row.following[there ^ 1] ^ 1


@inlined
def _exchange(graph: Components, here: int, there: int) -> None:
    """Let two copies exchange partners. The steps so far rise, and so can name each visit."""
    for change in (-1, 1):
        visit = graph.steps[0]
        for end in range(4):
            tally(graph, (here if end < 2 else there) ^ (end & 1), change, visit)
        if change < 0:
            ours, theirs = graph.twin[here], graph.twin[there]
            _link(graph, here, theirs)
            _link(graph, there, ours)


@inlined
def _link(graph: Components, place: int, twin: int) -> None:
    graph.twin[place] = graph.twin[place ^ 1] = twin
    if twin != UNMATCHED:
        graph.twin[place ^ 1] = twin ^ 1
        graph.twin[twin], graph.twin[twin ^ 1] = place, place ^ 1
