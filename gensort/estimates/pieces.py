"""A target cut into the stretches that it shares with the source, fast enough to do 5,000 times.

Copies go to the longest stretch, with none of the search that `match_copies` spends on one pair.
The real pair is cut in the same way, so that its statistics compare with the simulated ones.
"""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Flags, Ints, inlined
from gensort.arrays.numbering import TELOMERE, Numbered, link_chromosome
from gensort.simulate.arena import CHROMOSOMES, Arena

SOURCE, TARGET = 0, 1
NONE = -1
# The columns of `Tiling.tiles`. ORIGIN is the source position of a tile's first gene, and STEP is
# 1 or -1 as the tile runs along or against the source.
CHROMOSOME, START, LENGTH, ORIGIN, STEP, NEXT = range(6)
# Only so many copies of a family are tried, which keeps the time linear.
_MOST_COPIES = 128


class SourceIndex(NamedTuple):
    """The copies of family f stand at `copies[first_copy[f] : first_copy[f + 1]]`."""

    genome: Numbered
    chromosome: Ints
    first_copy: Ints
    copies: Ints


class Tiling(NamedTuple):
    """Tiles cover the target's inherited genes, each as long as the source allows.

    The other arrays are working space: chains of the tiles of each length, the source's genes that
    have a partner, and the piece that starts at each place of either genome.
    """

    tiles: Ints
    by_length: Ints
    taken: Flags
    piece_at: Ints


class Pieces(NamedTuple):
    """The two genomes as orders of pieces that each has once, indexed [side, extremity].

    Piece p has extremities 2p and 2p + 1, from left to right in the source. `right` says whether an
    extremity is its piece's right end on that side.
    """

    mate: Ints
    chromosome: Ints
    position: Ints
    right: Ints


def index_source(source: Numbered) -> SourceIndex:
    families = source.genes >> 1
    return SourceIndex(
        source,
        np.repeat(np.arange(len(source.circular), dtype=np.int32), np.diff(source.starts)),
        np.concatenate(([0], np.bincount(families))).cumsum(dtype=np.int32),
        np.argsort(families, kind="stable").astype(np.int32),
    )


def new_tiling(genes: int) -> Tiling:
    return Tiling(
        np.zeros((genes, NEXT + 1), np.int32),
        np.full(genes + 1, NONE, np.int32),
        np.zeros(genes, np.bool_),
        np.full((2, 2 * genes), NONE, np.int32),
    )


def new_pieces(genes: int) -> Pieces:
    return Pieces(*np.zeros((len(Pieces._fields), 2, 2 * genes), np.int32))


@inlined
def _agreement(source: SourceIndex, origin: int, genes: Ints, most: int) -> tuple[int, int]:
    """For how many of `genes` the source agrees from `origin` on, and in which direction."""
    order, starts, c = source.genome.genes, source.genome.starts, source.chromosome[origin]
    length = 1
    if order[origin] == genes[0]:
        ahead, most = order[origin:], min(most, starts[c + 1] - origin)
        while length < most and ahead[length] == genes[length]:
            length += 1
        return length, 1
    most = min(most, origin - starts[c] + 1)
    while length < most and order[np.uint64(origin - length)] == genes[length] ^ 1:
        length += 1
    return length, -1


@inlined
def _candidates(source: SourceIndex, gene: int) -> tuple[int, int]:
    first = source.first_copy[gene >> 1]
    return first, min(source.first_copy[(gene >> 1) + 1], first + _MOST_COPIES)


@inlined
def tile(source: SourceIndex, target: Arena, tiling: Tiling) -> int:
    """Cover the target from left to right; return the number of tiles."""
    count, families = 0, len(source.first_copy) - 1
    for c in range(target.tally[CHROMOSOMES]):
        start, size = 0, target.lengths[c]
        while start < size:
            genes = target.pool[target.offsets[c] + start :]
            if genes[0] >> 1 >= families:
                start += 1
                continue
            row = tiling.tiles[count]
            row[CHROMOSOME], row[START], row[LENGTH] = c, start, 0
            first, last = _candidates(source, genes[0])
            for k in range(first, last):
                length, step = _agreement(source, source.copies[k], genes, size - start)
                if length > row[LENGTH]:
                    row[LENGTH], row[ORIGIN], row[STEP] = length, source.copies[k], step
            start += row[LENGTH]
            count += 1
    return count


@inlined
def _freest_copy(source: SourceIndex, genes: Ints, taken: Flags, row: Ints) -> tuple[int, int]:
    """Among the places in the source that a tile fits, the one with the most genes unmatched."""
    first, last = _candidates(source, genes[0])
    best_origin, best_step, most = row[ORIGIN], row[STEP], 0
    for k in range(first, last if last > first + 1 else first):
        origin = source.copies[k]
        length, step = _agreement(source, origin, genes, row[LENGTH])
        window = taken[min(origin, origin + step * (length - 1)) :]
        free = 0
        for offset in range(length if length == row[LENGTH] else 0):
            free += not window[offset]
        if free > most:
            best_origin, best_step, most = origin, step, free
    return best_origin, best_step


@inlined
def _claim(
    source: SourceIndex, target: Arena, tiling: Tiling, row: Ints, pieces: Pieces, count: int
) -> int:
    """Make a piece of each run of a tile's genes that no longer tile has matched."""
    genes = target.pool[target.offsets[row[CHROMOSOME]] + row[START] :]
    origin, step = _freest_copy(source, genes, tiling.taken, row)
    length, flipped = row[LENGTH], step < 0
    leftmost = origin - length + 1 if flipped else origin
    taken, offset = tiling.taken[leftmost:], 0
    while offset < length:
        begin = offset
        while offset < length and not taken[offset]:
            taken[offset] = True
            offset += 1
        if offset > begin:
            for end in range(2):
                extremity, reach = 2 * count + end, offset if end else begin
                pieces.chromosome[SOURCE, extremity] = source.chromosome[origin]
                pieces.chromosome[TARGET, extremity] = row[CHROMOSOME]
                pieces.position[SOURCE, extremity] = leftmost + reach
                pieces.position[TARGET, extremity] = length - reach if flipped else reach
                pieces.position[TARGET, extremity] += row[START]
                pieces.right[SOURCE, extremity] = end
                pieces.right[TARGET, extremity] = end ^ flipped
            count += 1
        offset += 1
    return count


@inlined
def match(source: SourceIndex, target: Arena, tiling: Tiling, tiles: int, pieces: Pieces) -> int:
    """Give each source gene to the longest tile that holds it; return the number of pieces."""
    genome, longest, count = source.genome, 0, 0
    for place in range(len(genome.genes)):
        tiling.taken[place] = False
    for t in range(tiles):
        length = tiling.tiles[t, LENGTH]
        tiling.tiles[t, NEXT], tiling.by_length[length] = tiling.by_length[length], t
        longest = max(longest, length)
    for length in range(longest, 0, -1):
        while tiling.by_length[length] != NONE:
            row = tiling.tiles[tiling.by_length[length]]
            tiling.by_length[length] = row[NEXT]
            count = _claim(source, target, tiling, row, pieces, count)
    in_source, in_target = tiling.piece_at[SOURCE], tiling.piece_at[TARGET]
    for extremity in range(2 * count):
        if not pieces.right[SOURCE, extremity]:
            in_source[pieces.position[SOURCE, extremity]] = extremity
        if not pieces.right[TARGET, extremity]:
            offset = target.offsets[pieces.chromosome[TARGET, extremity]]
            in_target[offset + pieces.position[TARGET, extremity]] = extremity
    for c in range(len(genome.circular)):
        order = in_source[genome.starts[c] : genome.starts[c + 1]]
        link_chromosome(pieces.mate[SOURCE], order, genome.circular[c], TELOMERE)
        order[:] = NONE
    for c in range(target.tally[CHROMOSOMES]):
        order = in_target[target.offsets[c] : target.offsets[c] + target.lengths[c]]
        link_chromosome(pieces.mate[TARGET], order, target.circular[c], TELOMERE)
        order[:] = NONE
    return count
