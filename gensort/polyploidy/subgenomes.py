"""Giving each gene of a polyploid its subgenome, alike in all genomes below the duplication."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Flags, Longs
from gensort.arrays.numbering import Numbered
from gensort.polyploidy.phasing import phase
from gensort.polyploidy.synteny import (
    LONGEST_GAP,
    Regions,
    chromosome_numbers,
    homologous_pairs,
    one_to_one,
    ranges,
    regions_of,
)

NOWHERE = -1
# Evidence that two regions are of one subgenome. Genes of two regions that alternate along the
# guide outweigh all else, and the rest prefers the history with the fewest breaks.
_INTERLEAVED, _NEIGHBOURS, _CONTINUED, _SAME_END, _SAME_LOSS = -3.0, 1.0, 1.0, 1.0, 2.0
# Two ends of regions are at one breakpoint if so few genes of the guide lie between them.
_NEAR = 10

_Evidence = Iterator[tuple[int, int, float]]


class Assignment(NamedTuple):
    """For each gene of a genome: its subgenome, and the gene of the guide that it descends from.

    A gene that the guide lacks, or has elsewhere, has the place `NOWHERE`. Of those, `relics` are
    copies from an older duplication, which the guide has lost from this region.
    """

    subgenomes: Longs
    places: Longs
    relics: Flags


def assign_subgenomes(
    genomes: Sequence[Numbered], guide: Numbered, multiplicity: int
) -> list[Assignment]:
    """`guide` is a genome from before the duplication, or a relative that did not have it."""
    pairs = [homologous_pairs(genome, guide) for genome in genomes]
    regions = [regions_of(one, fine=True) if multiplicity > 1 else one_to_one(one) for one in pairs]
    offsets = np.cumsum([0, *(len(one.first) for one in regions)]).tolist()
    phases = np.zeros(offsets[-1], np.int64)
    if multiplicity > 1:
        phases = _phases(genomes, regions, offsets, guide, multiplicity)
    return [
        _spread(genome, own, found.genes, found.places, phases[offset:], multiplicity)
        for genome, own, found, offset in zip(genomes, regions, pairs, offsets, strict=False)
    ]


def _phases(
    genomes: Sequence[Numbered],
    regions: Sequence[Regions],
    offsets: Sequence[int],
    guide: Numbered,
    multiplicity: int,
) -> Longs:
    affinities: dict[tuple[int, int], float] = defaultdict(float)
    for genome, own, offset in zip(genomes, regions, offsets, strict=False):
        for one, other, weight in _within(genome, own, guide):
            affinities[offset + one, offset + other] += weight
    for one, other, weight in _between(regions, offsets, len(guide.genes), multiplicity):
        affinities[one, other] += weight
    return phase(offsets[-1], affinities, multiplicity)


def _meeting(low: Longs, high: Longs) -> list[tuple[int, int]]:
    """The pairs of intervals that overlap or nearly do, the one that starts first in front."""
    order = np.argsort(low, kind="stable")
    after = np.arange(1, len(order) + 1)
    ones, others = ranges(after, np.searchsorted(low[order], high[order] + _NEAR, "right") - after)
    return list(zip(order[ones].tolist(), order[others].tolist(), strict=True))


def _within(genome: Numbered, regions: Regions, guide: Numbered) -> _Evidence:
    low, high = regions.spans
    places = [np.sort(run) for run in np.split(regions.places, regions.first[1:])]
    ours = chromosome_numbers(genome)[regions.genes[regions.first]]
    theirs = chromosome_numbers(guide)[low]

    def inside(one: int, other: int) -> int:
        start, stop = np.searchsorted(places[one], (low[other], high[other] + 1))
        return int(stop - start)

    for one, other in _meeting(low, high):
        if alternations := min(inside(one, other), inside(other, one)):
            yield one, other, _INTERLEAVED * alternations
        elif high[other] <= high[one]:
            yield one, other, _INTERLEAVED / 2
        elif theirs[one] == theirs[other]:
            yield one, other, _CONTINUED * (1 if ours[one] == ours[other] else 0.25)
    for one in np.flatnonzero(ours[:-1] == ours[1:]).tolist():
        yield one, one + 1, _NEIGHBOURS * (1 if theirs[one] == theirs[one + 1] else 0.5)


def _between(
    genomes: Sequence[Regions], offsets: Sequence[int], size: int, multiplicity: int
) -> _Evidence:
    """Orthologous regions have lost the same genes, and are broken at the same places."""
    owner = np.repeat(np.arange(len(genomes)), np.diff(offsets))
    low, high = np.concatenate([regions.spans for regions in genomes], axis=1)
    # For each gene along a region: how much more of it the region has than its genome's average.
    surplus = []
    for regions in genomes:
        average = np.minimum(np.bincount(regions.places, minlength=size) / multiplicity, 1)
        for run in np.split(regions.places, regions.first[1:]) if len(regions.genes) else ():
            surplus.append(np.bincount(run - run.min()) - average[run.min() : run.max() + 1])
    for one, other in _meeting(low, high):
        if owner[one] != owner[other] and low[other] <= high[one]:
            ours = surplus[one][low[other] - low[one] :][: len(surplus[other])]
            ends = int(low[other] - low[one] <= _NEAR) + int(abs(high[other] - high[one]) <= _NEAR)
            alike = float(ours @ surplus[other][: len(ours)])
            yield one, other, _SAME_LOSS * alike + _SAME_END * ends


def _spread(
    genome: Numbered,
    regions: Regions,
    genes: Longs,
    places: Longs,
    phases: Longs,
    multiplicity: int,
) -> Assignment:
    """From the genes that make up regions to all genes. `genes` and `places` are the homologues."""
    size = len(genome.genes)
    found = Assignment(np.zeros(size, np.int64), np.full(size, NOWHERE), np.zeros(size, np.bool_))
    if not len(regions.genes):
        return found
    chromosomes, everything = chromosome_numbers(genome), np.arange(size)
    after = np.searchsorted(regions.genes, everything)
    flanks = np.clip([after - 1, after], 0, len(regions.genes) - 1)
    away = np.abs(regions.genes[flanks] - everything)
    away += size * (chromosomes[regions.genes[flanks]] != chromosomes)
    found.subgenomes[:] = phases[regions.region[flanks[away.argmin(axis=0), everything]]]
    found.places[regions.genes] = regions.places
    # A gene that has moved but a little is of the region that it lies beside in both genomes.
    taken = set(zip(regions.places.tolist(), found.subgenomes[regions.genes].tolist(), strict=True))
    gaps = np.abs(regions.places[flanks[:, genes]] - places) + size * (away[:, genes] >= size)
    gaps[:, found.places[genes] != NOWHERE] = size
    sides, close = np.nonzero(gaps <= LONGEST_GAP)
    for k in np.argsort(gaps[sides, close], kind="stable").tolist():
        gene, place = genes[close[k]], int(places[close[k]])
        subgenome = int(phases[regions.region[flanks[sides[k], gene]]])
        if found.places[gene] == NOWHERE and (place, subgenome) not in taken:
            found.places[gene], found.subgenomes[gene] = place, subgenome
            taken.add((place, subgenome))
    found.relics[_relics(found.places, genes, places)] = True
    _settle_strays(genome, found, genes[~found.relics[genes]], multiplicity)
    return found


def _relics(homes: Longs, genes: Longs, places: Longs) -> Longs:
    """Genes with no place, whose homologue lies among the paralogues of their neighbours."""
    side = LONGEST_GAP // 2
    width = places.max() // side + 2
    cells, is_placed = genes // side * width + places // side, homes[genes] != NOWHERE
    sisters = cells[is_placed & (np.abs(homes[genes] - places) > LONGEST_GAP)]
    around = [row * width + column for row in (-1, 0, 1) for column in (-1, 0, 1)]
    relics: Longs = genes[~is_placed & np.isin(cells[:, None] + around, sisters).any(axis=1)]
    return relics


def _settle_strays(genome: Numbered, found: Assignment, paired: Longs, multiplicity: int) -> None:
    """A gene far from home is the copy that is missing there. An array is of one subgenome."""
    families, subgenomes = (genome.genes >> 1).tolist(), found.subgenomes.tolist()
    at_home = np.flatnonzero(found.places != NOWHERE).tolist()
    held = Counter((families[gene], subgenomes[gene]) for gene in at_home)
    known, starts = set(paired.tolist()), set(genome.starts.tolist())
    for gene in np.flatnonzero(found.places == NOWHERE).tolist():
        family, own = families[gene], subgenomes[gene]
        if gene not in starts and families[gene - 1] == family:
            subgenomes[gene] = subgenomes[gene - 1]
        elif gene in known:
            own = min(range(multiplicity), key=lambda k: (held[family, k], k != own))
            subgenomes[gene] = own
            held[family, own] += 1
    found.subgenomes[:] = subgenomes
