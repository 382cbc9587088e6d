"""The Hannenhalli–Pevzner distance: the DCJ distance, plus the cost of unoriented components.

The gaps of the first genome, telomeres included, are laid out in a row. Gap p has two *slots*, 2p
and 2p + 1, for the extremities on its left and right. A cycle or path of the adjacency graph is a
set of gaps, and those that interleave form a component. A component needs no extra operation if it
crosses gaps in both directions, spans two chromosomes, or holds a path of even length.
"""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Floats, Ints, inlined, inner, kernel, subroutine
from gensort.arrays.numbering import TELOMERE
from gensort.distance.hurdles import GREY, UNCOLOURED, WHITE, cover_cost
from gensort.distance.pairs import CIRCULAR, LINEAR, GenomeSet, Pairs, Search, Values

# Beyond a telomere of the first genome; TELOMERE stands for one of the second.
_OUR_END = -2
_UNSEEN = -1
# A component has the highest kind among its cycles and paths.
_HARMLESS = GREY + 1


class _Gaps(NamedTuple):
    """All lines form group 0, and each circle is a group of its own."""

    extremity: Ints  # by slot; _OUR_END beyond a telomere
    slot: Ints  # by extremity, and then for _OUR_END and TELOMERE, which stand for themselves
    chromosome: Ints  # by gap
    group: Ints  # by gene
    group_starts: Ints  # by group: its first gap


class _Graph(NamedTuple):
    """A cycle, path or component is named by its first gap."""

    across: Ints  # by slot: the slot that the second genome joins it to, TELOMERE or _OUR_END
    owner: Ints  # by gap
    last: Ints  # by name: its last gap
    kind: Ints  # by name
    stack: Ints


def compare(genomes: GenomeSet, rows: Ints, columns: Ints, search: Search) -> Values:
    values = reversal_distances(genomes.pairs(rows, columns))
    # Two drafts can close into circles with different genes. Left as lines they have a distance.
    again = np.isnan(values) & genomes.is_draft[rows] & genomes.is_draft[columns]
    if again.any():
        as_lines = genomes.pairs(rows[again], columns[again], may_both_close=False)
        values[again] = reversal_distances(as_lines)
    return Values(values)


@subroutine
def _blank_gaps(genes: int) -> _Gaps:
    slot = np.empty(2 * genes + 2, np.int32)
    slot[_OUR_END], slot[TELOMERE] = _OUR_END, TELOMERE
    return _Gaps(
        np.empty(4 * genes, np.int32),
        slot,
        np.empty(2 * genes, np.int32),
        np.empty(genes, np.int32),
        np.empty(genes + 2, np.int32),
    )


@inlined
def _put_gap(row: _Gaps, gap: int, left: int, right: int, chromosome: int) -> None:
    row.extremity[2 * gap], row.extremity[2 * gap + 1] = left, right
    row.chromosome[gap] = chromosome
    if left != _OUR_END:
        row.slot[left] = 2 * gap
    if right != _OUR_END:
        row.slot[right] = 2 * gap + 1


@inner
def _lay_out(row: _Gaps, mates: Ints) -> int:
    """Fill in the row of a genome, and return its number of gaps."""
    for gene in range(len(mates) // 2):
        row.group[gene] = _UNSEEN
    gaps = group = row.group_starts[0] = 0
    for circular in (False, True):
        for start in range(len(mates)):
            if row.group[start >> 1] != _UNSEEN or not (circular or mates[start] == TELOMERE):
                continue
            group += circular
            left, entry = mates[start] if circular else _OUR_END, start
            while entry != TELOMERE and row.group[entry >> 1] == _UNSEEN:
                row.group[entry >> 1] = group
                _put_gap(row, gaps, left, entry, start)
                gaps, left, entry = gaps + 1, entry ^ 1, mates[entry ^ 1]
            if not circular:
                _put_gap(row, gaps, left, _OUR_END, start)
                gaps += 1
            row.group_starts[group + 1] = gaps
        row.group_starts[group + 1] = gaps
    return gaps


@subroutine
def _same_groups(ours: _Gaps, theirs: _Gaps, genes: int) -> bool:
    """Whether each circle has the genes of one circle of the other, given as many on each side."""
    counterpart = np.full(genes + 1, _UNSEEN, np.int32)
    counterpart[0] = 0
    for gene in range(genes):
        group, other = ours.group[gene], theirs.group[gene]
        if counterpart[group] == _UNSEEN and other:
            counterpart[group] = other
        if counterpart[group] != other:
            return False
    return True


@inlined
def _follow(graph: _Graph, name: int, exit_slot: int) -> tuple[int, int, int]:
    """Walk on from a gap. Return how the walk ends, its last gap, and whether it ever turns."""
    last, turns = name, 0
    slot = graph.across[exit_slot]
    while slot >= 0 and slot != exit_slot ^ 1:
        entered = np.uint32(slot)
        graph.owner[entered >> 1] = name
        last, turns = max(last, slot >> 1), turns | ~(slot ^ exit_slot)
        slot = graph.across[entered ^ np.uint32(1)]
    return slot, last, turns & 1


@inner
def _trace(graph: _Graph, row: _Gaps, gaps: int) -> tuple[int, int]:
    """Name the cycles and paths. Return 2 × cycles + odd paths, and how many are unoriented."""
    halves = unoriented = 0
    for gap in range(gaps):
        if graph.owner[gap] != _UNSEEN:
            continue
        end, last, turns = _follow(graph, gap, 2 * gap + 1)
        kind = WHITE
        if end >= 0:
            halves += 2
        else:
            other_end, other_last, other_turns = _follow(graph, gap, 2 * gap)
            halves += end != other_end
            last, turns = max(last, other_last), turns | other_turns
            kind = GREY if end != other_end else _HARMLESS
            if end == other_end == TELOMERE:
                last = gaps  # No component can hold two chromosome ends of the second genome.
        if turns or last in (gap, gaps) or row.chromosome[last] != row.chromosome[gap]:
            kind = _HARMLESS
        graph.owner[gap], graph.last[gap], graph.kind[gap] = gap, last, kind
        unoriented += kind != _HARMLESS
    return halves, unoriented


@inner
def _merge_components(graph: _Graph, start: int, stop: int) -> int:
    """Merge what interleaves in one sweep, and return the number of unoriented components."""
    depth = unoriented = 0
    for gap in range(start, stop):
        if graph.owner[gap] == gap:
            if graph.last[gap] == gap:
                continue
            graph.stack[depth] = gap
            depth += 1
        top = graph.stack[depth - 1]
        while top > graph.owner[gap]:
            depth -= 1
            outer = graph.stack[depth - 1]
            graph.last[outer] = max(graph.last[outer], graph.last[top])
            graph.kind[outer] = max(graph.kind[outer], graph.kind[top])
            graph.owner[top], top = outer, outer
        if graph.last[top] == gap:
            depth -= 1
            unoriented += graph.kind[top] != _HARMLESS
    return unoriented


@subroutine
def _nesting_tree(graph: _Graph, start: int, stop: int) -> tuple[Ints, Ints]:
    """A vertex for each unoriented component, and under it one for each stretch that it spans."""
    parent = np.zeros(2 * (stop - start) + 1, np.int32)
    colour = np.full(len(parent), UNCOLOURED, np.int32)
    vertex_of = graph.stack
    size, current = 1, 0
    for gap in range(start, stop):
        name = graph.owner[gap] = graph.owner[graph.owner[gap]]
        if graph.kind[name] == _HARMLESS:
            continue
        if gap == name:
            parent[size], colour[size], vertex_of[name] = current, graph.kind[name], size
            size += 1
        if gap == graph.last[name]:
            current = parent[vertex_of[name]]
        else:
            parent[size], current = vertex_of[name], size
            size += 1
    return parent[:size], colour[:size]


@inner
def _connect(graph: _Graph, row: _Gaps, theirs: Ints, gaps: int) -> None:
    for slot in range(2 * gaps):
        extremity = row.extremity[slot]
        graph.across[slot] = row.slot[theirs[extremity]] if extremity != _OUR_END else _OUR_END
    for gap in range(gaps):
        graph.owner[gap] = _UNSEEN


@inner
def _close_their_line(graph: _Graph, gaps: int) -> None:
    other = _UNSEEN
    for slot in range(2 * gaps):
        if graph.across[slot] == TELOMERE:
            if other != _UNSEEN:
                graph.across[slot], graph.across[other] = other, slot
            other = slot


@kernel
def reversal_distances(pairs: Pairs) -> Floats:
    """Lines exchange genes freely, and a circle only reverses its own. NaN if that cannot do.

    One circle is as far from one line as from that line closed, plus one for opening it.
    """
    most = pairs.mates.shape[1] // 2
    ours, theirs = _blank_gaps(most), _blank_gaps(most)
    work = np.empty((4, 2 * most), np.int32)
    graph = _Graph(np.empty(4 * most, np.int32), work[0], work[1], work[2], work[3])
    distances = np.empty(len(pairs.first), np.float64)
    laid_out, gaps = _UNSEEN, 0
    lines, circles = pairs.chromosomes[:, LINEAR], pairs.chromosomes[:, CIRCULAR]
    for pair in range(len(distances)):
        first, second = pairs.first[pair], pairs.second[pair]
        if circles[first] < circles[second]:
            first, second = second, first
        genes = pairs.genes[first]
        if first != laid_out:
            laid_out, gaps = first, _lay_out(ours, pairs.mates[first, : 2 * genes])
        _connect(graph, ours, pairs.mates[second], gaps)
        extra = 0
        if circles[first] == lines[second] == 1 and lines[first] == circles[second] == 0:
            _close_their_line(graph, gaps)
            extra = 1
        elif circles[first]:
            _lay_out(theirs, pairs.mates[second, : 2 * genes])
            if circles[first] != circles[second] or not _same_groups(ours, theirs, genes):
                distances[pair] = np.nan
                continue
        halves, unoriented = _trace(graph, ours, gaps)
        for group in range(circles[first] + 1 if unoriented else 0):
            start, stop = ours.group_starts[group], ours.group_starts[group + 1]
            count = _merge_components(graph, start, stop)
            extra += cover_cost(*_nesting_tree(graph, start, stop)) if count > 1 else count
        distances[pair] = genes - halves // 2 + extra
    return distances
