"""Two genomes in one row, with the matches made so far.

A *place* is a gene with a direction of reading: 2i reads gene i as it is written, and 2i + 1 reads
it from the other strand.
"""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Ints, inlined, inner, kernel, subroutine
from gensort.arrays.numbering import CONTIG_END, TELOMERE, Numbered

UNMATCHED = -1


class Row(NamedTuple):
    """The genes of shared families: the first genome's below `split`, then the second's."""

    symbol: Ints  # by place: the signed gene that is read there
    following: Ints  # by place: the next place, TELOMERE or CONTIG_END
    origin: Ints  # by gene: its index in its own genome
    chromosome: Ints  # by gene: the first gene of its chromosome; contigs count as one
    room: Ints  # by gene: how many genes its chromosome has in this row
    leaning: Ints  # by chromosome: the one that took its first match
    twin: Ints  # by place: the place that it is matched to
    split: int


@subroutine
def shared_row(first: Numbered, second: Numbered, copies: Ints) -> tuple[Row, int]:
    """The row of two genomes, and how many pairs a maximum matching has."""
    split = size = wanted = 0
    for family in range(copies.shape[1]):
        if copies[0, family] and copies[1, family]:
            split += copies[0, family]
            size += copies[0, family] + copies[1, family]
            wanted += min(copies[0, family], copies[1, family])
    row = Row(
        np.empty(2 * size, np.int32),
        np.empty(2 * size, np.int32),
        np.empty(size, np.int32),
        np.empty(size, np.int32),
        np.empty(size, np.int32),
        np.full(size, UNMATCHED, np.int32),
        np.full(2 * size, UNMATCHED, np.int32),
        split,
    )
    _append(row, _append(row, 0, first, copies[1]), second, copies[0])
    return row, wanted


@inner
def _append(row: Row, size: int, genome: Numbered, others: Ints) -> int:
    """Write the genes whose families have copies in `others` from `size` on; return the end."""
    first_contig = UNMATCHED
    for chromosome in range(len(genome.circular)):
        start = name = size
        if genome.contig[chromosome]:
            name = first_contig = start if first_contig == UNMATCHED else first_contig
        for index in range(genome.starts[chromosome], genome.starts[chromosome + 1]):
            gene = genome.genes[index]
            if others[gene >> 1]:
                row.symbol[2 * size], row.symbol[2 * size + 1] = gene, gene ^ 1
                row.following[2 * size], row.following[2 * size + 1] = 2 * size + 2, 2 * size - 1
                row.origin[size] = index
                size += 1
        for gene in range(start, size):
            row.chromosome[gene], row.room[gene] = name, size - start
        if size > start:
            end = CONTIG_END if genome.contig[chromosome] else TELOMERE
            circular = genome.circular[chromosome]
            row.following[2 * size - 2] = 2 * start if circular else end
            row.following[2 * start + 1] = 2 * size - 1 if circular else end
    return size


@inlined
def is_free(row: Row, place: int) -> bool:
    return bool(place >= 0 and row.twin[place] == UNMATCHED)


@inlined
def pair(row: Row, ours: int, theirs: int, length: int) -> None:
    for here, there in ((ours >> 1, theirs >> 1), (theirs >> 1, ours >> 1)):
        if row.leaning[row.chromosome[here]] == UNMATCHED:
            row.leaning[row.chromosome[here]] = row.chromosome[there]
    for _ in range(length):
        theirs ^= row.symbol[ours] ^ row.symbol[theirs]
        row.twin[ours], row.twin[ours ^ 1] = theirs, theirs ^ 1
        row.twin[theirs], row.twin[theirs ^ 1] = ours, ours ^ 1
        ours, theirs = row.following[ours], row.following[theirs]


@inner
def matched(row: Row) -> int:
    count = 0
    for gene in range(row.split):
        count += not is_free(row, 2 * gene)
    return count


@kernel
def as_markers(
    first: Numbered, second: Numbered, partner: Ints, keep_unmatched: bool
) -> tuple[Numbered, Numbered, int]:
    """The two genomes with a family, or *marker*, for each pair of partners; and their number.

    An unmatched gene gets a marker of its own, or else is left as UNMATCHED.
    """
    ours = np.full(len(first.genes), UNMATCHED, np.int32)
    theirs = np.full(len(second.genes), UNMATCHED, np.int32)
    markers = 0
    for index, other in enumerate(partner):
        if other != UNMATCHED:
            theirs[other] = 2 * markers + (second.genes[other] & 1)
        if other != UNMATCHED or keep_unmatched:
            ours[index] = 2 * markers + (first.genes[index] & 1)
            markers += 1
    for index in range(len(theirs) if keep_unmatched else 0):
        if theirs[index] == UNMATCHED:
            theirs[index] = 2 * markers + (second.genes[index] & 1)
            markers += 1
    return Numbered(ours, *first[1:]), Numbered(theirs, *second[1:]), markers
