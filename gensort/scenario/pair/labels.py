"""Telling the source's copies apart, so that any pair meets Bader's restrictions.

A label is a gene of the source, counted along its distinct chromosomes and signed as genes are:
2i reads it as the source does. Each gene of the target gets the label that it descends from.
"""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Longs
from gensort.arrays.numbering import Numbered, Numbering
from gensort.markers.copies import UNMATCHED, match_copies
from gensort.model.genome import Chromosome, Genome

FOREIGN = -1
_UNLABELLED = -2
# How far to look for the twin of a tandem copy, and among how many copies for any other twin.
_TANDEM_REACH = 30
_RIVALS = 50


class Labelling(NamedTuple):
    chromosomes: list[Chromosome]  # the source's distinct ones
    copies: list[int]  # of each
    target: Numbered
    labels: Longs  # for each gene of the target; FOREIGN where the source lacks its family
    ambiguous: bool  # whether some family has several labels


def label(source: Genome, target: Genome) -> Labelling:
    """Label a canonical target by a canonical source."""
    chromosomes: list[Chromosome] = []
    copies: list[int] = []
    spans: list[Longs] = []
    for chromosome in source.chromosomes:
        # Identical circles are told apart, or τ would not see them joined into one.
        if chromosomes and chromosome == chromosomes[-1] and not chromosome.circular:
            copies[-1] += 1
            spans.append(spans[-1])
        else:
            start = int(spans[-1][-1]) + 1 if spans else 0
            chromosomes.append(chromosome)
            copies.append(1)
            spans.append(np.arange(start, start + len(chromosome)))
    numbering = Numbering.of([source, target])
    distinct = numbering.encode(Genome(source.name, tuple(chromosomes)))
    numbered = numbering.encode(target)
    forward = 2 * np.arange(len(distinct.genes))
    by_gene = np.full(len(numbering.gene_names), FOREIGN, dtype=np.int64)
    by_gene[distinct.genes ^ 1], by_gene[distinct.genes] = forward + 1, forward
    labels = by_gene[numbered.genes]
    ambiguous = len(np.unique(distinct.genes >> 1)) < len(distinct.genes)
    if ambiguous:
        partners = match_copies(numbered, numbering.encode(source))
        matched = partners != UNMATCHED
        places = np.concatenate(spans)[partners[matched]]
        several = np.bincount(distinct.genes >> 1, minlength=len(numbering.families)) > 1
        labels[several[numbered.genes >> 1]] = _UNLABELLED
        labels[matched] = 2 * places + (distinct.genes[places] != numbered.genes[matched])
        labels = _label_the_rest(distinct, numbered, labels)
    return Labelling(chromosomes, copies, numbered, labels, ambiguous)


def _label_the_rest(source: Numbered, target: Numbered, partial: Longs) -> Longs:
    """Give each run of unmatched copies the labels of the longest segment that it repeats."""
    readings = np.stack([source.genes, source.genes ^ 1], axis=1).ravel().tolist()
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
