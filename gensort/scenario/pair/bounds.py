"""Lower bounds that hold for a pair as given, with all its copies, gains and circles.

Bader's proof needs only that the source's edges stay fixed while operations are undone on the
target. So it carries over to any source, if edges at the source's telomeres and the source's own
loops are left out. All families that the source lacks are one more vertex, from which an undone
insertion parts one component at most. docs/scenarios.md has the argument in full.
"""

from collections.abc import Collection

import numpy as np

from gensort.arrays.compiled import Longs, inner, kernel, subroutine
from gensort.arrays.numbering import TELOMERE, Numbered, Numbering
from gensort.distance.fewest import fewest_operations
from gensort.model.genome import Genome

_TWO_CUTS = frozenset(("reversal", "translocation", "fusion", "fission"))


@inner
def _find(parent: Longs, vertex: int) -> int:
    while parent[vertex] != vertex:
        parent[vertex] = parent[parent[vertex]]
        vertex = parent[vertex]
    return vertex


@inner
def unite(parent: Longs, one: int, other: int) -> int:
    """Join two vertices; 1 if that merged two components."""
    one, other = _find(parent, one), _find(parent, other)
    parent[one] = other
    return int(one != other)


@subroutine
def _gaps(genome: Numbered, vertex_of: Longs) -> list[tuple[int, int]]:
    """The adjacencies and telomeres as pairs of vertices, without the genes that have none."""
    gaps = []
    for host in range(len(genome.circular)):
        first = last = TELOMERE
        for gene in genome.genes[genome.starts[host] : genome.starts[host + 1]]:
            if vertex_of[gene] != TELOMERE:
                if first == TELOMERE:
                    first = vertex_of[gene]
                else:
                    gaps.append((last, vertex_of[gene]))
                last = vertex_of[gene ^ 1]
        if first != TELOMERE and genome.circular[host]:
            gaps.append((last, first))
        elif first != TELOMERE:
            gaps.append((first, TELOMERE))
            gaps.append((last, TELOMERE))
    return gaps


@kernel
def _bader_bound(source: Numbered, target: Numbered, vertex_of: Longs) -> int:
    """The last vertex is the one of the foreign families."""
    size = len(vertex_of) + 1
    parent = np.arange(size)
    wanted, found = np.zeros(size, np.int64), np.zeros(size, np.int64)
    looped = np.zeros(size, np.int64)
    grey, black = _gaps(source, vertex_of), _gaps(target, vertex_of)
    for one, other in grey:
        wanted[one] += other == TELOMERE
    merges = 0
    for one, other in grey:
        if other != TELOMERE and wanted[one] == wanted[other] == 0:
            unite(parent, one, other)
    for one, other in black:
        if other == TELOMERE:
            found[one] += 1
        elif wanted[one] == wanted[other] == 0:
            merges += unite(parent, one, other)
            looped[one] |= one == other and one != size - 1
    for one, other in grey:
        looped[one] &= one != other
    loops, faults = np.zeros(size, np.int64), 0
    for vertex in range(size):
        loops[_find(parent, vertex)] += looped[vertex]
        faults += max(wanted[vertex] - found[vertex], 0) if wanted[vertex] else found[vertex]
    for vertex in range(size):
        merges += (loops[vertex] + 1) // 2
    return merges + (faults + 1) // 2


def bader_bound(source: Genome, target: Genome) -> int:
    """Theorem 1 of the paper, for any pair."""
    numbering = Numbering.of([source, target])
    first, second = numbering.encode(source), numbering.encode(target)
    ends = np.arange(len(numbering.gene_names))
    native = np.isin(ends >> 1, first.genes >> 1)
    bound = _bader_bound(first, second, np.where(native, ends, TELOMERE))
    if native.all():
        return bound
    return max(bound + 1, _bader_bound(first, second, np.where(native, ends, len(ends))))


def best_bound(source: Genome, target: Genome, types: Collection[str]) -> int:
    """The greatest of the bounds that hold for this pair and these types of operation."""
    had, has = source.copies(), target.copies()
    # Gaining a family, gaining a copy and losing one each take an operation of their own.
    changes = (has.keys() - had.keys(), (has - had).keys() & had.keys(), had - has)
    bounds = [bader_bound(source, target), sum(map(bool, changes))]
    if had == has and max(had.values()) == 1:
        shapes = [{c.circular for c in genome.chromosomes} for genome in (source, target)]
        is_plain = shapes[0] == shapes[1] == {False} or set(types) == {"reversal"}
        any_dcj = not (is_plain and _TWO_CUTS.issuperset(types))
        pair = map(Numbering.of([source]).encode, (source, target))
        bounds.append(fewest_operations(*pair, any_dcj=any_dcj))
    return max(bounds) or int(not source.same_order(target))
