"""A pair as the search sees it: segments that both genomes share are collapsed into blocks."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Flags, Longs
from gensort.arrays.numbering import TELOMERE, Numbered, NumberedPair
from gensort.model.genome import Chromosome, Genes, Genome, flip, reflect
from gensort.scenario.pair.kinds import (
    INVERTED_TRANSPOSITION,
    REVERSAL,
    TRANSLOCATION,
    TRANSPOSITION,
)
from gensort.scenario.pair.labels import FOREIGN, Labelling, label
from gensort.scenario.pair.log import LoggedMove
from gensort.scenario.pair.state import BLOCK
from gensort.scenario.pair.tokens import Records

_REORDERING = (REVERSAL, TRANSPOSITION, INVERTED_TRANSPOSITION, TRANSLOCATION)


class Problem(NamedTuple):
    """Sorting `genome` into `blocks` sorts the target into the source.

    A token's genes are those of its block, and any genes within or beside it whose families the
    source lacks. Chromosomes made of such genes alone are `foreign`, and outside the genome.
    """

    blocks: Records
    genome: Numbered
    block_genes: list[Genes]
    token_genes: list[Genes]
    foreign: list[Chromosome]
    gained: frozenset[str]  # all such genes, on both strands
    ambiguous: bool  # whether copies in the source had to be told apart

    def genes_of(self, token: int) -> Genes:
        genes = self.block_genes[token >> 1]
        return reflect(genes) if token & 1 else genes

    def may_be_idle(self, move: LoggedMove) -> bool:
        """Whether a move might only swap like copies. It would have to cut beside two of them."""
        if move.kind not in _REORDERING:
            return False
        ends = [end for end in move.joined if end != TELOMERE]
        genes = self.block_genes
        named = {flip(genes[end >> 1][-1]) if end & 1 else genes[end >> 1][0] for end in ends}
        return len(named) < len(ends)


def pose(pair: NumberedPair) -> Problem:
    labelling, target = label(pair), pair.genomes[1]
    bounds = pairwise(pair.target.starts.tolist())
    rows = [labelling.labels[start:stop] for start, stop in bounds]
    native = [np.flatnonzero(row != FOREIGN) for row in rows]
    kept = [k for k, places in enumerate(native) if len(places)]
    circular = pair.target.circular[kept]
    opens = _block_openings(labelling, [rows[k][native[k]] for k in kept], circular)
    block_of = np.cumsum(opens) - 1
    # The label by which a block is entered: its first, or from the other strand its last.
    enters = np.stack([opens, np.roll(opens, -1)], axis=1).ravel()

    tokens, token_genes = [], []
    for k in kept:
        entries = native[k][enters[rows[k][native[k]]]]
        labels = rows[k][entries]
        tokens.append(2 * block_of[labels >> 1] + (labels & 1))
        token_genes += _pieces(target.chromosomes[k], entries.tolist())
    starts = np.cumsum([0, *map(len, tokens)], dtype=np.int32)
    row = np.concatenate([starts[:0], *tokens], dtype=np.int32)

    gained = pair.target.genes[labelling.labels == FOREIGN].tolist()
    source_genes = tuple(Genome("", tuple(labelling.chromosomes)).genes())
    cuts = [*np.flatnonzero(opens).tolist(), len(opens)]
    return Problem(
        _blocks(labelling, block_of),
        Numbered(row, starts, circular, np.zeros_like(circular)),
        [source_genes[start:stop] for start, stop in pairwise(cuts)],
        token_genes,
        [c for c, places in zip(target.chromosomes, native, strict=True) if not len(places)],
        frozenset(pair.numbering.gene_names[gene ^ strand] for gene in gained for strand in (0, 1)),
        labelling.ambiguous,
    )


def _block_openings(labelling: Labelling, rows: list[Longs], circular: Flags) -> Flags:
    """For each gene of the source, whether a block starts there."""
    starts = np.cumsum([0, *map(len, labelling.chromosomes)])
    opens = np.zeros(starts[-1] + 1, dtype=np.bool_)
    opens[starts] = True
    for row, is_circle in zip(rows, circular, strict=True):
        following = np.roll(row, -1)
        broken = following != row + np.where(row & 1, -2, 2)
        broken[-1] |= not is_circle
        # Extremity 2i lies at the cut before gene i, and extremity 2i + 1 at the cut after it.
        for ends in (row[broken] ^ 1, following[broken]):
            opens[(ends + 1) >> 1] = True
    return opens[:-1]


def _pieces(chromosome: Chromosome, cuts: list[int]) -> list[Genes]:
    genes = chromosome.genes
    pieces = [genes[start:stop] for start, stop in pairwise([*cuts, len(genes)])]
    if chromosome.circular:
        pieces[-1] += genes[: cuts[0]]
    else:
        pieces[0] = genes[: cuts[0]] + pieces[0]
    return pieces


def _blocks(labelling: Labelling, block_of: Longs) -> Records:
    starts = np.cumsum([0, *map(len, labelling.chromosomes)])
    first, last = block_of[starts[:-1]], block_of[starts[1:] - 1]
    owner = np.repeat(np.arange(len(first)), last - first + 1)
    blocks = np.zeros(len(owner), BLOCK)
    blocks["length"] = np.bincount(block_of)
    blocks["wanted"] = np.array(labelling.copies)[owner]
    blocks["first"], blocks["last"] = first[owner], last[owner]
    blocks["circular"] = np.array([c.circular for c in labelling.chromosomes])[owner]
    return blocks
