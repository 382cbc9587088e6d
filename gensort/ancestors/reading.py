"""How an ancestor is written: its pieces, their strands, origins and order."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from gensort.ancestors.topology import Topology
from gensort.arrays.compiled import Flags, Floats, Ints
from gensort.arrays.numbering import CONTIG_END, TELOMERE, Numbered, chromosomes_of


def natural_ranks(names: Sequence[str]) -> Ints:
    """The place of each name when digits sort as numbers: nad2 before nad10."""

    def key(index: int) -> str:
        return re.sub(r"\d+", lambda digits: digits[0].zfill(20), names[index])

    return np.argsort(sorted(range(len(names)), key=key)).astype(np.int32)


def unseen_ends(topology: Topology, mates: Ints) -> Flags:
    """The extremities at which a draft's contig stops, and no finished chromosome does."""
    leaves = mates[topology.leaves]
    if not (leaves == TELOMERE).any() and (leaves == CONTIG_END).any():
        return np.ones(mates.shape[1], dtype=np.bool_)
    unseen: Flags = (leaves == CONTIG_END).any(axis=0) & ~(leaves == TELOMERE).any(axis=0)
    return unseen


def cut(row: Ints, support: Floats, min_support: float, unseen: Flags) -> Ints:
    """With contig ends in place of weak adjacencies, and of telomeres that no leaf shows."""
    doubtful = np.where(row >= 0, support < min_support, (row == TELOMERE) & unseen)
    return np.where(doubtful, np.int32(CONTIG_END), row)


def natural_reading(row: Ints, ranks: Ints) -> Numbered:
    """Most genes forward, a circle from its lowest marker, chromosomes by their lowest markers."""
    genome = chromosomes_of(row)
    pieces = []
    for index, (start, stop) in enumerate(pairwise(genome.starts.tolist())):
        genes = genome.genes[start:stop]
        lowest = genes[np.argmin(ranks[genes >> 1])]
        # At a tie, the lowest marker's strand decides.
        if 2 * np.count_nonzero(genes & 1) + (lowest & 1) / 2 > len(genes):
            genes = genes[::-1] ^ 1
        if genome.circular[index]:
            genes = np.roll(genes, -np.argmin(ranks[genes >> 1]))
        is_contig = CONTIG_END in (row[genes[0]], row[genes[-1] ^ 1])
        pieces.append(((ranks[lowest >> 1], index), genes, genome.circular[index], is_contig))
    _, rows, circular, contig = zip(*sorted(pieces, key=lambda piece: piece[0]), strict=True)
    starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    return Numbered(np.concatenate(rows), starts, np.array(circular), np.array(contig))


def support_as_read(genome: Numbered, support: Floats) -> tuple[float, ...]:
    """From a value for each extremity, one for each adjacency in the order in which they stand."""
    followed = np.ones(len(genome.genes), dtype=np.bool_)
    followed[genome.starts[1:] - 1] = genome.circular
    # The few distinct values are shared, which saves memory on millions of adjacencies.
    values, which = np.unique(support[genome.genes[followed] ^ 1], return_inverse=True)
    return tuple(map(values.tolist().__getitem__, which.tolist()))
