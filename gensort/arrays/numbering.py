"""Genomes as arrays, for the kernels.

Family f, counted from 0, is gene 2f on the forward strand and 2f + 1 on the reverse. The same
numbers name extremities: 2f is the tail and 2f + 1 the head. So a gene g is entered by extremity g
and left by g ^ 1, and g followed by h is the adjacency of g ^ 1 and h.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Flags, Ints, Longs
from gensort.model.genome import Chromosome, Genome, family

# What stands where an extremity would. All are negative, so `mate >= 0` asks for a real one.
TELOMERE = -1  # the end of a linear chromosome
CONTIG_END = -2  # the end of a contig, beyond which the neighbour is unknown
ABSENT = -3  # the mate of an extremity that the genome lacks, or padding


class Numbered(NamedTuple):
    """Chromosome c holds `genes[starts[c] : starts[c + 1]]`."""

    genes: Ints
    starts: Ints
    circular: Flags
    contig: Flags


class Numbering:
    """Numbers the families in the order of their names, so that no file's order matters."""

    def __init__(self, families: Iterable[str]) -> None:
        self.families = sorted(set(families))
        self.gene_names = [sign + name for name in self.families for sign in ("", "-")]
        self.gene_numbers = {name: number for number, name in enumerate(self.gene_names)}

    @classmethod
    def of(cls, genomes: Iterable[Genome]) -> "Numbering":
        genes: set[str] = set()
        for genome in genomes:
            genes.update(genome.genes())
        return cls(map(family, genes))

    def encode(self, genome: Genome) -> Numbered:
        chromosomes = genome.chromosomes
        starts = np.cumsum([0, *map(len, chromosomes)], dtype=np.int32)
        numbers = map(self.gene_numbers.__getitem__, genome.genes())
        return Numbered(
            np.fromiter(numbers, np.int32, int(starts[-1])),
            starts,
            np.array([chromosome.circular for chromosome in chromosomes], dtype=np.bool_),
            np.array([chromosome.contig for chromosome in chromosomes], dtype=np.bool_),
        )

    def decode(self, name: str, genome: Numbered) -> Genome:
        genes = list(map(self.gene_names.__getitem__, genome.genes.tolist()))
        starts = genome.starts.tolist()
        shapes = zip(genome.circular.tolist(), genome.contig.tolist(), strict=True)
        return Genome(
            name,
            tuple(
                Chromosome(tuple(genes[starts[k] : starts[k + 1]]), circular, contig)
                for k, (circular, contig) in enumerate(shapes)
            ),
        )


def mates(genome: Numbered, families: int) -> Ints:
    """For a genome with one copy of a family at most: the extremity that touches each one."""
    mate = np.full(2 * families, TELOMERE, dtype=np.int32)
    genes, first, last = genome.genes, genome.starts[:-1], genome.starts[1:] - 1
    following = np.roll(genes, -1)
    following[last] = genes[first]
    joined = np.ones(len(genes), dtype=np.bool_)
    joined[last] = genome.circular
    left, right = genes[joined] ^ 1, following[joined]
    mate[left], mate[right] = right, left
    return mate


class NumberedPair(NamedTuple):
    """Two genomes in their canonical writing, by name and by number."""

    genomes: tuple[Genome, Genome]
    numbering: Numbering
    source: Numbered
    target: Numbered

    @classmethod
    def of(cls, source: Genome, target: Genome) -> "NumberedPair":
        genomes = source.canonical(), target.canonical()
        numbering = Numbering.of(genomes)
        return cls(genomes, numbering, *map(numbering.encode, genomes))

    @property
    def is_same_order(self) -> bool:
        return self.genomes[0].chromosomes == self.genomes[1].chromosomes

    def copies(self, genome: Numbered) -> Longs:
        """How many copies of each family one of the two has."""
        return np.bincount(genome.genes >> 1, minlength=len(self.numbering.families))
