"""Proteins as arrays, and their local alignment under BLAST's default scores."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from Bio.Align import substitution_matrices
from numpy.typing import NDArray

from gensort.arrays.compiled import Ints, subroutine

Residues = NDArray[np.uint8]

AMINO_ACIDS = "ARNDCQEGHILKMFPSTWYV"
UNKNOWN = len(AMINO_ACIDS)
# Blanks stand between proteins, so that a short look to either side needs no bounds check.
BLANK = UNKNOWN + 1
MARGIN = 16
GAP_OPEN, GAP_EXTEND = 11, 1


class Proteins(NamedTuple):
    """Protein k is `residues[starts[k] : starts[k] + lengths[k]]`."""

    residues: Residues
    starts: Ints
    lengths: Ints
    self_scores: Ints
    substitutions: Ints


@cache
def _blosum62() -> Ints:
    published = substitution_matrices.load("BLOSUM62")
    scores = np.full((BLANK + 1, BLANK + 1), -1, dtype=np.int32)
    scores[:UNKNOWN, :UNKNOWN] = [[published[a][b] for b in AMINO_ACIDS] for a in AMINO_ACIDS]
    return scores


def encode(sequences: Sequence[str]) -> Proteins:
    """Sequences in upper case, none empty. Any letter but the twenty is an unknown residue."""
    codes = np.full(256, UNKNOWN, dtype=np.uint8)
    codes[list(AMINO_ACIDS.encode())] = range(UNKNOWN)
    codes[0] = BLANK
    text = ("\0" * MARGIN).join(["", *sequences, ""]).encode("ascii", "replace")
    residues = np.frombuffer(text.translate(codes.tobytes()), dtype=np.uint8).copy()
    lengths = np.array([len(sequence) for sequence in sequences], dtype=np.int32)
    starts = (np.cumsum(lengths + MARGIN) - lengths).astype(np.int32)
    own = np.maximum(_blosum62().diagonal(), 0).astype(np.uint8)[residues]
    self_scores = np.array(
        [own[start : start + size].sum() for start, size in zip(starts, lengths, strict=True)],
        dtype=np.int32,
    )
    return Proteins(residues, starts, lengths, self_scores, _blosum62())


@subroutine
def banded_score(proteins: Proteins, query: int, target: int, low: int, high: int) -> int:
    """Smith and Waterman's score, with affine gaps, over the diagonals `low` to `high`.

    A cell's diagonal is its position in the target less that in the query.
    """
    rows, columns = proteins.lengths[query], proteins.lengths[target]
    width = high - low + 1
    # Indexed by diagonal, so the cell above is one place to the right, in the previous row.
    scores = np.zeros(width + 1, dtype=np.int32)
    gaps_above = np.zeros(width + 1, dtype=np.int32)
    best = 0
    for row in range(max(0, -high), min(rows, columns - low)):
        against = proteins.substitutions[proteins.residues[proteins.starts[query] + row]]
        offset = proteins.starts[target] + row + low
        gap_left = 0
        for place in range(max(0, -row - low), min(width, columns - row - low)):
            # Unsigned indices spare the test for a negative one.
            here, above = np.uint64(place), np.uint64(place + 1)
            gap_above = max(gaps_above[above], scores[above] - GAP_OPEN) - GAP_EXTEND
            paired = scores[here] + against[proteins.residues[np.uint64(offset + place)]]
            unless_left = max(paired, gap_above, 0)
            scores[here], gaps_above[here] = max(unless_left, gap_left), gap_above
            gap_left = max(gap_left, unless_left - GAP_OPEN) - GAP_EXTEND
            best = max(best, unless_left)
    return best
