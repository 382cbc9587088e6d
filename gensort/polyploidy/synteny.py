"""Regions of one genome that run along a reference, however many genes they have lost.

Each stretch of the genome goes to the one place in the reference that suits it best, while a place
in the reference may take any number of stretches. So a duplication that both genomes share leaves
the depth at one, and a duplication of the genome alone raises it.
"""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Flags, Longs, kernel
from gensort.arrays.numbering import Numbered

# A region scores `_ANCHOR` for each pair of genes, less one for each gene passed over in either
# genome. Opening one costs more than two pairs bring, since two genes often move together. In
# `fine` regions two pairs are enough, if they lie between other regions and so split none; but the
# more genes have several places, the longer the runs that stray to a paralogous region.
_ANCHOR, _OPENING, _FINE_OPENING, _AMBIGUOUS_OPENING = 20, 50, 25, 300
LONGEST_GAP = 40
# A family with more places than this in the reference says little about where a gene belongs.
_MOST_PLACES = 12
# If genes with no pair counted for nothing in a gap, then where few have one, any three pairs on
# two chromosomes would make a region.
_UNPAIRED_SHARE = 0.25
_OVER_CHANCE, _ROUNDS = 3, 3
_NONE = -1


class Regions(NamedTuple):
    """Gene `genes[k]` of the genome stands for gene `places[k]` of the reference, in `region[k]`.

    The genes are in the genome's order, so each region is one run of them.
    """

    genes: Longs
    places: Longs
    region: Longs

    @property
    def first(self) -> Longs:
        """Where each region's run starts."""
        return np.flatnonzero(np.diff(self.region, prepend=_NONE))

    @property
    def last(self) -> Longs:
        return np.flatnonzero(np.diff(self.region, append=_NONE))

    @property
    def spans(self) -> tuple[Longs, Longs]:
        """The lowest and the highest place of each region."""
        ends = self.places[self.first], self.places[self.last]
        return np.minimum(*ends), np.maximum(*ends)

    def depth(self, size: int) -> Longs:
        """How many regions lie along each gene of a reference of `size` genes."""
        return coverage(*self.spans, size)

    def covered(self, size: int) -> Flags:
        """Which genes of the genome, of `size` genes, lie inside a region."""
        return coverage(self.genes[self.first], self.genes[self.last], size) > 0


def coverage(low: Longs, high: Longs, size: int) -> Longs:
    """How many of the closed intervals hold each number below `size`."""
    change = np.bincount(low, minlength=size + 1) - np.bincount(high + 1, minlength=size + 1)
    return np.cumsum(change[:size])


def chromosome_numbers(genome: Numbered) -> Longs:
    """The chromosome of each gene."""
    return np.repeat(np.arange(len(genome.circular)), np.diff(genome.starts))


def ranges(starts: Longs, lengths: Longs) -> tuple[Longs, Longs]:
    """All the numbers of some ranges, each after the index of its range."""
    owners = np.repeat(np.arange(len(starts)), lengths)
    return owners, np.arange(len(owners)) + (starts - np.cumsum(lengths) + lengths)[owners]


class Pairs(NamedTuple):
    """Genes of one family in the genome and in the reference, in the genome's order.

    `ours` and `theirs` rank them for measuring gaps, with chromosomes far apart.
    """

    genes: Longs
    places: Longs
    ours: Longs
    theirs: Longs

    def where(self, wanted: Flags) -> "Pairs":
        return Pairs(*(column[wanted] for column in self))


def homologous_pairs(genome: Numbered, reference: Numbered, *, itself: bool = False) -> Pairs:
    """A tandem array takes part with its first gene. With `itself`, no gene pairs with its own."""
    genes, places = _array_heads(genome), _array_heads(reference)
    places = places[np.argsort(reference.genes[places] >> 1, kind="stable")]
    known, families = reference.genes[places] >> 1, genome.genes[genes] >> 1
    starts = np.searchsorted(known, families)
    counts = np.searchsorted(known, families, side="right") - starts
    owners, found = ranges(starts, np.where(counts > _MOST_PLACES, 0, counts))
    genes, places = genes[owners], places[found]
    if itself:
        apart = np.abs(genes - places) > LONGEST_GAP
        apart |= chromosome_numbers(genome)[genes] != chromosome_numbers(genome)[places]
        genes, places = genes[apart], places[apart]
    return Pairs(genes, places, _ranks(genome, genes), _ranks(reference, places))


def _array_heads(genome: Numbered) -> Longs:
    heads = np.diff(genome.genes >> 1, prepend=_NONE) != 0
    heads[genome.starts[:-1]] = True
    return np.flatnonzero(heads)


def _ranks(genome: Numbered, genes: Longs) -> Longs:
    paired = np.bincount(genes, minlength=len(genome.genes)) > 0
    ranks = np.cumsum(np.where(paired, 1, _UNPAIRED_SHARE)).astype(np.int64)
    return ranks[genes] + LONGEST_GAP * chromosome_numbers(genome)[genes]


def regions_of(pairs: Pairs, *, fine: bool = False) -> Regions:
    """The regions of the highest score in all, no two of which share a stretch of the genome."""
    places = np.bincount(pairs.genes)
    ambiguous = int(_AMBIGUOUS_OPENING * (places > 1).sum() / max((places > 0).sum(), 1))
    region = best_chains(pairs.ours, pairs.theirs, _FINE_OPENING + ambiguous if fine else _OPENING)
    chosen = region != _NONE
    numbers = region.max(initial=0) - region[chosen]
    return Regions(pairs.genes[chosen], pairs.places[chosen], numbers)


def one_to_one(pairs: Pairs) -> Regions:
    """Fine regions, in which two genes that could go elsewhere do not take one place.

    While few copies are lost, a region may fit its sister's place with fewer breaks than its own.
    It gives way to the one that matches more genes there.
    """
    regions = regions_of(pairs, fine=True)
    for _ in range(_ROUNDS):
        around = regions.genes + np.array([[-LONGEST_GAP], [LONGEST_GAP]]) // 2
        matched = np.diff(np.searchsorted(regions.genes, around), axis=0)[0]
        order = np.lexsort((-matched, regions.places))
        losers = order[1:][np.diff(regions.places[order]) == 0]
        width = pairs.places.max(initial=0) + 1
        codes = regions.genes[losers] * width + regions.places[losers]
        refused = np.isin(pairs.genes * width + pairs.places, codes)
        refused &= np.bincount(pairs.genes)[pairs.genes] > 1
        if not refused.any():
            break
        regions = regions_of(pairs := pairs.where(~refused), fine=True)
    return regions


def beyond_chance(pairs: Pairs) -> Regions:
    """The regions; or none, if the reference in another order would give a good part as many."""
    ranks, which = np.unique(pairs.theirs, return_inverse=True)
    shuffled = pairs._replace(theirs=np.random.default_rng(0).permutation(ranks)[which])
    found, by_chance = regions_of(pairs), regions_of(shuffled)
    real, false = (_ANCHOR * len(r.genes) - _OPENING * len(r.first) for r in (found, by_chance))
    if real > _OVER_CHANCE * false:
        return found
    return Regions(*(column[:0] for column in found))


def regions_along(genome: Numbered, reference: Numbered) -> Regions:
    return regions_of(homologous_pairs(genome, reference))


@kernel
def best_chains(ours: Longs, theirs: Longs, opening: int) -> Longs:
    """The chain that each pair is in, counted from the last, or -1.

    State 2k is pair k in a chain that runs up the reference, and 2k + 1 in one that runs down.
    """
    score = np.zeros(2 * len(ours), np.int64)
    previous, opens = score.copy(), score.copy()
    best = settled = _NONE
    for pair in range(len(ours)):
        if ours[pair] != ours[pair - 1]:
            settled = best
        for state in (2 * pair, 2 * pair + 1):
            score[state] = (0 if settled == _NONE else score[settled]) + _ANCHOR - opening
            previous[state], opens[state] = settled, 1
        for earlier in range(pair - 1, -1, -1):
            ahead, step = ours[pair] - ours[earlier], theirs[pair] - theirs[earlier]
            if ahead > LONGEST_GAP:
                break
            if ahead and 0 < abs(step) <= LONGEST_GAP:
                down = 1 if step < 0 else 0
                state, source = 2 * pair + down, 2 * earlier + down
                extended = score[source] + _ANCHOR - (ahead - 1) - (abs(step) - 1)
                if extended > score[state]:
                    score[state], previous[state], opens[state] = extended, source, 0
        for state in (2 * pair, 2 * pair + 1):
            if score[state] > (0 if best == _NONE else score[best]):
                best = state
    chain, number = np.zeros(len(ours), np.int64) + _NONE, 0
    while best != _NONE:
        chain[best >> 1] = number
        number += opens[best]
        best = previous[best]
    return chain
