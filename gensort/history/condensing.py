"""Blocks across all genomes, which a missing marker does not break.

Two blocks merge if they are neighbours in every genome that has both. A genome has a block if it
has any of its markers. So the blocks follow the rearrangements, however many genes are missed,
gained or lost, and contigs are joined wherever all the relatives agree.
"""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Ints, Longs
from gensort.arrays.numbering import ABSENT, CONTIG_END, Numbered

_GOLDEN_RATIO_BITS = 0x9E3779B1


class Blocks(NamedTuple):
    """`rows` has each genome's mates, by blocks. A marker is the signed block `homes[marker]` in
    small, at `offsets[marker]` within it."""

    rows: Ints
    homes: Longs
    offsets: Longs

    def expanded(self, genome: Numbered) -> Numbered:
        """A genome of blocks as one of all their markers."""
        order = np.lexsort((self.offsets, self.homes >> 1))
        genes = (2 * order + (self.homes[order] & 1)).astype(np.int32)
        bounds = np.searchsorted(self.homes[order] >> 1, np.arange(self.rows.shape[1] // 2 + 1))
        runs = [genes[bounds[block >> 1] : bounds[(block >> 1) + 1]] for block in genome.genes]
        runs = [
            run[::-1] ^ 1 if block & 1 else run
            for run, block in zip(runs, genome.genes, strict=True)
        ]
        starts = np.cumsum([0, *map(len, runs)], dtype=np.int32)[genome.starts]
        return genome._replace(genes=np.concatenate(runs), starts=starts)


def condense(rows: Ints) -> Blocks:
    markers = rows.shape[1] // 2
    blocks = Blocks(rows, 2 * np.arange(markers), np.zeros(markers, dtype=np.int64))
    while len((joins := _joins(blocks.rows))[0]):
        blocks = _merged(blocks, *joins)
    return blocks


def _joins(rows: Ints) -> tuple[Longs, Longs]:
    """Adjacencies that no genome gainsays, of which no two touch one block."""
    width = rows.shape[1]
    own = np.arange(width)
    codes = np.unique((own * width + rows)[rows >> 1 > own >> 1])
    left, right = np.divmod(codes, width)
    agreed = np.ones(len(codes), dtype=np.bool_)
    for row in rows:
        one, other = row[left], row[right]
        unseen = (one == CONTIG_END) & (other == CONTIG_END)
        agreed &= (one == right) | (one == ABSENT) | (other == ABSENT) | unseen
    left, right = left[agreed], right[agreed]
    # In a scattered order, a third of the adjacencies in a chain beat both their neighbours.
    rank = np.argsort(np.argsort(np.arange(len(left)) * _GOLDEN_RATIO_BITS % 2**32))
    best = np.full(width // 2, len(left))
    for ends in (left, right):
        np.minimum.at(best, ends >> 1, rank)
    chosen = (best[left >> 1] == rank) & (best[right >> 1] == rank)
    return left[chosen], right[chosen]


def _merged(blocks: Blocks, left: Longs, right: Longs) -> Blocks:
    """The block that ends at `right` joins the one that ends at `left`, and comes after it."""
    rows, count = blocks.rows, blocks.rows.shape[1] // 2
    stays = np.ones(count, dtype=np.bool_)
    stays[right >> 1] = False
    # What each old extremity becomes.
    new = (2 * (np.cumsum(stays) - 1)).repeat(2) + np.tile([0, 1], count)
    first = new[left] & ~1
    new[left ^ 1], new[left], new[right], new[right ^ 1] = first, first + 1, first, first + 1
    merged = rows[:, stays.repeat(2)]
    merged[:, first] = np.where(rows[:, left] == ABSENT, rows[:, right], rows[:, left ^ 1])
    merged[:, first + 1] = np.where(rows[:, right] == ABSENT, rows[:, left], rows[:, right ^ 1])
    merged = np.where(merged >= 0, new[np.maximum(merged, 0)], merged).astype(np.int32)
    old = blocks.homes >> 1
    lengths, shifts = np.bincount(old, minlength=count), np.zeros(count, dtype=np.int64)
    shifts[right >> 1] = lengths[left >> 1]
    offsets = np.where(new[2 * old] & 1, lengths[old] - 1 - blocks.offsets, blocks.offsets)
    return Blocks(merged, new[blocks.homes], offsets + shifts[old])
