"""Telling the source's copies apart, so that any pair meets Bader's restrictions.

A label is a gene of the source, counted along its distinct chromosomes and signed as genes are:
2i reads it as the source does. Each gene of the target gets the label that it descends from.
"""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Ints, Longs
from gensort.arrays.numbering import Numbered, NumberedPair
from gensort.markers.copies import UNMATCHED, match_copies
from gensort.model.genome import Chromosome

FOREIGN = -1
_UNLABELLED = -2
# How far to look for the twin of a tandem copy, and among how many copies for any other twin.
_TANDEM_REACH = 30
_RIVALS = 50


class Labelling(NamedTuple):
    chromosomes: list[Chromosome]  # the source's distinct ones
    copies: list[int]  # of each
    labels: Longs  # for each gene of the target; FOREIGN where the source lacks its family
    ambiguous: bool  # whether some family has several labels


def label(pair: NumberedPair) -> Labelling:
    """Label the target's genes by the source's."""
    written, target = pair.genomes[0].chromosomes, pair.target
    # Identical circles are told apart, or τ would not see them joined into one.
    is_new = [not k or c.circular or c != written[k - 1] for k, c in enumerate(written)]
    lengths, kept = np.diff(pair.source.starts), np.flatnonzero(is_new)
    is_distinct = np.repeat(is_new, lengths)
    genes = pair.source.genes[is_distinct]
    by_gene = np.full(len(pair.numbering.gene_names), FOREIGN, dtype=np.int64)
    by_gene[genes ^ 1], by_gene[genes] = np.arange(2 * len(genes)).reshape(-1, 2).T[::-1]
    labels = by_gene[target.genes]
    several = np.bincount(genes >> 1, minlength=len(pair.numbering.families)) > 1
    if ambiguous := bool(several.any()):
        partners = match_copies(target, pair.source)
        matched = partners != UNMATCHED
        ends = np.repeat(np.cumsum(lengths * is_new) - pair.source.starts[1:], lengths)
        places = (ends + np.arange(len(ends)))[partners[matched]]
        labels[several[target.genes >> 1]] = _UNLABELLED
        labels[matched] = 2 * places + (genes[places] != target.genes[matched])
        labels = _label_the_rest(genes, target, labels)
    copies = np.diff(kept, append=len(written)).tolist()
    return Labelling([written[k] for k in kept], copies, labels, ambiguous)


def _label_the_rest(source: Ints, target: Numbered, partial: Longs) -> Longs:
    """Give each run of unmatched copies the labels of the longest segment that it repeats."""
    readings = np.stack([source, source ^ 1], axis=1).ravel().tolist()
    by_gene: dict[int, list[int]] = {}
    for number, gene in enumerate(readings):
        by_gene.setdefault(gene, []).append(number)
    genes, labels = target.genes.tolist(), partial.tolist()
    for at in np.flatnonzero(partial == _UNLABELLED).tolist():
        if labels[at] != _UNLABELLED:
            continue
        stop = at
        while stop < len(genes) and labels[stop] == _UNLABELLED:
            stop += 1
        near = sorted(range(-_TANDEM_REACH, _TANDEM_REACH + 1), key=abs)
        twins = [k for k in (at + step for step in near) if 0 <= k < len(genes)]
        offers = [labels[k : k + stop - at] for k in twins if genes[k] == genes[at]]
        for first in by_gene[genes[at]][:_RIVALS]:
            step = -2 if first & 1 else 2
            offers.append(list(range(first, first + step * (stop - at), step)))
        best = max((_fitting(offer, readings, genes, at) for offer in offers), key=len)
        labels[at : at + len(best)] = best
    return np.array(labels, dtype=np.int64)


def _fitting(offer: list[int], readings: list[int], genes: list[int], at: int) -> list[int]:
    """The first labels of an offer, for as long as they read as the genes from `at` on."""
    for k, number in enumerate(offer):
        if not 0 <= number < len(readings) or readings[number] != genes[at + k]:
            return offer[:k]
    return offer
