"""The joins that make the DCJ distance least.

In the adjacency graph, a path between two loose ends of one genome becomes a cycle when they are
joined, and saves an operation. No join of other loose ends saves any, so those become telomeres.
"""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Ints
from gensort.arrays.numbering import Numbered, mates
from gensort.markers.copies import UNMATCHED, as_markers
from gensort.markers.drafts.assembly import Assembly, Scaffold, chromosome_of_genes, telomere_genes


class Side(NamedTuple):
    """One genome, once its paths are closed. Matched genes are numbered alike on both sides."""

    assembly: Assembly
    labels: Ints  # by gene, as they stood before any join: its number, or UNMATCHED
    closed: set[int]  # the ends that were joined to close a path
    reached_from: dict[int, int]  # for an extremity, the loose end whose path comes in by it
    near_surplus: list[int]  # the ends whose paths pass unmatched genes of this genome


class _Graph(NamedTuple):
    mates: list[int]
    loose_end: dict[int, int]  # for the outermost matched extremities of a contig
    beside_surplus: set[int]


def close_paths(
    first: Assembly, second: Assembly, partner: Ints, *, keep_telomeres: bool
) -> tuple[Side, Side]:
    """`partner` matches the genes of the two assemblies as they are built now.

    With `keep_telomeres`, an end stays loose if the other genome has any copy of its gene at a
    telomere. A join would save an operation on one copy of a chromosome, and add one to the rest.
    """
    *genomes, markers = as_markers(first.build().genome, second.build().genome, partner, False)
    sides, graphs = [], []
    for assembly, genome in zip((first, second), genomes, strict=True):
        labels = np.empty_like(genome.genes)
        labels[assembly.build().origin] = genome.genes >> 1
        sides.append(Side(assembly, labels, set(), {}, []))
        graphs.append(_graph(assembly.build().scaffolds, genome, markers))
    for ours, theirs in ((0, 1), (1, 0)):
        telomeres = telomere_genes(sides[theirs].assembly.genome) if keep_telomeres else set()
        _close(sides[ours], graphs[ours], graphs[theirs].mates, telomeres)
    return sides[0], sides[1]


def _graph(built: list[Scaffold], genome: Numbered, markers: int) -> _Graph:
    kept = np.flatnonzero(genome.genes != UNMATCHED)
    scaffolds, firsts = np.unique(chromosome_of_genes(genome)[kept], return_index=True)
    genes, starts = genome.genes[kept], np.append(firsts, len(kept))
    outermost = zip(genes[firsts].tolist(), (genes[starts[1:] - 1] ^ 1).tolist(), strict=True)
    loose_end: dict[int, int] = {}
    for scaffold, extremities in zip(scaffolds.tolist(), outermost, strict=True):
        if genome.contig[scaffold]:
            loose_end.update(zip(extremities, built[scaffold].ends, strict=True))
    before_surplus = np.diff(kept) > 1
    before_surplus[firsts[1:] - 1] = False
    beside = {*(genes[:-1][before_surplus] ^ 1).tolist(), *genes[1:][before_surplus].tolist()}
    return _Graph(mates(genome, markers).tolist(), loose_end, beside)


def _close(side: Side, ours: _Graph, theirs: list[int], telomeres: set[int]) -> None:
    for start, end in ours.loose_end.items():
        extremity = theirs[start]
        while extremity >= 0 and ours.mates[extremity] >= 0:
            side.reached_from[extremity] = end
            if extremity in ours.beside_surplus:
                side.near_surplus.append(end)
            extremity = theirs[ours.mates[extremity]]
        other, last_gene = ours.loose_end.get(extremity), side.assembly.last_gene
        if other is not None and telomeres.isdisjoint((last_gene[end], last_gene[other])):
            side.assembly.join(end, other)
            side.closed.add(end)
