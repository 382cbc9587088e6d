"""From genomes as they come to pairs with the same genes once each, which the measures read."""

from collections.abc import Sequence
from functools import cached_property
from itertools import repeat
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Flags, Floats, Ints, inlined, inner, kernel, subroutine
from gensort.arrays.numbering import TELOMERE, Numbered, Numbering, mates
from gensort.markers.copies.matching import has_copies, match_copies
from gensort.markers.copies.row import UNMATCHED
from gensort.markers.drafts import join_numbered
from gensort.model.genome import Genome


class Search(NamedTuple):
    """The settings of the measures that search."""

    seed: int
    effort: float


class Values(NamedTuple):
    """What a measure gives for a list of pairs. A value is NaN where the measure is not defined."""

    values: Floats
    lower_bounds: Floats | None = None
    saturated: Flags | None = None


class Pairs(NamedTuple):
    """Genomes cut down to their matched genes, a row each. Pair k is `first[k]` and `second[k]`.

    The two rows of a pair number their genes alike, from 0.
    """

    first: Ints
    second: Ints
    genes: Ints  # how many each row has
    circles: Ints
    mates: Ints  # by row and extremity: the extremity that touches it, or TELOMERE
    beside_indel: Flags  # by row and extremity: whether unmatched genes were cut out next to it
    unmatched_lines: Ints  # chromosomes with no matched gene
    unmatched_circles: Ints


class _Shelf(NamedTuple):
    """Many genomes as one. Genome g has the chromosomes from `bounds[g]` to `bounds[g + 1]`."""

    whole: Numbered
    bounds: Ints


class GenomeSet:
    """The distinct gene orders among some genomes, ready to be compared in pairs.

    Order `index[k]` is that of the k-th genome given.
    """

    def __init__(self, genomes: Sequence[Genome], *, canonical: bool = False) -> None:
        self.numbering = Numbering.of(genomes)
        orders = list(map(self.numbering.encode, genomes))
        contents = [np.sort(order.genes >> 1) for order in orders]
        self.with_copies = list(map(has_copies, orders))
        self.same_content = all(np.array_equal(content, contents[0]) for content in contents)
        has_ties = any(self.with_copies) or any(genome.is_draft for genome in genomes)
        if canonical or has_ties:
            # Ties are broken by position, so each order gets one spelling, and each pair one order.
            genomes = [genome.canonical() for genome in genomes]
            keys = [genome.chromosomes for genome in genomes]
            rank = {key: k for k, key in enumerate(sorted(set(keys)))}
            self.index = np.array([rank[key] for key in keys], dtype=np.int32)
            genomes = [genomes[k] for k in np.unique(self.index, return_index=True)[1]]
            orders = list(map(self.numbering.encode, genomes))
        else:
            self.index = np.arange(len(genomes), dtype=np.int32)
        self.genomes, self.orders = list(genomes), orders
        self.is_draft = np.array([genome.is_draft for genome in genomes], dtype=np.bool_)
        self.is_plain = self.same_content and not has_ties

    def joined(
        self, row: int, column: int, may_both_close: bool = True
    ) -> tuple[Numbered, Numbered]:
        """Two orders, with the contigs of each joined as the other suggests."""
        first, second = self.orders[row], self.orders[column]
        if not (self.is_draft[row] or self.is_draft[column]):
            return first, second
        first, second = join_numbered(first, second, may_both_close=may_both_close)
        if not any(map(has_copies, (first, second))):
            return first, second
        # The same spelling as for finished genomes, so that ties among copies fall the same way.
        joined = [self.numbering.decode("", order).canonical() for order in (first, second)]
        joined.sort(key=lambda genome: genome.chromosomes)
        return self.numbering.encode(joined[0]), self.numbering.encode(joined[1])

    def pairs(self, rows: Ints, columns: Ints, may_both_close: bool = True) -> Pairs:
        if self.is_plain:
            return self._table._replace(first=rows, second=columns)
        if not (self.is_draft[rows] | self.is_draft[columns]).any():
            return _match_pairs(self._shelf, rows, columns)
        # Joins differ from pair to pair, so these pairs get a shelf of their own.
        pairs = map(self.joined, rows.tolist(), columns.tolist(), repeat(may_both_close))
        shelf = _shelve([order for pair in pairs for order in pair])
        firsts = np.arange(0, 2 * len(rows), 2, dtype=np.int32)
        return _match_pairs(shelf, firsts, firsts + 1)

    @cached_property
    def _shelf(self) -> _Shelf:
        return _shelve(self.orders)

    @cached_property
    def _table(self) -> Pairs:
        return plain_pairs(self.orders)


def plain_pairs(orders: Sequence[Numbered]) -> Pairs:
    """A row for each genome, where all have every family once. The one pair is of the first two."""
    families, zeros = len(orders[0].genes), np.zeros(len(orders), np.int32)
    table = np.stack([mates(order, families) for order in orders])
    no_indels = np.zeros(table.shape, np.bool_)
    circles = np.array([order.circular.sum() for order in orders], dtype=np.int32)
    return Pairs(
        zeros[:1], zeros[:1] + 1, zeros + families, circles, table, no_indels, zeros, zeros
    )


def _shelve(orders: Sequence[Numbered]) -> _Shelf:
    lengths = np.concatenate([[0], *(np.diff(order.starts) for order in orders)])
    whole = Numbered(
        np.concatenate([order.genes for order in orders]),
        np.cumsum(lengths, dtype=np.int32),
        np.concatenate([order.circular for order in orders]),
        np.concatenate([order.contig for order in orders]),
    )
    return _Shelf(whole, np.cumsum([0, *(len(order.circular) for order in orders)], dtype=np.int32))


@subroutine
def _take(shelf: _Shelf, genome: int) -> Numbered:
    whole, start, stop = shelf.whole, shelf.bounds[genome], shelf.bounds[genome + 1]
    starts = np.empty(stop - start + 1, np.int32)
    for k in range(len(starts)):
        starts[k] = whole.starts[start + k] - whole.starts[start]
    genes = whole.genes[whole.starts[start] : whole.starts[stop]]
    return Numbered(genes, starts, whole.circular[start:stop], whole.contig[start:stop])


@subroutine
def _blank_pairs(count: int, most_genes: int) -> Pairs:
    pairs = Pairs(
        np.empty(count, np.int32),
        np.empty(count, np.int32),
        np.zeros(2 * count, np.int32),
        np.zeros(2 * count, np.int32),
        np.empty((2 * count, 2 * most_genes), np.int32),
        np.empty((2 * count, 2 * most_genes), np.bool_),
        np.zeros(2 * count, np.int32),
        np.zeros(2 * count, np.int32),
    )
    for k in range(count):
        pairs.first[k], pairs.second[k] = 2 * k, 2 * k + 1
    return pairs


@inlined
def _touch(pairs: Pairs, row: int, left: int, right: int, indel: bool) -> None:
    if left != TELOMERE:
        pairs.mates[row, left], pairs.beside_indel[row, left] = right, indel
    if right != TELOMERE:
        pairs.mates[row, right], pairs.beside_indel[row, right] = left, indel


@inner
def _fill_row(pairs: Pairs, row: int, genome: Numbered, labels: Ints) -> None:
    for chromosome in range(len(genome.circular)):
        opening = left = TELOMERE
        indel = leading_indel = False
        for index in range(genome.starts[chromosome], genome.starts[chromosome + 1]):
            if labels[index] == UNMATCHED:
                indel = True
                continue
            gene = 2 * labels[index] + (genome.genes[index] & 1)
            if left == TELOMERE:
                opening, leading_indel = gene, indel
            _touch(pairs, row, left, gene, indel)
            left, indel = gene ^ 1, False
            pairs.genes[row] += 1
        if left == TELOMERE:
            counts = (
                pairs.unmatched_circles if genome.circular[chromosome] else pairs.unmatched_lines
            )
            counts[row] += 1
        elif genome.circular[chromosome]:
            _touch(pairs, row, left, opening, indel or leading_indel)
            pairs.circles[row] += 1
        else:
            _touch(pairs, row, left, TELOMERE, indel)


@subroutine
def _fill_pair(pairs: Pairs, pair: int, first: Numbered, second: Numbered, partner: Ints) -> None:
    ours = np.full(len(first.genes), UNMATCHED, np.int32)
    theirs = np.full(len(second.genes), UNMATCHED, np.int32)
    label = 0
    for index in range(len(partner)):
        if partner[index] != UNMATCHED:
            ours[index] = theirs[partner[index]] = label
            label += 1
    _fill_row(pairs, 2 * pair, first, ours)
    _fill_row(pairs, 2 * pair + 1, second, theirs)


@kernel
def _match_pairs(shelf: _Shelf, rows: Ints, columns: Ints) -> Pairs:
    starts, most_genes = shelf.whole.starts, 0
    for row in rows:
        most_genes = max(most_genes, starts[shelf.bounds[row + 1]] - starts[shelf.bounds[row]])
    pairs = _blank_pairs(len(rows), most_genes)
    for pair in range(len(rows)):
        first, second = _take(shelf, rows[pair]), _take(shelf, columns[pair])
        _fill_pair(pairs, pair, first, second, match_copies(first, second))
    return pairs


@kernel
def matched_pair(first: Numbered, second: Numbered, partner: Ints) -> Pairs:
    """One pair, under a given matching in the form that `match_copies` returns."""
    pairs = _blank_pairs(1, len(first.genes))
    _fill_pair(pairs, 0, first, second, partner)
    return pairs
