"""Which copy of a family in one genome stands for which copy in another.

Copies are told apart by their context, in four stages:

1. segments that both genomes have and that hold a single-copy gene, longest first;
2. the other common segments, longest first;
3. lone copies, by the nearest matched genes on their two sides;
4. exchanges of partners between stretches that read alike, while the DCJ-indel distance falls.

Families that only one genome has are passed over, so a gained gene does not break a segment. Ties
go to the earlier gene: pass canonical genomes for a result that ignores how they were written.
"""

import numpy as np

from gensort.arrays.compiled import Ints, kernel
from gensort.arrays.numbering import Numbered
from gensort.markers.copies.exchanges import exchange_partners
from gensort.markers.copies.lone import ANYWHERE, match_lone_copies
from gensort.markers.copies.row import UNMATCHED, is_free, matched, shared_row
from gensort.markers.copies.segments import match_anchored, match_segments


def has_copies(genome: Numbered) -> bool:
    """Whether some family stands more than once."""
    return bool(np.bincount(genome.genes >> 1).max(initial=0) > 1)


@kernel
def match_copies(first: Numbered, second: Numbered) -> Ints:
    """For each gene of `first`, the index of its partner in `second`, or UNMATCHED.

    The matching is maximum: a family keeps as many pairs as its rarer side has copies. Both genomes
    must come from one `Numbering`. Kernels may call this too.
    """
    families = 0
    for genes in (first.genes, second.genes):
        for gene in genes:
            families = max(families, (gene >> 1) + 1)
    copies = np.zeros((2, families), np.int32)
    for side, genes in enumerate((first.genes, second.genes)):
        for gene in genes:
            copies[side, gene >> 1] += 1
    row, wanted = shared_row(first, second, copies)
    has_choices = False
    for family in range(families):
        has_choices |= copies[0, family] * copies[1, family] > 1
    match_anchored(row, families)
    if matched(row) < wanted:
        match_segments(row)
    if matched(row) < wanted:
        match_anchored(row, families)
    for likeness in range(ANYWHERE + 1):
        if matched(row) < wanted:
            match_lone_copies(row, likeness)
    partner = np.full(len(first.genes), UNMATCHED, np.int32)
    for gene in range(row.split):
        if not is_free(row, 2 * gene):
            partner[row.origin[gene]] = row.origin[row.twin[2 * gene] >> 1]
    if has_choices:
        exchange_partners(row, first, second, partner, families)
    return partner
