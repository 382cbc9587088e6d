"""Where contigs with no matched gene go, so that they add as few operations as they can."""

import numpy as np

from gensort.arrays.numbering import Numbered
from gensort.markers.copies import UNMATCHED
from gensort.markers.drafts.assembly import (
    LOOSE,
    Assembly,
    Built,
    chromosome_of_genes,
    telomere_genes,
)
from gensort.markers.drafts.paths import Side

_Ends = tuple[int, int]


def place_surplus(side: Side, other: Numbered, *, is_target: bool) -> None:
    """Put them beside other unmatched genes, where one deletion or insertion takes them all.

    One with a telomere's gene at each end is a whole chromosome, and stays. In a scenario's target,
    copies of the source's families need a duplication, which is cheapest beside the original.
    """
    assembly, built = side.assembly, side.assembly.build()
    is_surplus = side.labels == UNMATCHED
    if not is_surplus.any():
        return
    is_copy = np.zeros_like(is_surplus)
    if is_target:
        is_copy = is_surplus & np.isin(assembly.genome.genes >> 1, other.genes >> 1)
    scaffold_of = chromosome_of_genes(built.genome)
    anchored, copied = (
        set(scaffold_of[kind[built.origin]].tolist()) for kind in (~is_surplus, is_copy)
    )
    sites: list[int] = []
    indels: list[_Ends] = []
    copies: list[_Ends] = []
    for k, scaffold in enumerate(built.scaffolds):
        if not assembly.is_contig[scaffold.entries[0] // 2]:
            continue
        if k in anchored:
            sites += [end ^ far for end in scaffold.entries for far in (0, 1)]
        else:
            (copies if k in copied else indels).append(scaffold.ends)

    families = assembly.genome.genes >> 1
    counts = [
        np.bincount(genes, minlength=families.max() + 1) for genes in (families, other.genes >> 1)
    ]
    in_repeat = ((counts[0][families] > 1) | (counts[1][families] > 1)).tolist()

    def splits_repeat(end: int) -> bool:
        ends = {end, assembly.mate[end]} - {LOOSE}
        return any(in_repeat[assembly.gene_at[flank]] for flank in ends)

    # What goes into a repeat spoils a duplication. Otherwise a join is better than a telomere.
    sites.sort(key=lambda end: (splits_repeat(end), assembly.mate[end] == LOOSE))
    telomeres = telomere_genes(other) | telomere_genes(assembly.genome)
    indels = [ends for ends in indels if not {assembly.last_gene[end] for end in ends} <= telomeres]
    if copies:
        telomeres |= {assembly.last_gene[end] for end in sites if assembly.mate[end] == LOOSE}
        _place_copies(assembly, copies, sites, telomeres)
    if indels:
        is_indel = is_surplus & ~is_copy
        candidates = [*sites, *(end for ends in copies for end in ends)]
        beside = [end for end in candidates if is_indel[assembly.gene_at[end]]]
        elsewhere = [end for end in (*side.near_surplus, *sites) if not splits_repeat(end)]
        if other.circular.any():
            elsewhere += sites
        elif _amount_to_a_chromosome(built, anchored):
            elsewhere = []
        _place_together(assembly, indels, beside + elsewhere)


def _amount_to_a_chromosome(built: Built, anchored: set[int]) -> bool:
    """Whether the scaffolds with no matched gene add up to half of an average other one."""
    lengths = np.diff(built.genome.starts)
    in_anchored = lengths[list(anchored)].sum()
    return bool(2 * (lengths.sum() - in_anchored) * len(anchored) >= in_anchored)


def _place_together(assembly: Assembly, scaffolds: list[_Ends], sites: list[int]) -> None:
    if not sites:
        sites, scaffolds = [scaffolds[0][1]], scaffolds[1:]
    for left, right in scaffolds:
        assembly.insert(sites[0], left, right)


def _place_copies(
    assembly: Assembly, copies: list[_Ends], sites: list[int], telomeres: set[int]
) -> None:
    last_gene = assembly.last_gene
    ending_in = {last_gene[end]: end for end in reversed(sites)}

    def placed_in_tandem(left: int, right: int) -> bool:
        for near, far in ((left, right), (right, left)):
            if last_gene[far] in ending_in:
                assembly.insert(ending_in[last_gene[far]], near, far)
                return True
        return False

    spare, arms = iter(sites), []
    for left, right in copies:
        at_telomere = last_gene[left] in telomeres, last_gene[right] in telomeres
        if at_telomere[0] != at_telomere[1]:
            arms.append((left, right) if at_telomere[0] else (right, left))
        elif not any(at_telomere) and not placed_in_tandem(left, right) and sites:
            assembly.insert(next(spare, sites[0]), left, right)
    # Two arms with a telomere each are one duplicated chromosome that has since changed.
    for (_, end), (_, other) in zip(arms[::2], arms[1::2], strict=False):
        assembly.join(end, other)
    if len(arms) % 2:
        placed_in_tandem(*arms[-1])
