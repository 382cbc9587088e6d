"""Lower bounds that hold for a pair as given, with all its copies, gains and circles.

Bader's proof needs only that the source's edges stay fixed while operations are undone on the
target. So it carries over to any source, if edges at the source's telomeres and the source's own
loops are left out. All families that the source lacks are one more vertex, from which an undone
insertion parts one component at most; without those families the bound must be at least one less,
which gives a second bound. Circles only add edges, and a change of shape is one DCJ.
"""

from collections.abc import Collection

import numpy as np

from gensort.arrays.compiled import Longs, kernel, subroutine
from gensort.arrays.numbering import TELOMERE, Numbered, NumberedPair
from gensort.arrays.union_find import root_of, unite
from gensort.distance.fewest import fewest_operations

_TWO_CUTS = frozenset(("reversal", "translocation", "fusion", "fission"))


@subroutine
def _gaps(genome: Numbered, vertex_of: Longs) -> list[tuple[int, int]]:
    """The adjacencies and telomeres as pairs of vertices, without the genes that have none."""
    gaps = []
    for chromosome in range(len(genome.circular)):
        first = last = TELOMERE
        for gene in genome.genes[genome.starts[chromosome] : genome.starts[chromosome + 1]]:
            if vertex_of[gene] != TELOMERE:
                if first == TELOMERE:
                    first = vertex_of[gene]
                else:
                    gaps.append((last, vertex_of[gene]))
                last = vertex_of[gene ^ 1]
        if first != TELOMERE and genome.circular[chromosome]:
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
        loops[root_of(parent, vertex)] += looped[vertex]
        faults += max(wanted[vertex] - found[vertex], 0) if wanted[vertex] else found[vertex]
    for vertex in range(size):
        merges += (loops[vertex] + 1) // 2
    return merges + (faults + 1) // 2


def bader_bound(pair: NumberedPair) -> int:
    """Theorem 1 of the paper, for any pair."""
    native = np.repeat(pair.copies(pair.source) > 0, 2)
    ends = np.arange(len(native))
    bound = _bader_bound(pair.source, pair.target, np.where(native, ends, TELOMERE))
    if native.all():
        return bound
    return max(bound + 1, _bader_bound(pair.source, pair.target, np.where(native, ends, len(ends))))


def best_bound(pair: NumberedPair, types: Collection[str]) -> int:
    """The greatest of the bounds that hold for this pair and these types of operation."""
    had, has = pair.copies(pair.source), pair.copies(pair.target)
    # Gaining a family, gaining a copy and losing one each take an operation of their own.
    changes = sum(bool(change.any()) for change in (had == 0, (has > had) & (had > 0), has < had))
    bound = max(bader_bound(pair), changes)
    if not changes and had.max() == 1:
        has_circles = pair.source.circular.any() or pair.target.circular.any()
        by_reversals = set(types) == {"reversal"} if has_circles else _TWO_CUTS.issuperset(types)
        bound = max(bound, fewest_operations(pair.source, pair.target, any_dcj=not by_reversals))
    return bound or int(not pair.is_same_order)
