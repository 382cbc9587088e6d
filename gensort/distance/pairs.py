"""From genomes as they come to pairs with the same genes once each, which the measures read."""

from collections.abc import Sequence
from functools import cached_property
from itertools import repeat
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Flags, Floats, Ints, kernel, subroutine
from gensort.arrays.numbering import Numbered, Numbering, mates
from gensort.markers.copies.matching import has_copies, match_copies
from gensort.markers.copies.row import UNMATCHED, as_markers
from gensort.markers.drafts import join_numbered
from gensort.model.genome import Genome

LINEAR, CIRCULAR = range(2)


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
    """Genomes as rows of mates. Pair k is `first[k]` and `second[k]`, which share their markers."""

    first: Ints
    second: Ints
    genes: Ints  # by row: how many markers its pair has
    chromosomes: Ints  # by row: the LINEAR and the CIRCULAR ones that have a marker
    mates: Ints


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

    def pairs(
        self,
        rows: Ints,
        columns: Ints,
        *,
        keep_unmatched: bool = False,
        may_both_close: bool = True,
    ) -> Pairs:
        """With contigs joined and copies matched."""
        if self.is_plain:
            return self._table._replace(first=rows, second=columns)
        if not (self.is_draft[rows] | self.is_draft[columns]).any():
            return _match_pairs(self._shelf, rows, columns, keep_unmatched)
        # Joins differ from pair to pair, so these pairs get a shelf of their own.
        pairs = map(self.joined, rows.tolist(), columns.tolist(), repeat(may_both_close))
        shelf = _shelve([order for pair in pairs for order in pair])
        firsts = np.arange(0, 2 * len(rows), 2, dtype=np.int32)
        return _match_pairs(shelf, firsts, firsts + 1, keep_unmatched)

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
    shapes = np.array([np.bincount(order.circular, minlength=2) for order in orders], np.int32)
    return Pairs(zeros[:1], zeros[:1] + 1, zeros + families, shapes, table)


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


@kernel
def _match_pairs(shelf: _Shelf, rows: Ints, columns: Ints, keep_unmatched: bool) -> Pairs:
    count, starts, most = len(rows), shelf.whole.starts, 0
    for genomes in (rows, columns):
        for genome in genomes:
            most = max(most, starts[shelf.bounds[genome + 1]] - starts[shelf.bounds[genome]])
    pairs = Pairs(
        np.empty(count, np.int32),
        np.empty(count, np.int32),
        np.empty(2 * count, np.int32),
        np.zeros((2 * count, 2), np.int32),
        np.empty((2 * count, (4 if keep_unmatched else 2) * most), np.int32),
    )
    for pair in range(count):
        pairs.first[pair], pairs.second[pair] = 2 * pair, 2 * pair + 1
        first, second = _take(shelf, rows[pair]), _take(shelf, columns[pair])
        ours, theirs, markers = as_markers(
            first, second, match_copies(first, second), keep_unmatched
        )
        _fill_row(pairs, 2 * pair, ours, markers)
        _fill_row(pairs, 2 * pair + 1, theirs, markers)
    return pairs


@subroutine
def _fill_row(pairs: Pairs, row: int, genome: Numbered, markers: int) -> None:
    pairs.genes[row] = markers
    for extremity, mate in enumerate(mates(genome, markers)):
        pairs.mates[row, extremity] = mate
    for c in range(len(genome.circular)):
        for gene in genome.genes[genome.starts[c] : genome.starts[c + 1]]:
            if gene != UNMATCHED:
                pairs.chromosomes[row, int(genome.circular[c])] += 1
                break
