"""From rows of mates to chromosomes and back."""

import numpy as np

from gensort.arrays.compiled import Flags, Ints, kernel
from gensort.arrays.numbering import ABSENT, CONTIG_END, TELOMERE, Numbered, mates


def row_of(genome: Numbered, markers: int) -> Ints:
    """The mates of a genome that has each marker once at most."""
    row = mates(genome, markers)
    absent = np.ones(markers, dtype=np.bool_)
    absent[genome.genes >> 1] = False
    row[np.repeat(absent, 2)] = ABSENT
    row[genome.genes[genome.starts[:-1][genome.contig]]] = CONTIG_END
    row[genome.genes[genome.starts[1:][genome.contig] - 1] ^ 1] = CONTIG_END
    return row


def chromosomes_of(row: Ints) -> Numbered:
    """The lines of a row, and then its circles."""
    return Numbered(*_trace(row))


@kernel
def _trace(row: Ints) -> tuple[Ints, Ints, Flags, Flags]:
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
    return genes[:size], starts[: count + 1], circular[:count], contig[:count]
