"""Joining the contigs of two genomes, each as the other suggests."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from gensort.arrays.numbering import Numbered, Numbering
from gensort.markers.copies.matching import has_copies, match_copies
from gensort.markers.drafts.assembly import Assembly
from gensort.markers.drafts.circles import remove_spurious_circles
from gensort.markers.drafts.paths import close_paths
from gensort.markers.drafts.reconciling import reconcile
from gensort.markers.drafts.repeats import chain_by_context
from gensort.markers.drafts.surplus import place_surplus
from gensort.markers.drafts.tiling import tile
from gensort.model.genome import Chromosome, Genome, reflect


class JoinedChromosome(NamedTuple):
    """Each piece is the index of a chromosome as given, and whether it is reflected."""

    pieces: list[tuple[int, bool]]
    circular: bool


class Joined(NamedTuple):
    """Two genomes with no contig left, the number of joins in both, and how each was made."""

    first: Genome
    second: Genome
    joins: int
    plans: tuple[list[JoinedChromosome], ...]


def join_contigs(first: Genome, second: Genome) -> Joined:
    """Join contigs so that the DCJ distance is least, without making circles that neither has.

    Contigs with no matched gene are placed for a scenario from `first` to `second`. The new gene
    orders do not depend on how the old ones are written, and a finished genome comes back as it is.
    """
    genomes = (first, second)
    if not (first.is_draft or second.is_draft):
        return Joined(first, second, 0, tuple(map(_as_given, genomes)))
    numbering = Numbering.of(genomes)
    spellings = [sorted((c.canonical(), k) for k, c in enumerate(g.chromosomes)) for g in genomes]
    canonical = [numbering.encode(Genome("", tuple(c for c, _ in found))) for found in spellings]
    assemblies = _assemble(canonical[0], canonical[1], directed=True)
    plans = tuple(map(_plan, genomes, spellings, assemblies))
    ours, theirs = map(join_as_planned, genomes, plans)
    return Joined(ours, theirs, sum(assembly.joins for assembly in assemblies), plans)


def join_as_planned(genome: Genome, plan: list[JoinedChromosome]) -> Genome:
    old, chromosomes = genome.chromosomes, []
    for pieces, circular in plan:
        rows = (reflect(old[k].genes) if flipped else old[k].genes for k, flipped in pieces)
        chromosomes.append(Chromosome(tuple(chain.from_iterable(rows)), circular))
    return Genome(genome.name, tuple(chromosomes))


def join_numbered(
    first: Numbered, second: Numbered, *, may_both_close: bool = True
) -> tuple[Numbered, Numbered]:
    """The same for a symmetric distance, where any run of unmatched genes is one indel.

    Unless `may_both_close`, contigs become a circle only beside a finished circle.
    """
    ours, theirs = (
        a.build().genome
        for a in _assemble(first, second, directed=False, may_both_close=may_both_close)
    )
    return (
        ours._replace(contig=np.zeros_like(ours.contig)),
        theirs._replace(contig=np.zeros_like(theirs.contig)),
    )


def _assemble(
    first: Numbered, second: Numbered, *, directed: bool, may_both_close: bool = True
) -> tuple[Assembly, Assembly]:
    ours, theirs = assemblies = Assembly(first), Assembly(second)
    if all(map(np.array_equal, first, second)):
        return assemblies
    if has_copies(first) or has_copies(second):
        for draft, other in (assemblies, (theirs, ours)):
            if not other.contig_ends and tile(draft, other.genome):
                return assemblies
        for draft, other in (assemblies, (theirs, ours)):
            if draft.contig_ends:
                chain_by_context(draft, other.build().genome)
    partner = match_copies(ours.build().genome, theirs.build().genome)
    sides = close_paths(ours, theirs, partner, keep_telomeres=directed)
    remove_spurious_circles(*sides, may_both_close=may_both_close)
    place_surplus(sides[0], second, is_target=False)
    place_surplus(sides[1], first, is_target=directed)
    if ours.contig_ends and theirs.contig_ends and has_copies(first):
        reconcile(ours, theirs)
    return assemblies


def _as_given(genome: Genome) -> list[JoinedChromosome]:
    return [JoinedChromosome([(k, False)], c.circular) for k, c in enumerate(genome.chromosomes)]


def _plan(
    genome: Genome, spelling: list[tuple[Chromosome, int]], assembly: Assembly
) -> list[JoinedChromosome]:
    """The joins of the canonical chromosomes, made on the chromosomes as they were written."""
    old, plan = genome.chromosomes, []
    for entries, circular in assembly.build().scaffolds:
        spelled = [(*spelling[end // 2], bool(end & 1)) for end in entries]
        pieces = [(k, flipped != (c.genes != old[k].genes)) for c, k, flipped in spelled]
        if sum(len(old[k]) if flipped else -len(old[k]) for k, flipped in pieces) > 0:
            pieces = [(k, not flipped) for k, flipped in reversed(pieces)]
        plan.append(JoinedChromosome(pieces, circular))
    return sorted(plan, key=lambda chromosome: min(chromosome.pieces))
