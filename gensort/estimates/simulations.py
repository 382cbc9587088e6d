"""Many histories from one source, each reduced to its statistics."""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Floats, Ints, Longs, inlined, inner, kernel
from gensort.arrays.numbering import Numbered
from gensort.arrays.randomness import Stream, below, uniform
from gensort.estimates.content import count_surplus, describe_joints, describe_runs
from gensort.estimates.order import describe_breakpoints, describe_graph, describe_mixing
from gensort.estimates.pieces import (
    Pieces,
    SourceIndex,
    Tiling,
    match,
    new_pieces,
    new_tiling,
    tile,
)
from gensort.estimates.statistics import Statistic
from gensort.simulate.arena import Arena, apply, has_room, load, new_arena
from gensort.simulate.events import MISFIT, draw

_TRIES = 8
_MOST_TABULATED = 512


class Workspace(NamedTuple):
    """All that one thread writes to."""

    arena: Arena
    tiling: Tiling
    pieces: Pieces
    surplus: Ints
    seen: Ints
    shared: Ints


def new_workspace(source: SourceIndex, target: Numbered) -> Workspace:
    genes = 2 * (len(source.genome.genes) + len(target.genes)) + 16
    chromosomes = 4 * (len(source.genome.circular) + len(target.circular)) + 16
    table = min(len(source.genome.circular), _MOST_TABULATED) + 1, min(chromosomes, _MOST_TABULATED)
    return Workspace(
        new_arena(genes, chromosomes),
        new_tiling(genes),
        new_pieces(len(source.genome.genes)),
        np.zeros(len(source.first_copy) - 1, np.int32),
        np.zeros(2 * len(source.genome.genes), np.int32),
        np.zeros(table, np.int32),
    )


def observe(source: SourceIndex, target: Numbered, space: Workspace) -> Floats:
    """The statistics of a real pair. `space.surplus` is left with the target's extra copies."""
    rows, nothing = np.zeros((1, len(Statistic))), np.zeros(0, np.int64)
    no_counts, stream = np.zeros((1, 0), np.int64), np.zeros(1, np.uint64)
    simulate(source, target, nothing, np.zeros(0), no_counts, space, stream, rows)
    statistics: Floats = rows[0]
    return statistics


@inner
def _describe(source: SourceIndex, space: Workspace, row: Floats) -> None:
    target = space.arena
    count_surplus(source, target, space.surplus, row)
    describe_runs(source, space.surplus, row)
    tiles = tile(source, target, space.tiling)
    describe_joints(source, target, space.tiling.tiles[:tiles], space.surplus, row)
    count = match(source, target, space.tiling, tiles, space.pieces)
    describe_breakpoints(source, target, space.pieces, count, row)
    describe_graph(space.pieces, count, space.seen, row)
    describe_mixing(space.pieces, count, space.shared, row)


@inlined
def _happen(arena: Arena, kind: int, span: float, stream: Stream) -> bool:
    """Carry out a random event, if one fits. A span of 2.3 is 3 in three cases of ten, else 2."""
    for _ in range(_TRIES):
        event = draw(arena, kind, int(span + uniform(stream)), stream)
        if event.type != MISFIT and has_room(arena, event):
            apply(arena, event)
            return True
    return False


@inner
def _evolve(
    arena: Arena, types: Longs, spans: Floats, counts: Longs, waiting: Longs, stream: Stream
) -> None:
    total = 0
    for k in range(len(types)):
        waiting[k] = counts[k]
        total += counts[k]
    for left in range(total, 0, -1):
        rank, k = below(stream, left), 0
        while rank >= waiting[k]:
            rank -= waiting[k]
            k += 1
        waiting[k] -= 1
        if not _happen(arena, types[k], spans[k], stream):
            counts[k] -= 1


@kernel
def simulate(
    source: SourceIndex,
    start: Numbered,
    types: Longs,
    spans: Floats,
    counts: Longs,
    space: Workspace,
    stream: Stream,
    rows: Floats,
) -> None:
    """For each row of `counts`, let that many events of each type befall `start`, in random order.

    Events that do not fit are taken off the counts. `rows` gets the statistics of the results.
    """
    waiting = np.zeros(len(types), np.int64)
    for s in range(len(counts)):
        load(space.arena, start, len(space.surplus))
        _evolve(space.arena, types, spans, counts[s], waiting, stream)
        _describe(source, space, rows[s])
