"""Setting aside the markers in which two genomes differ on a smaller scale than the resolution.

A *piece* is a run of markers that both genomes have, in one order. A piece is *out of place* if the
markers on its two sides in one genome are neighbours in the other, so that taking it out mends an
adjacency. Stray, misnamed and wrongly stranded genes are such pieces.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gensort.ancestors.graph import restricted
from gensort.arrays.adjacency_graph import distance
from gensort.arrays.compiled import Flags, Floats, Ints, Longs
from gensort.arrays.numbering import ABSENT, CONTIG_END, TELOMERE, chromosomes_of, connect
from gensort.history.linkage import chromosome_numbers, is_foreign
from gensort.model.resolution import Resolution

# Where small pieces hold more of the markers than this, inversions have made them, and they stay;
# unless the two genomes have few markers in common, for then those are chance paralogues.
_SCRAMBLED_SHARE = 0.1
_LODGED_SHARE = 0.05
# A short piece that is nearly all copies may be matched with the wrong copy.
_COPIED_SHARE, _LONGEST_COPIED = 0.75, 50
_MOST_ROUNDS = 8


def only(row: Ints, kept: Flags) -> Ints:
    """A row of mates with the kept markers alone, all of which it has."""
    return restricted(row, np.where(kept, TELOMERE, ABSENT).astype(np.int32).repeat(2))


def present(row: Ints) -> Flags:
    flags: Flags = row[::2] != ABSENT
    return flags


class Pieces(NamedTuple):
    """Piece k holds `genes[starts[k] : starts[k + 1]]`. The rows hold the pieces' markers alone."""

    rows: tuple[Ints, Ints]
    genes: Ints
    starts: Ints
    sizes: Floats

    @classmethod
    def of(cls, first: Ints, second: Ints, kept: Flags, sizes: Floats) -> "Pieces":
        """A piece runs on from one contig to another, where the other genome joins their ends."""
        one, other = only(first, kept), only(second, kept)
        common = np.where(one == other, one, np.int32(TELOMERE))
        for row, draft in ((one, other), (other, one)):
            bridged = (row >= 0) & (draft == CONTIG_END) & (draft[np.maximum(row, 0)] == CONTIG_END)
            common[bridged] = row[bridged]
        genes, starts, _, _ = chromosomes_of(common)
        totals = np.concatenate([[0], np.cumsum(sizes[genes >> 1])])
        return cls((one, other), genes, starts, np.diff(totals[starts]))

    @property
    def ends(self) -> tuple[Ints, Ints]:
        return self.genes[self.starts[:-1]], self.genes[self.starts[1:] - 1] ^ 1

    def markers(self, chosen: Flags) -> Ints:
        return self.genes[np.repeat(chosen, np.diff(self.starts))] >> 1

    def flagged(self, flags: Flags) -> Longs:
        """For each piece, how many of its markers are flagged."""
        return np.diff(np.concatenate([[0], np.cumsum(flags[self.genes >> 1])])[self.starts])

    def every(self, flags: Flags) -> Flags:
        whole: Flags = self.flagged(~flags) == 0
        return whole

    def out_of_place(self) -> Flags:
        left, right = self.ends
        found = np.zeros(len(left), dtype=np.bool_)
        for row, other in (self.rows, self.rows[::-1]):
            for near, far in ((row[left], row[right]), (row[right], row[left])):
                beyond = other[np.maximum(near, 0)]
                unseen = (beyond == CONTIG_END) & (other[np.maximum(far, 0)] == CONTIG_END)
                found |= (near >= 0) & ((beyond == far) | (unseen & (far >= 0)))
        return found & self.is_broken()

    def in_place(self) -> Flags:
        """Whether each piece has the same two neighbours in both genomes."""
        flanks = [np.sort([row[end] for end in self.ends], axis=0) for row in self.rows]
        same: Flags = (flanks[0] == flanks[1]).all(axis=0)
        return same

    def is_broken(self) -> Flags:
        """Whether a piece ends at a breakpoint, and not only where its sequences end."""
        left, right = (self._differ(end) for end in self.ends)
        return left | right

    @property
    def breakpoints(self) -> float:
        return sum(int(self._differ(end).sum()) for end in self.ends) / 2

    def _differ(self, ends: Ints) -> Flags:
        one, other = self.rows[0][ends], self.rows[1][ends]
        seen = (one != CONTIG_END) & (other != CONTIG_END)
        differ: Flags = (one != other) & seen
        return differ


def steps_below(least: float, smallest: float) -> list[float]:
    """Limits that double up to `least`, so that the smallest pieces go first."""
    count = max(int(np.ceil(np.log2(least / smallest))), 0)
    return [least / 2**k for k in range(min(count, _MOST_ROUNDS) - 1, -1, -1)]


def peel(
    first: Ints, second: Ints, kept: Flags, sizes: Floats, limit: float
) -> Iterator[tuple[Pieces, Flags]]:
    """Take pieces that are out of place and under `limit` out of `kept`, and yield them."""
    for _ in range(_MOST_ROUNDS):
        pieces = Pieces.of(first, second, kept, sizes)
        strays = pieces.out_of_place() & (pieces.sizes < limit)
        if not strays.any():
            return
        kept[pieces.markers(strays)] = False
        yield pieces, strays


def sift(first: Ints, second: Ints, sizes: Floats, copied: Flags, resolution: Resolution) -> Flags:
    """The markers by which two rows of mates are compared. `copied` ones have another copy."""
    shared = present(first) & present(second)
    if resolution.hides_nothing or not shared.any():
        return shared
    kept = shared.copy()
    limits = steps_below(resolution.order, float(sizes[shared].min()))
    for limit in limits:
        list(peel(first, second, kept, sizes, limit))
    foreign = is_foreign(first, second, kept, sizes, resolution.foreign)
    pieces = Pieces.of(first, second, kept, sizes)
    # Two translocations at the very same breakpoints are less likely than a piece that has jumped.
    lodged = is_foreign(first, second, kept, sizes, resolution.foreign, _LODGED_SHARE)
    strays = pieces.every(foreign) | (pieces.every(lodged) & pieces.out_of_place())
    kept[pieces.markers(strays)] = False
    pieces = Pieces.of(first, second, kept, sizes)
    small = pieces.sizes[pieces.sizes < resolution.order].sum()
    is_alike = 2 * shared.sum() > min(present(first).sum(), present(second).sum())
    for limit in () if is_alike and small > _SCRAMBLED_SHARE * pieces.sizes.sum() else limits:
        pieces = Pieces.of(first, second, kept, sizes)
        kept[pieces.markers((pieces.sizes < limit) & pieces.is_broken())] = False
    for _ in range(_MOST_ROUNDS) if 2 * copied[shared].sum() < shared.sum() else ():
        pieces = Pieces.of(first, second, kept, sizes)
        counts = np.diff(pieces.starts)
        doubtful = (pieces.flagged(copied) >= _COPIED_SHARE * counts) & (counts <= _LONGEST_COPIED)
        if not (doubtful := doubtful & pieces.is_broken()).any():
            break
        kept[pieces.markers(doubtful)] = False
    if kept.any():
        _take_back(first, second, kept, sizes, resolution)
    return kept


def _take_back(
    first: Ints, second: Ints, kept: Flags, sizes: Floats, resolution: Resolution
) -> None:
    """Keep the pieces that add no event after all: they lie in a run, or between two events."""
    shared = present(first) & present(second)
    pieces = Pieces.of(first, second, shared, sizes)
    whole = [row.tolist() for row in pieces.rows]
    rows = [only(first, kept), only(second, kept)]
    links = _links(*map(chromosome_numbers, (first, second)))
    known = set(links[kept].tolist())
    length = distance(*rows)

    def flank(row: list[int], end: int) -> int:
        here = row[end]
        while here >= 0 and not kept[here >> 1] and here != end ^ 1:
            here = row[here ^ 1]
        return here

    aside = np.flatnonzero(pieces.every(~kept))
    for piece in aside[np.argsort(-pieces.sizes[aside], kind="stable")].tolist():
        genes = pieces.genes[pieces.starts[piece] : pieces.starts[piece + 1]]
        left, right = int(genes[0]), int(genes[-1]) ^ 1
        flanks = [(flank(row, left), flank(row, right)) for row in whole]
        if any(
            max(pair) < 0 or not _is_gap(row, *pair) for row, pair in zip(rows, flanks, strict=True)
        ):
            continue
        if flanks[0] != flanks[1]:
            is_stray = pieces.sizes[piece] < resolution.order and links[left >> 1] not in known
            if is_stray or _is_gap(rows[1], *flanks[0]) or _is_gap(rows[0], *flanks[1]):
                continue
        longer = [row.copy() for row in rows]
        for row, (before, after) in zip(longer, flanks, strict=True):
            row[genes[:-1] ^ 1], row[genes[1:]] = genes[1:], genes[:-1] ^ 1
            connect(row, before, left)
            connect(row, right, after)
        if flanks[0] == flanks[1] or distance(*longer) <= length:
            rows, kept[genes >> 1] = longer, True


def _links(first: Ints, second: Ints) -> Longs:
    return first.astype(np.int64) * (int(second.max()) + 2) + second


def _is_gap(row: Ints, one: int, other: int) -> bool:
    return bool(row[max(one, other)] == min(one, other))
