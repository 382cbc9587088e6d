"""Which markers share a chromosome, and the fewest events between chromosomes that this calls for.

A *link* is the markers that lie on one chromosome of a genome and on one chromosome of another.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations

import numpy as np

from gensort.arrays.compiled import Flags, Floats, Ints
from gensort.arrays.numbering import chromosomes_of
from gensort.arrays.union_find import unite

# A translocation is rarer than a fusion or a fission, and yet likelier than the two together.
TRANSLOCATION_COST = 1.6
# Where inversions have mixed a chromosome, a second exchange makes more rings than one.
_FURTHER_MIXING_COST = TRANSLOCATION_COST / 2
# A link must hold this share of the smaller chromosome, and stand so many standard deviations above
# what scattered markers give. Links under the second share measure that scatter, and so
# small a chromosome is itself no evidence.
LEAST_SHARE, _SCATTERED_SHARE, _DEVIATIONS = 0.02, 0.05, 4
NO_CHROMOSOME = -1
# With more breakpoints than this to a marker, events hide each other, and chance imitates some.
DENSE = 0.1
# With so many rings, translocations hide each other, and the fewest that would do are too few.
MANY_RINGS = 12


def chromosome_numbers(row: Ints, *, contigs: bool = True) -> Ints:
    """The chromosome of each marker in a row of mates. A contig may be left without a number."""
    genome = chromosomes_of(row)
    own = np.where(genome.contig & (not contigs), NO_CHROMOSOME, np.arange(len(genome.contig)))
    numbers = np.full(len(row) // 2, NO_CHROMOSOME, dtype=np.int32)
    numbers[genome.genes >> 1] = np.repeat(own, np.diff(genome.starts))
    return numbers


def is_foreign(
    first: Ints, second: Ints, kept: Flags, sizes: Floats, least: float, share: float = LEAST_SHARE
) -> Flags:
    """For each kept marker, whether its link is too small to show an event between chromosomes.

    `first` and `second` are rows of mates.
    """
    foreign = np.zeros(len(kept), dtype=np.bool_)
    if not kept.any():
        return foreign
    ours, theirs = chromosome_numbers(first)[kept], chromosome_numbers(second)[kept]
    weights = sizes[kept]
    _, link = np.unique(ours.astype(np.int64) * (theirs.max() + 1) + theirs, return_inverse=True)
    size, count = np.bincount(link, weights)[link], np.bincount(link)[link]
    totals = np.bincount(ours, weights)[ours], np.bincount(theirs, weights)[theirs]
    smaller = np.minimum(*totals)
    usual = min(_usual_size(row, kept, sizes) for row in (first, second))
    is_small = (size < np.maximum(least, share * smaller)) | (smaller < _SCATTERED_SHARE * usual)
    scatter = np.mean(size < _SCATTERED_SHARE * smaller) / len(ours)
    by_chance = scatter * np.bincount(ours)[ours] * np.bincount(theirs)[theirs]
    is_chance = (count < by_chance + _DEVIATIONS * np.sqrt(by_chance)) & (size < smaller / 2)
    foreign[kept] = (is_small | is_chance) & (2 * size <= np.maximum(*totals))
    return foreign


def _usual_size(row: Ints, kept: Flags, sizes: Floats) -> float:
    """That of the median chromosome. Beside it, a Y with a few stray markers is no fission."""
    totals = np.bincount(chromosome_numbers(row)[kept], sizes[kept])
    return float(np.median(totals[totals > 0]))


def bits(numbers: Iterable[int]) -> int:
    """A set of numbers, as the bits of one."""
    return sum(1 << number for number in numbers)


def members(flags: int) -> list[int]:
    return [number for number in range(flags.bit_length()) if flags >> number & 1]


def tangles(reaches: Iterable[int]) -> list[tuple[int, int, int]]:
    """Chromosomes that links connect. `reaches` has, for each chromosome of one genome, a bit for
    each of the other's that it is linked to. A tangle is those bits, its chromosomes, its links."""
    found: list[tuple[int, int, int]] = []
    for reach in filter(None, reaches):
        chromosomes, links, apart = 1, reach.bit_count(), []
        for tangle in found:
            if tangle[0] & reach:
                reach, chromosomes, links = (
                    reach | tangle[0],
                    chromosomes + tangle[1],
                    links + tangle[2],
                )
            else:
                apart.append(tangle)
        found = [*apart, (reach, chromosomes, links)]
    return found


def karyotype_cost(reaches: Sequence[int]) -> tuple[float, int]:
    """The cost of the events between two karyotypes, and the rings of four among their links.

    A tangle of p chromosomes that become q takes p - 1 fusions and q - 1 fissions, and each ring of
    links one more of each. But two chromosomes that are both linked to the same two show an
    exchange, and one translocation does the work of those four events.
    """
    cost, all_rings = 0.0, 0
    for colours, ours, links in tangles(reaches):
        theirs = colours.bit_count()
        rings = links - ours - theirs + 1
        cost += ours + theirs - 2 + 2 * rings
        if rings:
            split = [reach for reach in reaches if reach & colours and reach & (reach - 1)]
            partners, shown, exchanges = list(range(len(split))), 0, 0
            for (one, first), (other, second) in combinations(enumerate(split), 2):
                if (both := first & second) & (both - 1):
                    shown += both.bit_count() - 1
                    exchanges += unite(partners, one, other)
            exchanges = min(exchanges, rings, theirs - 1)
            cost -= (4 - TRANSLOCATION_COST) * exchanges
            cost -= (2 - _FURTHER_MIXING_COST) * (min(shown, rings) - exchanges)
            all_rings += min(shown, rings)
    return cost, all_rings


def linkage_weight(breakpoints: float, markers: float) -> float:
    """How many inversions one event between chromosomes is worth, beyond its own weight.

    Where breakpoints are sparse, order tells events apart. Where they are dense they are reused,
    and the shortest scenario is shorter than the true one by chance.
    """
    return 0.5 + 20 * breakpoints / max(markers, 1)


def reaches_of(first: Ints, second: Ints) -> list[int]:
    """As `tangles` takes them, from every marker's chromosome in two genomes."""
    reaches = [0] * (int(first.max()) + 1)
    for ours, theirs in set(zip(first.tolist(), second.tolist(), strict=True)):
        reaches[ours] |= 1 << theirs
    return reaches


def tangled_groups(first: Ints, second: Ints) -> list[Flags]:
    """The markers of each tangle."""
    found = sorted(tangles(reaches_of(first, second)))
    return [np.isin(second, members(reach)) for reach, _, _ in found]
