"""The moves that each undo one operation on a genome of tokens: blocks, signed as genes are."""

import numpy as np
from numpy.typing import NDArray

from gensort.arrays.compiled import Ints, Longs, inlined, inner, subroutine
from gensort.arrays.numbering import Numbered
from gensort.scenario.pair import kinds

Records = NDArray[np.void]
Record = np.record

NONE = -1


def record_type(*fields: str) -> np.dtype[np.void]:
    """A record of whole numbers. One width for all spares Numba a compilation for each mix."""
    return np.dtype([(field, np.int64) for field in fields])


# A move undoes an operation of type `kind` by carrying out one of type `action`: a duplication is
# undone by a deletion. Its place is that of the action, as an `Operation` has it. Where a copy is
# deleted, the site is the twin that stays. An insertion finds its blocks in the list of restored
# ones, at `site_start` and `site_length`.
_MOVE = record_type(
    *("kind", "action", "chromosome", "start", "length", "flipped", "circular"),
    *("site_chromosome", "site_start", "site_length"),
    "found_by",  # which search found it
    "code",  # once it is made: see policy.py
    "gain",  # by how many half steps it lowers the bound, once it is scored
    *("tau_gain", "mended", "surplus_gain", "deficit_gain"),  # the same for τ and its terms
    *("first_cut", "second_cut", "third_cut"),  # the gaps that it cuts, or NONE
    *(f"join_{k}" for k in range(6)),  # the pairs of extremities that it joins
)
MOVE = np.dtype([*_MOVE.descr, ("priority", np.float64)])


@inlined
def size_of(genome: Numbered, chromosome: int) -> int:
    return int(genome.starts[chromosome + 1] - genome.starts[chromosome])


@inlined
def token_at(genome: Numbered, chromosome: int, offset: int) -> int:
    """The token at an offset that may run round a circle, by at most one turn either way."""
    size = size_of(genome, chromosome)
    if offset >= size:
        offset -= size
    elif offset < 0:
        offset += size
    return int(np.int64(genome.genes[genome.starts[chromosome] + offset]))


@inner
def _copy(genome: Numbered, index: int, start: int, stop: int, out: Ints, at: int) -> int:
    """Write a segment of a chromosome to `out[at:]`, and return where it ends."""
    for k in range(stop - start):
        out[at + k] = token_at(genome, index, start + k)
    return at + stop - start


@inner
def _write_segment(genome: Numbered, move: Record, turned: bool, out: Ints, at: int) -> int:
    for k in range(move.length):
        offset = move.start + (move.length - 1 - k if turned else k)
        out[at + k] = token_at(genome, move.chromosome, offset) ^ turned
    return int(at + move.length)


@inner
def _write_arrivals(genome: Numbered, move: Record, restored: Longs, out: Ints, at: int) -> int:
    """Write what takes the place of the move's segment."""
    action, length = move.action, move.site_length
    if action in (kinds.REVERSAL, kinds.CIRCULARIZATION, kinds.LINEARIZATION):
        return _write_segment(genome, move, action == kinds.REVERSAL, out, at)
    if action not in (kinds.INSERTION, kinds.TRANSLOCATION):
        return at
    turned = action == kinds.TRANSLOCATION and (move.start == 0) != (move.site_start == 0)
    for k in range(length):
        place = move.site_start + (length - 1 - k if turned else k)
        is_arm = action == kinds.TRANSLOCATION
        out[at + k] = token_at(genome, move.site_chromosome, place) if is_arm else restored[place]
        out[at + k] ^= turned
    return int(at + length)


@inner
def _write_giver(genome: Numbered, move: Record, restored: Longs, out: Ints, at: int) -> int:
    """Write the chromosome that holds the move's segment. A circle opens outside the segment."""
    index, start, stop = move.chromosome, move.start, move.start + move.length
    size, inverted = size_of(genome, index), move.action == kinds.INVERTED_TRANSPOSITION
    origin = start if stop > size else 0
    if move.action != kinds.TRANSPOSITION and not inverted:
        at = _copy(genome, index, origin, start, out, at)
        at = _write_arrivals(genome, move, restored, out, at)
        return _copy(genome, index, stop, origin + size, out, at)
    site = move.site_start + (size if move.site_start < origin else 0)
    at = _copy(genome, index, origin, min(site, start), out, at)
    at = _copy(genome, index, stop, max(site, stop), out, at)
    at = _write_segment(genome, move, inverted, out, at)
    at = _copy(genome, index, min(site, start), start, out, at)
    return _copy(genome, index, max(site, stop), origin + size, out, at)


@inner
def _write_receiver(genome: Numbered, move: Record, out: Ints, at: int) -> int:
    """Write the chromosome that takes in the move's segment at its site."""
    index, unlike_arms = move.site_chromosome, (move.start == 0) != (move.site_start == 0)
    turned = unlike_arms if move.action == kinds.TRANSLOCATION else move.flipped != 0
    at = _copy(genome, index, 0, move.site_start, out, at)
    at = _write_segment(genome, move, turned, out, at)
    return _copy(genome, index, move.site_start + move.site_length, size_of(genome, index), out, at)


@subroutine
def moved(genome: Numbered, move: Record, restored: Longs) -> Numbered:
    """The genome after a move, written just as `Operation.apply` would write it."""
    action, count = move.action, len(genome.circular)
    growth = move.site_length if action == kinds.INSERTION else 0
    tokens, starts = np.empty(len(genome.genes) + growth, np.int32), np.zeros(count + 2, np.int32)
    circular, contig = np.empty(count + 1, np.bool_), np.zeros(count + 1, np.bool_)
    written = at = 0
    for index in range(count + 1):
        circular[written] = genome.circular[index] if index < count else move.circular != 0
        if index == count and action == kinds.FISSION:
            at = _write_segment(genome, move, False, tokens, at)
        elif index == count == move.chromosome:
            at = _write_arrivals(genome, move, restored, tokens, at)
        elif index == move.chromosome:
            circular[written] ^= action in (kinds.CIRCULARIZATION, kinds.LINEARIZATION)
            at = _write_giver(genome, move, restored, tokens, at)
        elif index == move.site_chromosome and action in (kinds.TRANSLOCATION, kinds.FUSION):
            at = _write_receiver(genome, move, tokens, at)
        elif index < count:
            at = _copy(genome, index, 0, size_of(genome, index), tokens, at)
        if at > starts[written]:
            written += 1
            starts[written] = at
    return Numbered(tokens[:at], starts[: written + 1], circular[:written], contig[:written])
