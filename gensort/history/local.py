"""Differences that are too small to be events, and the runs of genes in which they lie.

A *run* is the genes between two of the markers by which a branch is sorted.
"""

from collections.abc import Collection, Iterator
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

from gensort.history.markers import is_follower
from gensort.model.genome import Chromosome, Genes, Genome, family, flip, reflect


class Kind(StrEnum):
    INVERTED = "inverted"
    MOVED = "moved"
    OTHER_CHROMOSOME = "other_chromosome"
    GAINED = "gained"
    LOST = "lost"
    COPY_GAINED = "copy_gained"
    COPY_LOST = "copy_lost"
    TANDEM_GAINED = "tandem_gained"
    TANDEM_LOST = "tandem_lost"
    MOBILE_GAINED = "mobile_gained"
    MOBILE_LOST = "mobile_lost"
    UNPLACED = "unplaced"
    UNASSEMBLED = "unassembled"


class LocalChange(NamedTuple):
    """Marked genes, as they stand in the target, or in the source if the target lacks them."""

    kind: Kind
    genes: Genes


class Run(NamedTuple):
    """`left` and `right` are the markers beside it, or "" where its `chromosome` ends."""

    left: str
    genes: Genes
    right: str
    chromosome: Chromosome

    def turned(self) -> "Run":
        left, right = (gene and flip(gene) for gene in (self.right, self.left))
        return Run(left, reflect(self.genes), right, self.chromosome)


def runs_of(genome: Genome, kept: Collection[str]) -> Iterator[Run]:
    for chromosome in genome.chromosomes:
        genes = chromosome.genes
        places = [k for k, gene in enumerate(genes) if family(gene) in kept]
        if chromosome.circular and places:
            genes = genes[places[0] :] + genes[: places[0] + 1]
            places = [k - places[0] for k in places] + [len(genes) - 1]
        for start, stop in zip([-1, *places], [*places, len(genes)], strict=True):
            if stop > start + 1:
                left, right = (genes[k] if 0 <= k < len(genes) else "" for k in (start, stop))
                yield Run(left, genes[start + 1 : stop], right, chromosome)


def moves(before: list[Run], after: list[Run], target: Genome) -> Iterator[LocalChange]:
    """The markers that both genomes have, in different places."""
    homes = {family(gene): (run, gene) for run in before for gene in run.genes}
    numbers = {
        family(gene): number
        for number, chromosome in enumerate(target.chromosomes)
        for gene in chromosome.genes
    }
    for run in after:

        def kind(gene: str, run: Run = run) -> Kind | None:
            if family(gene) not in homes or is_follower(gene):
                return None
            home, was = homes[family(gene)]
            if was != gene:
                home = home.turned()
            if (home.left, home.right) == (run.turned().left, run.turned().right):
                return Kind.INVERTED
            near = {numbers[family(one)] for one in (home.left, home.right) if one}
            is_near = numbers[family(gene)] in near or run.chromosome.contig
            return Kind.MOVED if is_near else Kind.OTHER_CHROMOSOME

        found = groupby(run.genes, kind)
        yield from (LocalChange(one, tuple(genes)) for one, genes in found if one)
