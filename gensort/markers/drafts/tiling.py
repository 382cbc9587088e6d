"""Whether a draft with repeats is just a finished genome in pieces: an exact cover problem."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gensort.arrays.numbering import Numbered
from gensort.arrays.solver import Program
from gensort.markers.drafts.assembly import Assembly

_NODES = 500
_MOST_CELLS = 500_000


class _Piece(NamedTuple):
    genes: tuple[int, ...]
    circular: bool
    contig: bool


class _Fit(NamedTuple):
    """Where a piece could lie in the finished genome."""

    chromosome: int
    start: int
    flipped: bool
    piece: _Piece


def tile(assembly: Assembly, finished: Numbered) -> bool:
    """Join the contigs into exactly the finished genome, if that can be done."""
    draft = assembly.genome
    if not np.array_equal(np.sort(draft.genes >> 1), np.sort(finished.genes >> 1)):
        return False
    chromosomes = _pieces(finished)
    entries: defaultdict[_Piece, list[int]] = defaultdict(list)
    for k, piece in enumerate(_pieces(draft)):
        mirrored = piece._replace(genes=_reflect(piece.genes))
        entries[min(piece, mirrored)].append(2 * k + (mirrored < piece))
    fits = _all_fits(list(entries), chromosomes)
    chosen = _cover(fits, chromosomes, entries) if fits else []
    rows: defaultdict[int, list[int]] = defaultdict(list)
    for fit in sorted(chosen):
        entry = entries[fit.piece].pop() ^ fit.flipped
        if fit.piece.contig:
            rows[fit.chromosome].append(entry)
    for chromosome, row in rows.items():
        for left, right in pairwise(row + row[: chromosomes[chromosome].circular]):
            assembly.join(left ^ 1, right)
    return bool(chosen)


def _pieces(genome: Numbered) -> list[_Piece]:
    genes, bounds = genome.genes.tolist(), pairwise(genome.starts.tolist())
    shapes = zip(bounds, genome.circular.tolist(), genome.contig.tolist(), strict=True)
    return [_Piece(tuple(genes[a:b]), circular, contig) for (a, b), circular, contig in shapes]


def _reflect(genes: tuple[int, ...]) -> tuple[int, ...]:
    return tuple([gene ^ 1 for gene in reversed(genes)])


def _all_fits(pieces: list[_Piece], chromosomes: list[_Piece]) -> list[_Fit]:
    """Every fit of every piece; none if some piece fits nowhere, or if there are too many."""
    places = defaultdict(list)
    for k, chromosome in enumerate(chromosomes):
        for start, gene in enumerate(chromosome.genes):
            places[gene].append((k, start))
    texts = [chromosome.genes * (1 + chromosome.circular) for chromosome in chromosomes]
    fits, cells = [], 0
    for piece in sorted(pieces, key=lambda piece: -len(piece.genes)):
        found = [
            _Fit(k, start, flipped, piece)
            for flipped, genes in ((False, piece.genes), (True, _reflect(piece.genes)))
            for k, start in places[genes[0]]
            if _has_room(chromosomes[k], piece) and texts[k][start : start + len(genes)] == genes
        ]
        fits += found
        cells += len(found) * len(piece.genes)
        if not found or cells > _MOST_CELLS:
            return []
    return fits


def _has_room(chromosome: _Piece, piece: _Piece) -> bool:
    if piece.contig:
        return len(piece.genes) <= len(chromosome.genes)
    return (len(piece.genes), piece.circular) == (len(chromosome.genes), chromosome.circular)


def _cover(
    fits: list[_Fit], chromosomes: list[_Piece], entries: dict[_Piece, list[int]]
) -> list[_Fit]:
    """Fits that use each piece as often as the draft has it, and cover each gene once."""
    program = Program()
    over_gene: list[list[list[int]]] = [[[] for _ in c.genes] for c in chromosomes]
    of_piece = defaultdict(list)
    for fit in fits:
        variable, genes = program.variable(whole=True), over_gene[fit.chromosome]
        of_piece[fit.piece].append(variable)
        for index in range(fit.start, fit.start + len(fit.piece.genes)):
            genes[index % len(genes)].append(variable)
    for variables in dict.fromkeys(tuple(found) for genes in over_gene for found in genes):
        program.require([(variable, 1) for variable in variables], 1, 1)
    for piece, used in of_piece.items():
        program.require([(variable, 1) for variable in used], *[len(entries[piece])] * 2)
    values = program.minimise(_NODES).values
    return [] if values is None else [fits[k] for k in np.flatnonzero(values > 0.5).tolist()]
