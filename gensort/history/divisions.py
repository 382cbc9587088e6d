"""One ancestor's chromosomes, from which markers share one in its neighbours.

A *cell* is the markers that share a chromosome in every neighbour. A *division* is a set of groups,
one for each chromosome, and a group has a bit for each of its cells.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import combinations

import numpy as np

from gensort.arrays.adjacency_graph import distance
from gensort.arrays.compiled import Flags, Floats, Ints, Longs
from gensort.arrays.numbering import ABSENT, TELOMERE, chromosomes_of
from gensort.history.colouring import Colouring
from gensort.history.linkage import (
    LEAST_SHARE,
    NO_CHROMOSOME,
    bits,
    chromosome_numbers,
    karyotype_cost,
    linkage_weight,
    members,
    tangles,
)
from gensort.history.regrouping import regrouped
from gensort.history.sifting import only, present

Division = frozenset[int]
# So many of the best divisions are tried against gene order at each step.
_TRIED = 6
# In a tangle of so few cells, the search also starts afresh from each neighbour. A larger one is
# not fused into fewer chromosomes than every neighbour has.
_FEW_CELLS = 24
# With more cells than this to a chromosome, so much has been exchanged that linkage misleads: a few
# huge chromosomes would explain anything. Gene order then counts for more.
_CLEAR_CELLS = 2
# What it is worth, in links, to leave a block beside its neighbours.
_STAYING = 1.5
_TINY = 1e-9


def mean_breakpoints(row: Ints, near: Ints) -> float:
    """With each neighbour, on average."""
    return float(((near != row) & (near != ABSENT) & (row != ABSENT)).sum() / 2 / len(near))


def events_between(row: Ints, other: Ints, counted: Flags) -> int:
    """The DCJ distance, in which a nested fusion is two operations, though it is one event."""
    shared = present(row) & present(other) & counted
    rows = only(row, shared), only(other, shared)
    nested = 0
    for own, far in (rows, rows[::-1]) if shared.any() else ():
        view = Colouring(own, far)
        guests = (k for k in view.tangled if own[view.ends(k)[0]] == TELOMERE)
        nested += sum(bool(view.nestings(guest)) for guest in guests)
    return distance(*rows) - nested


def _groups(labels: Ints | Longs) -> list[int]:
    return [bits(np.flatnonzero(labels == k).tolist()) for k in np.unique(labels[labels >= 0])]


class Median:
    """One ancestor between its neighbours."""

    def __init__(self, row: Ints, near: Ints, sizes: Floats, least: float, markers: int) -> None:
        self._row, self._near = row, near
        self._has, self._counted = present(row), sizes > 0
        labels = np.stack([chromosome_numbers(one, contigs=False) for one in near], 1)[self._has]
        self._own, self._sizes = chromosome_numbers(row)[self._has], sizes[self._has]
        keys, cells = np.unique(labels, axis=0, return_inverse=True)
        self._labels, self._cells = labels, cells.ravel()
        weights = np.bincount(self._cells, self._sizes)
        smallest = np.full(len(keys), np.inf)
        for column, key in zip(labels.T, keys.T, strict=True):
            totals = np.bincount(column + 1, self._sizes)[key + 1]
            smallest = np.where(key == NO_CHROMOSOME, smallest, np.minimum(smallest, totals))
        self._large = np.flatnonzero(weights >= np.maximum(least, LEAST_SHARE * smallest))
        self._keys = keys[self._large]
        self._theirs = [_groups(column) for column in self._keys.T]
        self._is_fixed = not len(self._large) or bool(chromosomes_of(row).circular.any())
        self._weight = linkage_weight(mean_breakpoints(row, near), markers)
        self._reach = cache(self._reach_of)

    def improved(self, *, by_order: bool) -> Ints:
        """From the chromosomes that the ancestor has. Without `by_order`, linkage alone decides."""
        if self._is_fixed:
            return self._row
        overlap = np.zeros((self._cells.max() + 1, self._own.max() + 1))
        np.add.at(overlap, (self._cells, self._own), self._sizes)
        return self._searched(frozenset(_groups(overlap[self._large].argmax(axis=1))), by_order)

    def afresh(self) -> Ints:
        """By linkage alone, from the chromosomes of the neighbour that fits the others best."""
        if self._is_fixed:
            return self._row
        apart = frozenset(1 << cell for cell in range(len(self._large)))
        starts = (self._adopting(apart, groups, sum(apart)) for groups in self._theirs)
        return self._searched(min(starts, key=self._cost), by_order=False)

    def _searched(self, division: Division, by_order: bool) -> Ints:
        length = cache(lambda one: self._length(self._ordered(one)) if by_order else 0)
        everything = [*division, *(group for groups in self._theirs for group in groups)]
        for cells, _, _ in tangles(everything):
            refused: set[Division] = set()
            while found := self._step(division, cells, length, refused):
                division = found
        return self._ordered(division)

    def _step(
        self,
        division: Division,
        cells: int,
        length: Callable[[Division], int],
        refused: set[Division],
    ) -> Division | None:
        """The best change to the tangle of these cells, if any is for the better."""
        own = frozenset(group for group in division if group & cells)
        if not (cost := self._cost(own)):
            return None
        counts = [sum(1 for group in groups if group & cells) for groups in self._theirs]
        weight = self._weight * min(_CLEAR_CELLS * max(counts) / cells.bit_count(), 1) ** 2
        options = set(self._moves(own, cells))
        if cells.bit_count() <= _FEW_CELLS:
            starts = [self._adopting(own, groups, cells) for groups in self._theirs]
            starts += [own, frozenset([cells])]
            options.update(self._descended(one, cells) for one in starts)
        else:
            fewest = min(len(own), *filter(None, counts))
            options = {option for option in options if len(option) >= fewest}
        ranked = sorted((self._cost(option), sorted(option)) for option in options - refused)
        best, gain = None, _TINY
        for cheaper, groups in ranked[:_TRIED]:
            if cheaper >= cost:
                break
            option = (division - own).union(groups)
            saved = weight * (cost - cheaper) + length(division) - length(option)
            if saved > gain:
                best, gain = option, saved
            elif saved <= _TINY:
                refused.add(frozenset(groups))
        return best

    def _reach_of(self, group: int) -> list[int]:
        return [bits(k for k, one in enumerate(groups) if one & group) for groups in self._theirs]

    def _cost(self, division: Division) -> float:
        reaches = zip(*map(self._reach, division), strict=True)
        return round(sum(karyotype_cost(column)[0] for column in reaches), 6)

    def _length(self, row: Ints) -> int:
        return sum(events_between(row, other, self._counted) for other in self._near)

    @staticmethod
    def _adopting(division: Division, groups: Iterable[int], cells: int) -> Division:
        """With these of a neighbour's chromosomes as groups of their own."""
        taken = [group for group in groups if group & cells]
        return frozenset([*taken, *(group & ~sum(taken) for group in division)]) - {0}

    def _moves(self, division: Division, cells: int) -> Iterator[Division]:
        """Fusions, fissions and exchanges that bring a division closer to some neighbour's."""
        for theirs in (group for groups in self._theirs for group in groups if group & cells):
            touched = [group for group in division if group & theirs]
            rest = division.difference(touched)
            yield self._adopting(division, [theirs], cells)
            yield (rest | {theirs, sum(touched) & ~theirs}) - {0}
            for group in touched:
                yield (division - {group} | {group & theirs, group & ~theirs}) - {0}
            for one, other in combinations(touched, 2):
                rest, both = division - {one, other}, one | other
                yield rest | {both}
                yield (rest | {both & theirs, both & ~theirs}) - {0}
                for giver, taker in ((one, other), (other, one)):
                    yield (rest | {giver & ~theirs, taker | giver & theirs}) - {0}

    def _descended(self, division: Division, cells: int) -> Division:
        cost = self._cost(division)
        while True:
            options = {division, *self._moves(division, cells)}
            cheaper, groups = min((self._cost(option), sorted(option)) for option in options)
            if cheaper >= cost:
                return division
            cost, division = cheaper, frozenset(groups)

    def _ordered(self, division: Division) -> Ints:
        """The ancestor with these chromosomes, and as much as can be of the order that it had."""
        group_of = np.full(self._cells.max() + 1, -1)
        linked = [np.zeros((len(division), k + 2)) for k in self._labels.max(axis=0)]
        for number, group in enumerate(sorted(division)):
            cells = members(group)
            group_of[self._large[cells]] = number
            for table, column in zip(linked, self._keys[cells].T, strict=True):
                table[number, column[column >= 0]] = 1
        groups = group_of[self._cells]
        # A block of a small cell stays beside its neighbours, unless its links say otherwise.
        small, beside = np.flatnonzero(groups < 0), self._beside(groups)
        scores = sum(
            table[:, column] for table, column in zip(linked, self._labels[small].T, strict=True)
        )
        scores = scores + (scores == (self._labels[small] >= 0).sum(axis=1)) * (scores > 0)
        scores += _STAYING * (np.arange(len(division))[:, np.newaxis] == beside[small])
        alone = len(division) + self._own[small]
        groups[small] = np.where(scores.max(axis=0, initial=0) > 0, scores.argmax(axis=0), alone)
        everywhere = np.full(len(self._has), -1)
        everywhere[self._has] = groups
        return regrouped(self._row, everywhere, self._near)

    def _beside(self, groups: Longs) -> Longs:
        """For each block, the group of the nearest one on its chromosome that has a group."""
        order = (np.cumsum(self._has) - 1)[chromosomes_of(self._row).genes >> 1]
        found = np.full(len(groups), -1)
        for way in (order[::-1], order):
            last = way[np.maximum.accumulate(np.where(groups[way] >= 0, np.arange(len(way)), 0))]
            is_near = (self._own[last] == self._own[way]) & (groups[last] >= 0)
            found[way[is_near]] = groups[last[is_near]]
        return found
