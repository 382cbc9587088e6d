"""Genomes as arrays, for the kernels.

Family f, counted from 0, is gene 2f on the forward strand and 2f + 1 on the reverse. The same
numbers name extremities: 2f is the tail and 2f + 1 the head. So a gene g is entered by extremity g
and left by g ^ 1, and g followed by h is the adjacency of g ^ 1 and h.

A genome that has each family once at most is also a *row of mates*: for each extremity, the one
that it touches, or a sentinel.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Flags, Ints, Longs, inlined, inner, kernel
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


@inlined
def connect(row: Ints | list[int], one: int, other: int) -> None:
    """Make two extremities mates. Either may be a sentinel."""
    if one >= 0:
        row[one] = other
    if other >= 0:
        row[other] = one


@inner
def link_chromosome(row: Ints, genes: Ints, circular: bool, end: int) -> None:
    """Enter the mates of genes in a row, with `end` beyond them. Negative ones are passed over."""
    first = last = end
    for gene in genes:
        if gene >= 0:
            connect(row, last, gene)
            first, last = gene if first < 0 else first, gene ^ 1
    connect(row, last, first if circular else end)


@kernel
def mates(genome: Numbered, families: int) -> Ints:
    """The row of mates of a genome. Negative genes are passed over."""
    row = np.full(2 * families, ABSENT, np.int32)
    for c in range(len(genome.circular)):
        genes = genome.genes[genome.starts[c] : genome.starts[c + 1]]
        link_chromosome(
            row, genes, genome.circular[c], CONTIG_END if genome.contig[c] else TELOMERE
        )
    return row


@kernel
def chromosomes_of(row: Ints) -> Numbered:
    """The linear chromosomes of a row of mates, and then its circular ones."""
    markers = len(row) // 2
    genes, starts = np.empty(markers, dtype=np.int32), np.zeros(markers + 1, dtype=np.int32)
    circular, contig = np.zeros(markers, dtype=np.bool_), np.zeros(markers, dtype=np.bool_)
    seen = np.zeros(markers, dtype=np.bool_)
    size = count = 0
    for circles in (False, True):
        for start in range(len(row)):
            is_end = row[start] in (TELOMERE, CONTIG_END)
            if seen[start >> 1] or row[start] == ABSENT or is_end == circles:
                continue
            gene = start
            while gene >= 0 and not seen[gene >> 1]:
                seen[gene >> 1], genes[size] = True, gene
                size += 1
                gene = row[gene ^ 1]
            circular[count], contig[count] = circles, row[start] == CONTIG_END
            count += 1
            starts[count] = size
    return Numbered(genes[:size], starts[: count + 1], circular[:count], contig[:count])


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
