"""The genome before a duplication, and its descendants with each gene named by its subgenome."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from operator import add
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Flags, Longs
from gensort.arrays.numbering import Numbered, Numbering
from gensort.history.markers import unmarked
from gensort.history.restoring import put_back
from gensort.model.genome import Chromosome, Genome, family, flip, reflect
from gensort.model.polyploidy import REGION
from gensort.polyploidy.halving import halve
from gensort.polyploidy.subgenomes import NOWHERE, Assignment, assign_subgenomes
from gensort.polyploidy.synteny import (
    LONGEST_GAP,
    chromosome_numbers,
    homologous_pairs,
    regions_along,
    regions_of,
)

# In choosing a guide, a break in a region weighs as much as so many genes that are not in place.
_BREAK = 5
# So many descendants choose the guide, and so many other relatives complete it.
_CONSULTED = 3
# The locus of a copy from an older duplication that the guide has lost.
_RELIC = -1


class Split(NamedTuple):
    """`before` has the guide's names. In the others a gene's name tells its subgenome and locus.

    `after` is `before` multiplied, less the copies that none of the `descendants` has kept. Its
    k-th gene is gene `origins[k]` of all the copies of `before`, one after another.
    """

    before: Genome
    after: Genome
    origins: Longs
    descendants: tuple[Genome, ...]


def subgenome(gene: str) -> int:
    """Counted from 1."""
    return int(gene.partition(REGION)[2][0])


def is_relic(marker: str) -> bool:
    return marker.partition(REGION)[2][1:].startswith(str(_RELIC))


def guide_from(relatives: Sequence[Genome], descendants: Sequence[Genome]) -> Genome:
    """The relative along which the descendants run for longest, with what it alone has lost."""
    numbering = Numbering.of([*relatives, *descendants])
    count = len(numbering.families)
    genomes, guides = (
        [numbering.encode(genome.canonical()) for genome in sorted(some, key=lambda one: one.name)]
        for some in (descendants, relatives)
    )

    def copies(genome: Numbered) -> Longs:
        return np.bincount(genome.genes >> 1, minlength=count)

    def score(guide: Numbered) -> int:
        along = (regions_along(genome, guide) for genome in genomes[:_CONSULTED])
        return sum(len(regions.genes) - _BREAK * len(regions.first) for regions in along)

    guide, *others = sorted(guides, key=score, reverse=True)
    inherited = np.any([copies(genome) for genome in genomes], axis=0)
    for donor in others[:_CONSULTED]:
        single = copies(donor) == 1
        guide = put_back(guide, inherited & single, donor, single & (copies(guide) == 1))
    return numbering.decode("", guide)


def split(
    name: str, descendants: Sequence[Genome], guide: Genome, multiplicity: int, *, ancestral: bool
) -> Split | None:
    """Nothing, if no descendant has a region along the guide.

    Only an `ancestral` guide is trusted with a gene that the descendants have somewhere else.
    """
    plain = unmarked(guide)
    numbering = Numbering.of([plain, *descendants])
    genomes = [numbering.encode(_reading(genome)[0]) for genome in descendants]
    model = numbering.encode(plain)
    assignments = assign_subgenomes(genomes, model, multiplicity)
    kept = _inherited(model, genomes, assignments, anywhere=ancestral)
    if not kept.any():
        return None
    order = halve(model, genomes, assignments, kept, multiplicity, ancestral=ancestral)
    before = _rearranged(name, guide, order)
    model = order._replace(genes=model.genes[order.genes >> 1] ^ (order.genes & 1))
    loci, named = _loci(model), _all_named(descendants, numbering, model, multiplicity)
    copies = (_named(unmarked(before), np.full(len(loci), k), loci) for k in range(multiplicity))
    whole = Genome(name, tuple(row for copy in copies for row in copy.chromosomes))
    held = {marker for genome in named for marker in genome.copies()}
    origins = np.flatnonzero([family(gene) in held for gene in whole.genes()])
    return Split(before, whole.restricted(held), origins, tuple(named))


def by_locus(genomes: Sequence[Genome]) -> list[Genome]:
    """Genomes that all share a duplication, with each copy named by its region in the fullest.

    Where two have lost different copies, the two that stay are then not taken for one that moved.
    """
    numbering = Numbering.of(genomes)
    fullest = max(genomes, key=lambda one: (not one.is_draft, one.gene_count, one.name))
    return _all_named(genomes, numbering, numbering.encode(fullest.canonical()), 1)


def _all_named(
    genomes: Sequence[Genome], numbering: Numbering, guide: Numbered, multiplicity: int
) -> list[Genome]:
    readings = [_reading(genome) for genome in genomes]
    numbered = [numbering.encode(genome) for genome, _ in readings]
    assignments, loci, named = assign_subgenomes(numbered, guide, multiplicity), _loci(guide), []
    for k, own in enumerate(assignments):
        written, homes = np.argsort(readings[k][1]), _homes(numbered[k], own.places, guide, loci)
        homes[own.relics] = _RELIC
        named.append(_named(genomes[k], own.subgenomes[written], homes[written]))
    return named


def halved_alone(name: str, genome: Genome, multiplicity: int) -> Genome | None:
    """The genome before a duplication that no relative lacks, on the genes that are still paired.

    The others lie in one region or its sister, and nothing tells how the two sets were interleaved.
    """
    genome = genome.canonical()
    numbered = Numbering.of([genome]).encode(genome)
    sisters = regions_of(homologous_pairs(numbered, numbered, itself=True))
    runs = np.split(np.arange(len(sisters.genes)), sisters.first[1:])
    genes, taken, pieces = list(genome.genes()), np.zeros(genome.gene_count, np.bool_), []
    for run in sorted(runs, key=len, reverse=True):
        ours, theirs = sisters.genes[run], sisters.places[run]
        free = ours[~taken[ours] & ~taken[theirs]]
        if 2 * len(free) > len(run):
            pieces.append(Chromosome(tuple(genes[gene] for gene in free), contig=True))
            for side in (ours, theirs):
                taken[side.min() : side.max() + 1] = True
    found = split(name, [genome], Genome(name, tuple(pieces)), multiplicity, ancestral=False)
    return found.before if found else None


def _reading(genome: Genome) -> tuple[Genome, list[int]]:
    """The genome as it reads whatever the file's order and strands, and each gene's old index."""
    rows = []
    starts = accumulate(map(len, genome.chromosomes), initial=0)
    for row, start in zip(genome.chromosomes, starts, strict=False):
        indices, turned = list(range(start, start + len(row))), reflect(row.genes)
        rows.append(min((row, indices), (replace(row, genes=turned), indices[::-1])))
    rows.sort()
    read = Genome(genome.name, tuple(row for row, _ in rows))
    return read, [index for _, indices in rows for index in indices]


def _clusters(genome: Numbered) -> Longs:
    """A number for each gene, which the nearby copies of one family share."""
    order = np.argsort(genome.genes >> 1, kind="stable")
    apart = np.diff(genome.genes[order] >> 1) != 0
    apart |= (np.diff(order) > LONGEST_GAP) | (np.diff(chromosome_numbers(genome)[order]) != 0)
    clusters = np.zeros(len(order), np.int64)
    clusters[order[1:]] = np.cumsum(apart)
    return clusters


def _loci(genome: Numbered) -> Longs:
    """Which of its family's clusters each gene is in. Older duplications leave several."""
    clusters, families = _clusters(genome), genome.genes >> 1
    first = np.full(families.max() + 1, len(clusters))
    np.minimum.at(first, families, clusters)
    loci: Longs = clusters - first[families]
    return loci


def _inherited(
    guide: Numbered,
    genomes: Sequence[Numbered],
    assignments: Sequence[Assignment],
    *,
    anywhere: bool,
) -> Flags:
    """The guide's genes that a descendant has: in place, or else `anywhere`."""
    places, clusters = np.concatenate([own.places for own in assignments]), _clusters(guide)
    held, families = np.isin(clusters, clusters[places[places != NOWHERE]]), guide.genes >> 1
    if anywhere and held.any():
        present = np.concatenate([genome.genes for genome in genomes]) >> 1
        held |= np.isin(families, present) & ~np.isin(families, families[held])
    return held


def _homes(genome: Numbered, places: Longs, guide: Numbered, loci: Longs) -> Longs:
    """Each gene's locus in the guide. One with no place has that of a copy beside it; failing
    that the family's only one, or else one apart from all of the guide's."""
    clusters, families, placed = _clusters(genome), genome.genes >> 1, places != NOWHERE
    most = np.zeros(max(families.max(), guide.genes.max() >> 1) + 1, np.int64)
    np.maximum.at(most, guide.genes >> 1, loci)
    usual = np.zeros(len(clusters), np.int64)
    usual[clusters] = np.where(most[families] > 0, most[families] + 1, 0)
    usual[clusters[placed]] = loci[places[placed]]
    return np.where(placed, loci[places], usual[clusters])


def _rearranged(name: str, guide: Genome, order: Numbered) -> Genome:
    names = [strand for gene in guide.genes() for strand in (gene, flip(gene))]
    runs = np.split(order.genes, order.starts[1:-1])
    shapes = zip(runs, order.circular.tolist(), order.contig.tolist(), strict=True)
    rows = (Chromosome(tuple(names[k] for k in run.tolist()), *shape) for run, *shape in shapes)
    return Genome(name, tuple(rows))


def _named(genome: Genome, subgenomes: Longs, loci: Longs) -> Genome:
    labels = zip(subgenomes.tolist(), loci.tolist(), strict=True)
    suffixes = (f"{REGION}{number + 1}{locus or ''}" for number, locus in labels)
    rows = (replace(c, genes=tuple(map(add, c.genes, suffixes))) for c in genome.chromosomes)
    return Genome(genome.name, tuple(rows))
