"""A genome whose contigs are being joined. Chromosome c has the ends 2c (left) and 2c + 1."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Ints
from gensort.arrays.numbering import Numbered, connect

LOOSE = -1


class Scaffold(NamedTuple):
    """Chromosomes in a row, each given as the end by which it is entered."""

    entries: list[int]
    circular: bool

    @property
    def ends(self) -> tuple[int, int]:
        return self.entries[0], self.entries[-1] ^ 1


class Built(NamedTuple):
    """The scaffolds as a genome. Those made of contigs that are still linear count as contigs."""

    genome: Numbered
    scaffolds: list[Scaffold]
    origin: Ints  # each gene's index before the joins


class Assembly:
    def __init__(self, genome: Numbered) -> None:
        self.genome = genome
        self.is_contig: list[bool] = genome.contig.tolist()
        self.contig_ends = [
            end for end in range(2 * len(self.is_contig)) if self.is_contig[end // 2]
        ]
        self.mate = [LOOSE] * (2 * len(self.is_contig))
        outermost = np.column_stack([genome.starts[:-1], genome.starts[1:] - 1]).ravel()
        # For each end, the index of the gene there, and that gene as it is read on the way out.
        self.gene_at: list[int] = outermost.tolist()
        self.last_gene: list[int] = (
            genome.genes[outermost] ^ ~np.arange(len(outermost)) & 1
        ).tolist()
        self._built: Built | None = None

    @property
    def joins(self) -> int:
        return (len(self.mate) - self.mate.count(LOOSE)) // 2

    def join(self, end: int, other: int) -> None:
        """Join two ends. With LOOSE for one of them, the other is left loose."""
        self._built = None
        connect(self.mate, end, other)

    def insert(self, site: int, left: int, right: int) -> None:
        """Put the scaffold that runs from `left` to `right` next to the end `site`."""
        self.join(right, self.mate[site])
        self.join(site, left)

    def build(self) -> Built:
        if self._built is None:
            self._built = _concatenate(self.genome, self.scaffolds())
        return self._built

    def scaffolds(self) -> list[Scaffold]:
        mate, circular = self.mate, self.genome.circular.tolist()
        placed, scaffolds = [False] * len(circular), []
        loose = [end for end in range(len(mate)) if mate[end] == LOOSE]
        for end in [*loose, *range(0, len(mate), 2)]:
            entries = []
            while end != LOOSE and not placed[end // 2]:
                placed[end // 2] = True
                entries.append(end)
                end = mate[end ^ 1]
            if entries:
                scaffolds.append(Scaffold(entries, end != LOOSE or circular[entries[0] // 2]))
        return sorted(scaffolds)


def _concatenate(genome: Numbered, scaffolds: Sequence[Scaffold]) -> Built:
    entries = np.array([end for scaffold in scaffolds for end in scaffold.entries], dtype=np.int32)
    flipped, lengths = entries & 1, np.diff(genome.starts)[entries >> 1]
    offsets = np.cumsum([0, *lengths.tolist()], dtype=np.int32)
    first_gene = genome.starts[entries >> 1] + flipped * (lengths - 1)
    strands = np.repeat(flipped, lengths)
    within = np.arange(len(strands), dtype=np.int32) - np.repeat(offsets[:-1], lengths)
    origin = np.repeat(first_gene, lengths) + within * (1 - 2 * strands)
    bounds = np.cumsum([0, *(len(scaffold.entries) for scaffold in scaffolds)])
    circular = np.array([scaffold.circular for scaffold in scaffolds], dtype=np.bool_)
    contig = genome.contig[entries[bounds[:-1]] >> 1] & ~circular
    joined = Numbered(genome.genes[origin] ^ strands, offsets[bounds], circular, contig)
    return Built(joined, list(scaffolds), origin)


def telomere_genes(genome: Numbered) -> set[int]:
    """The genes at the ends of finished lines, each as it is read on the way out."""
    lines = np.flatnonzero(~(genome.circular | genome.contig))
    first, last = genome.genes[genome.starts[lines]], genome.genes[genome.starts[lines + 1] - 1]
    return {*(first ^ 1).tolist(), *last.tolist()}


def chromosome_of_genes(genome: Numbered) -> Ints:
    return np.repeat(np.arange(len(genome.circular), dtype=np.int32), np.diff(genome.starts))
