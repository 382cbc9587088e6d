"""The genome being sorted, as arrays, and the moves that each undo one operation on it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gensort.arrays.compiled import Flags, Longs, inlined, inner, subroutine
from gensort.operations import WEIGHTS

Records = NDArray[np.void]
Record = np.record

NONE = -1

# A move's kind is the type of the operation that it undoes, numbered as in WEIGHTS.
(
    REVERSAL,
    TRANSPOSITION,
    INVERTED_TRANSPOSITION,
    FUSION,
    FISSION,
    TRANSLOCATION,
    TANDEM_DUPLICATION,
    TRANSPOSITION_DUPLICATION,
    DELETION,
    CHROMOSOME_DUPLICATION,
    CHROMOSOME_DELETION,
    INSERTION,
    CIRCULARIZATION,
    LINEARIZATION,
) = range(len(WEIGHTS))
KIND_WEIGHTS = np.array(list(WEIGHTS.values()), dtype=np.int64)


def record_type(*fields: str) -> np.dtype[np.void]:
    """A record of whole numbers. One width for all spares Numba a compilation for each mix."""
    return np.dtype([(field, np.int64) for field in fields])


# The place of a move is that of the `Operation` which does the undoing: a fusion is undone by a
# fission, a deletion by an insertion, a duplication by a deletion. Two fields serve twice. Where a
# copy is removed, the site is the twin that stays. Where blocks are put back, `site_start` and
# `site_length` say where they stand in the list of contents.
PLACE = ("host", "start", "length", "site_host", "site_start", "site_length", "flipped", "circular")
_MOVE = record_type(
    "kind",
    *PLACE,
    "reason",  # which search found it
    "gain",  # by how many half steps it lowers the bound, once it is scored
    "tau_gain",
    "mended",  # by how much it lowers each term of τ; see state.py
    "surplus_gain",
    "deficit_gain",
    "first_cut",  # the gaps that it cuts, or NONE
    "second_cut",
    "third_cut",
    *(f"join_{k}" for k in range(6)),  # the pairs of extremities that it joins
)
MOVE = np.dtype([*_MOVE.descr, ("priority", np.float64)])
# A move in a log: its kind, its place and its reason, and then the blocks that it puts back.
LOGGED_FIELDS = 2 + len(PLACE)


class Layout(NamedTuple):
    """Chromosome c holds `tokens[starts[c] : starts[c + 1]]`: blocks, signed as genes are."""

    tokens: Longs
    starts: Longs
    circular: Flags


@inlined
def size_of(layout: Layout, host: int) -> int:
    return int(layout.starts[host + 1] - layout.starts[host])


@inlined
def token_at(layout: Layout, host: int, offset: int) -> int:
    """The token at an offset that may run round a circle, by at most one turn either way."""
    size = size_of(layout, host)
    if offset >= size:
        offset -= size
    elif offset < 0:
        offset += size
    return int(layout.tokens[layout.starts[host] + offset])


@inner
def restores_blocks(kind: int) -> bool:
    return kind in (DELETION, CHROMOSOME_DELETION)


@inner
def removes_copy(kind: int) -> bool:
    return kind in (TANDEM_DUPLICATION, TRANSPOSITION_DUPLICATION, CHROMOSOME_DUPLICATION)


@inner
def _copy(
    layout: Layout, host: int, start: int, length: int, flipped: bool, out: Longs, at: int
) -> int:
    """Write a segment to `out[at:]`, and return where it ends."""
    for k in range(length):
        token = token_at(layout, host, start + k)
        out[at + (length - 1 - k if flipped else k)] = token ^ 1 if flipped else token
    return at + length


@inner
def _write_restored(move: Record, contents: Longs, out: Longs, at: int) -> int:
    for k in range(move.site_length):
        out[at + k] = contents[move.site_start + k]
    return int(at + move.site_length)


@inner
def _swaps_unlike_arms(move: Record) -> bool:
    return bool((move.start == 0) != (move.site_start == 0))


@inner
def _write_host(layout: Layout, move: Record, contents: Longs, out: Longs, at: int) -> int:
    """Write the chromosome that holds the move's segment. A circle opens outside the segment."""
    kind, host, start, length = move.kind, move.host, move.start, move.length
    size = size_of(layout, host)
    stop = start + length
    origin = start if stop > size else 0
    end = origin + size
    if kind in (TRANSPOSITION, INVERTED_TRANSPOSITION):
        site = move.site_start + (size if move.site_start < origin else 0)
        inverted = kind == INVERTED_TRANSPOSITION
        if site < stop:
            at = _copy(layout, host, origin, site - origin, False, out, at)
            at = _copy(layout, host, start, length, inverted, out, at)
            at = _copy(layout, host, site, start - site, False, out, at)
            return _copy(layout, host, stop, end - stop, False, out, at)
        at = _copy(layout, host, origin, start - origin, False, out, at)
        at = _copy(layout, host, stop, site - stop, False, out, at)
        at = _copy(layout, host, start, length, inverted, out, at)
        return _copy(layout, host, site, end - site, False, out, at)
    at = _copy(layout, host, origin, start - origin, False, out, at)
    if kind in (REVERSAL, CIRCULARIZATION, LINEARIZATION):
        at = _copy(layout, host, start, length, kind == REVERSAL, out, at)
    elif kind == TRANSLOCATION:
        turned = _swaps_unlike_arms(move)
        at = _copy(layout, move.site_host, move.site_start, move.site_length, turned, out, at)
    elif kind == DELETION:
        at = _write_restored(move, contents, out, at)
    return _copy(layout, host, stop, end - stop, False, out, at)


@inner
def _write_receiver(layout: Layout, move: Record, out: Longs, at: int) -> int:
    """Write the chromosome that takes in the move's segment at its site."""
    host, stop = move.site_host, move.site_start + move.site_length
    turned = _swaps_unlike_arms(move) if move.kind == TRANSLOCATION else move.flipped != 0
    at = _copy(layout, host, 0, move.site_start, False, out, at)
    at = _copy(layout, move.host, move.start, move.length, turned, out, at)
    return _copy(layout, host, stop, size_of(layout, host) - stop, False, out, at)


@subroutine
def moved(layout: Layout, move: Record, contents: Longs) -> Layout:
    """The layout after a move, written just as `Operation.apply` would write it."""
    kind, count = move.kind, len(layout.circular)
    growth = move.site_length if restores_blocks(kind) else 0
    tokens = np.empty(len(layout.tokens) + growth, np.int64)
    starts = np.zeros(count + 2, np.int64)
    circular = np.empty(count + 1, np.bool_)
    written = at = 0
    for host in range(count + 1):
        if host == count:
            circular[written] = move.circular != 0
            if kind == FUSION:
                at = _copy(layout, move.host, move.start, move.length, False, tokens, at)
            elif kind == CHROMOSOME_DELETION:
                at = _write_restored(move, contents, tokens, at)
        else:
            reshaped = host == move.host and kind in (CIRCULARIZATION, LINEARIZATION)
            circular[written] = layout.circular[host] != reshaped
            if host == move.host:
                at = _write_host(layout, move, contents, tokens, at)
            elif host == move.site_host and kind in (TRANSLOCATION, FISSION):
                at = _write_receiver(layout, move, tokens, at)
            else:
                at = _copy(layout, host, 0, size_of(layout, host), False, tokens, at)
        if at > starts[written]:
            written += 1
            starts[written] = at
    return Layout(tokens[:at], starts[: written + 1], circular[:written])


@subroutine
def write_down(log: list[int], move: Record, contents: Longs) -> None:
    place = (move.host, move.start, move.length, move.site_host, move.site_start, move.site_length)
    for value in (move.kind, *place, move.flipped, move.circular, move.reason):
        log.append(value)
    if restores_blocks(move.kind):
        for k in range(move.site_length):
            log.append(contents[move.site_start + k])


@inner
def read_back(log: Longs, at: int, move: Record, contents: Longs) -> int:
    """Fill a move in from its place in a log, and return the place of the next."""
    move.kind, move.host, move.start, move.length = log[at], log[at + 1], log[at + 2], log[at + 3]
    move.site_host, move.site_start, move.site_length = log[at + 4], log[at + 5], log[at + 6]
    move.flipped, move.circular = log[at + 7], log[at + 8]
    restored = move.site_length if restores_blocks(move.kind) else 0
    for k in range(restored):
        contents[move.site_start + k] = log[at + LOGGED_FIELDS + k]
    return int(at + LOGGED_FIELDS + restored)


class LoggedMove(NamedTuple):
    kind: int
    host: int
    start: int
    length: int
    site_host: int
    site_start: int
    site_length: int
    flipped: int
    circular: int
    reason: int
    restored: list[int]


def read_log(log: list[int]) -> list[LoggedMove]:
    moves, at = [], 0
    while at < len(log):
        move = LoggedMove._make([*log[at : at + LOGGED_FIELDS], []])
        at += LOGGED_FIELDS
        if restores_blocks(move.kind):
            move.restored.extend(log[at : at + move.site_length])
            at += move.site_length
        moves.append(move)
    return moves
