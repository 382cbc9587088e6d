"""Genomes to scale, and the genes and runs of genes that two of them share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gensort.model.genome import Genome, family
from gensort.model.place import Place

Numbers = NDArray[np.int64]
Lengths = NDArray[np.float64]

# Larger families would fill a plot with a grid that says nothing.
_MOST_COPIES = 4
# A run goes on across so many genes that lie elsewhere or, after a duplication, on the other copy,
# if they take up less than this share of the genome.
_MOST_SKIPPED, _WIDEST_GAP = 8, 0.004
_STRIDES = sorted(product(range(1, _MOST_SKIPPED + 2), repeat=2), key=sum)


@dataclass(frozen=True)
class Track:
    """A genome's sequences, and its genes in their order along them.

    Lengths are in bases, or in genes where there are no coordinates. A sequence ends with its last
    gene, since not every annotation says how long it is.
    """

    names: list[str]
    lengths: Lengths
    circular: list[bool]
    # By gene:
    sequence: Numbers
    start: Lengths
    end: Lengths
    family: Numbers
    strand: Numbers  # 1 or -1

    @property
    def length(self) -> float:
        return float(self.lengths.sum())

    def offsets(self, gap: float = 0) -> Lengths:
        """Where each sequence starts, if they stand in a row."""
        return np.cumsum(self.lengths + gap) - self.lengths - gap

    def edges(self, gap: float = 0) -> Lengths:
        """The start and the end of each gene in that row."""
        edges: Lengths = np.stack([self.start, self.end]) + self.offsets(gap)[self.sequence]
        return edges

    def in_order(self) -> "Track":
        order = np.lexsort((self.start, self.sequence))
        fields = ("sequence", "start", "end", "family", "strand")
        return replace(self, **{name: getattr(self, name)[order] for name in fields})


def track_of(genome: Genome, places: Sequence[Place], families: Mapping[str, int]) -> Track:
    """`places` may be empty. `families` numbers each family."""
    genes, chromosomes = list(genome.genes()), genome.chromosomes
    sequence = np.repeat(np.arange(len(chromosomes)), list(map(len, chromosomes)))
    strand = np.array([-1 if gene[0] == "-" else 1 for gene in genes], np.int64)
    circular = np.array([one.circular for one in chromosomes])[sequence]
    if places:
        names = list(dict.fromkeys(place.sequence for place in places))
        numbers = {name: number for number, name in enumerate(names)}
        columns = [(numbers[p.sequence], p.start - 1, p.end, p.backwards) for p in places]
        sequence, start, end, backwards = np.array(columns, np.int64).T
        # Of a gene across the origin, the part after the origin is drawn.
        start, strand = np.where(start < end, start, 0), np.where(backwards, -strand, strand)
    else:
        names = [str(number + 1) for number in range(len(chromosomes))]
        start = np.arange(len(genes)) - np.searchsorted(sequence, sequence)
        end = start + 1
    lengths = np.zeros(len(names))
    np.maximum.at(lengths, sequence, end)
    closed = (np.bincount(sequence, circular) > 0).tolist()
    numbered = np.array([families[family(gene)] for gene in genes], np.int64)
    return Track(
        names, lengths, closed, sequence, 1.0 * start, 1.0 * end, numbered, strand
    ).in_order()


class Homologues(NamedTuple):
    """Pairs of genes of one family, by their indices in two tracks, sorted by `theirs`."""

    ours: Numbers
    theirs: Numbers
    direction: Numbers  # 1 on the same strand, else -1


def homologues(first: Track, second: Track, most_copies: int = _MOST_COPIES) -> Homologues:
    order = np.argsort(first.family, kind="stable")
    starts, stops = (first.family[order].searchsorted(second.family, s) for s in ("left", "right"))
    copies = np.maximum(stops - starts, np.bincount(second.family)[second.family])
    counts = np.where(copies <= most_copies, stops - starts, 0)
    theirs = np.repeat(np.arange(len(counts)), counts)
    ours = order[starts[theirs] + np.arange(len(theirs)) - np.searchsorted(theirs, theirs)]
    return Homologues(ours, theirs, first.strand[ours] * second.strand[theirs])


def runs(first: Track, second: Track, pairs: Homologues, kinds: Numbers) -> Numbers:
    """For each pair, the first pair of its run: genes in the same order in both, or inverted.

    `kinds` has a number for each gene of `first`, and a run ends where that changes.
    """
    ours, theirs, direction = pairs
    ranks = [np.unique(side, return_inverse=True)[1] for side in (ours, theirs)]
    stride = len(ours) + _MOST_SKIPPED + 2
    keys = ranks[1] * stride + ranks[0]
    same = np.stack([first.sequence[ours], second.sequence[theirs], direction, kinds[ours]], 1)
    sides = [
        (t.start[side], t.end[side], t.length) for t, side in ((first, ours), (second, theirs))
    ]
    before, has_next = np.arange(len(ours)), np.zeros(len(ours), np.bool_)
    loose = np.arange(len(ours))
    for our_step, their_step in _STRIDES:
        wanted = keys[loose] - their_step * stride - our_step * direction[loose]
        found = keys.searchsorted(wanted)
        hit = np.flatnonzero((keys[found] == wanted) & ~has_next[found])
        if not len(hit):
            continue
        here, there = loose[hit], found[hit]
        fits = (same[here] == same[there]).all(axis=1)
        for start, end, length in sides if our_step + their_step > 2 else ():
            gap = np.maximum(start[here] - end[there], start[there] - end[here])
            fits &= gap <= _WIDEST_GAP * length
        before[here[fits]], has_next[there[fits]] = there[fits], True
        loose = np.delete(loose, hit[fits])
    while (before != before[before]).any():
        before = before[before]
    return before


def arranged(track: Track, model: Track, *, turn: bool) -> Track:
    """With its sequences in the order of their likeliest counterparts in `model`.

    With `turn`, each is also read from the strand, and a circle from the gene, that fits best.
    """
    ours, theirs, direction = homologues(model, track)
    middles, count = model.edges().mean(axis=0), len(track.names)
    start, end, strand = track.start.copy(), track.end.copy(), track.strand.copy()
    genes, pairs = (
        s.searchsorted(range(count + 1)) for s in (track.sequence, track.sequence[theirs])
    )
    ranks = np.full(count, np.inf)
    for k in np.flatnonzero(np.diff(pairs)).tolist():
        shared, own, length = (
            np.arange(*pairs[k : k + 2]),
            slice(*genes[k : k + 2]),
            track.lengths[k],
        )
        weights = end[theirs[shared]] - start[theirs[shared]]
        homes = model.sequence[ours[shared]]
        at_home = homes == np.bincount(homes, weights).argmax()
        shared, weights = shared[at_home], weights[at_home]
        ranks[k] = np.average(middles[ours[shared]], weights=weights)
        if not turn:
            continue
        first = shared[ours[shared].argmin()]
        if (direction[first] if track.circular[k] else direction[shared] @ weights) < 0:
            start[own], end[own], strand[own] = length - end[own], length - start[own], -strand[own]
        if track.circular[k]:
            moved = (start[own] - start[theirs[first]]) % length
            start[own], end[own] = moved, np.minimum(moved + end[own] - start[own], length)
    order = np.argsort(ranks, kind="stable")
    names, circular = [track.names[k] for k in order], [track.circular[k] for k in order]
    sequence = np.argsort(order)[track.sequence]
    turned = Track(
        names, track.lengths[order], circular, sequence, start, end, track.family, strand
    )
    return turned.in_order()
