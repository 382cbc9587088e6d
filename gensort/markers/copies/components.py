"""The adjacency graph of a matching, counted so that a local change is quick to judge.

Here a place stands for the extremity by which its gene is left. As in the DCJ-indel distance, a
path ends at a telomere or at an unmatched gene, of either genome.
"""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Flags, Ints, Longs, inlined, inner, subroutine
from gensort.arrays.numbering import CONTIG_END, Numbered
from gensort.markers.copies.row import UNMATCHED, Row

# The kinds of end in the first genome. The next number is the same kind in the second.
_TELOMERE, _INDEL, _CONTIG_END = 0, 2, 4
_CYCLE = 6


class Components(NamedTuple):
    following: Ints  # the row's
    twin: Ints  # the row's
    before_unshared: Flags  # by place: whether a family that the other genome lacks comes next
    counts: Longs  # by their two ends, the smaller first
    seen: Longs  # by place: the last visit that came by
    steps: Longs  # one number: the steps of all walks so far
    split: int  # the first place of the second genome


@subroutine
def count_components(row: Row, first: Numbered, second: Numbered) -> Components:
    places = len(row.twin)
    graph = Components(
        row.following,
        row.twin,
        np.zeros(places, np.bool_),
        np.zeros((_CYCLE + 1, _CYCLE + 1), np.int64),
        np.zeros(places, np.int64),
        np.ones(1, np.int64),
        2 * row.split,
    )
    for side, genome in enumerate((first, second)):
        _mark_unshared(graph, row, genome, side)
    visit = graph.steps[0]
    for place in range(places):
        tally(graph, place, 1, visit)
    return graph


@inner
def _mark_unshared(graph: Components, row: Row, genome: Numbered, side: int) -> None:
    origin = row.origin
    gene, stop = (row.split, len(origin)) if side else (0, row.split)
    for chromosome in range(len(genome.circular)):
        opening, expected = gene, genome.starts[chromosome]
        while gene < stop and origin[gene] < genome.starts[chromosome + 1]:
            graph.before_unshared[2 * gene + 1] = origin[gene] != expected
            if gene > opening:
                graph.before_unshared[2 * gene - 2] = origin[gene] != expected
            expected, gene = origin[gene] + 1, gene + 1
        leading = gene == opening or graph.before_unshared[2 * opening + 1]
        trailing = expected != genome.starts[chromosome + 1]
        if genome.circular[chromosome]:
            leading = trailing = leading or trailing
        elif not genome.contig[chromosome]:
            graph.counts[_TELOMERE + side, _INDEL + side] += int(leading) + int(trailing)
        if gene > opening:
            graph.before_unshared[2 * opening + 1] = leading
            graph.before_unshared[2 * gene - 2] = trailing


@inlined
def _walk(graph: Components, start: int, visit: int) -> int:
    """Leave a place by its adjacency and go on. Return the kind of end that is reached."""
    place = start
    while True:
        graph.seen[place] = visit
        graph.steps[0] += 1
        side, following = int(place >= graph.split), graph.following[place]
        if graph.before_unshared[place]:
            return _INDEL + side
        if following < 0:
            return (_CONTIG_END if following == CONTIG_END else _TELOMERE) + side
        graph.seen[following ^ 1] = visit
        place = graph.twin[following ^ 1]
        if place == UNMATCHED:
            return _INDEL + side
        if place == start:
            return _CYCLE


@inlined
def tally(graph: Components, place: int, change: int, visit: int) -> None:
    """Add `change` to the count of a place's component, once a visit."""
    if graph.seen[place] == visit:
        return
    end = other = _walk(graph, place, visit)
    if graph.twin[place] == UNMATCHED:
        other = _INDEL + int(place >= graph.split)
    elif end != _CYCLE:
        other = _walk(graph, graph.twin[place], visit)
    if end >= _CONTIG_END and end == other:
        # Two contig ends of one genome will be joined, and so close a cycle.
        end = other = _CYCLE
    else:
        end, other = end % _CONTIG_END, other % _CONTIG_END
    graph.counts[min(end, other), max(end, other)] += change


@inlined
def cost(graph: Components) -> int:
    """Twice the DCJ-indel distance, but for a constant and for circles with no matched gene."""
    counts = graph.counts
    return int(
        counts[_INDEL, _INDEL + 1]
        + max(counts[_TELOMERE, _INDEL], counts[_TELOMERE + 1, _INDEL])
        + max(counts[_TELOMERE, _INDEL + 1], counts[_TELOMERE + 1, _INDEL + 1])
        - counts[_TELOMERE, _TELOMERE + 1]
        - 2 * counts[_CYCLE, _CYCLE]
    )
