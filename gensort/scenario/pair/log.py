"""The moves that a search has made, in order."""

from typing import NamedTuple, TypeVar

import numpy as np

from gensort.arrays.compiled import Longs, subroutine
from gensort.scenario.pair.kinds import INSERTION
from gensort.scenario.pair.tokens import MOVE, Record, Records

_Array = TypeVar("_Array", Longs, Records)


class LoggedMove(NamedTuple):
    """A move in plain values, with the blocks that it puts back."""

    kind: int
    action: int
    chromosome: int
    start: int
    length: int
    flipped: int
    circular: int
    site_chromosome: int
    site_start: int
    site_length: int
    found_by: int
    joined: tuple[int, ...]  # the extremities, in pairs
    restored: list[int]


_LOGGED = [*LoggedMove._fields[:-2], *(f"join_{k}" for k in range(6))]


class Log(NamedTuple):
    """The first `length` moves count. The blocks that they put back are in `restored`."""

    moves: Records
    restored: Longs
    length: int
    restored_length: int


@subroutine
def new_log() -> Log:
    return Log(np.empty(0, MOVE), np.empty(0, np.int64), 0, 0)


@subroutine
def _with_room(array: _Array, needed: int) -> _Array:
    if needed <= len(array):
        return array
    larger = np.empty(2 * needed, array.dtype)
    for k in range(len(array)):
        larger[k] = array[k]
    return larger


@subroutine
def logged(log: Log, move: Record, restored: Longs) -> Log:
    """The log with one more move."""
    at, added = log.restored_length, move.site_length if move.action == INSERTION else 0
    moves, blocks = _with_room(log.moves, log.length + 1), _with_room(log.restored, at + added)
    moves[log.length] = move
    for k in range(added):
        blocks[at + k] = restored[move.site_start + k]
        moves[log.length].site_start = at
    return Log(moves, blocks, log.length + 1, at + added)


def read_log(log: Log) -> list[LoggedMove]:
    rows = log.moves[: log.length][_LOGGED].tolist()
    moves = [LoggedMove._make((*row[:-6], row[-6:], [])) for row in rows]
    for move in (move for move in moves if move.action == INSERTION):
        move.restored.extend(log.restored[move.site_start :][: move.site_length].tolist())
    return moves
