"""A genome that kernels change in place. Events act on it exactly as `Operation.apply` does."""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Flags, Ints, Longs, inlined, inner
from gensort.arrays.numbering import Numbered
from gensort.operations import UNASKED

REVERSAL = UNASKED.index("reversal")
TRANSPOSITION = UNASKED.index("transposition")
INVERTED_TRANSPOSITION = UNASKED.index("inverted_transposition")
FUSION = UNASKED.index("fusion")
FISSION = UNASKED.index("fission")
TRANSLOCATION = UNASKED.index("translocation")
TANDEM_DUPLICATION = UNASKED.index("tandem_duplication")
TRANSPOSITION_DUPLICATION = UNASKED.index("transposition_duplication")
DELETION = UNASKED.index("deletion")
CHROMOSOME_DUPLICATION = UNASKED.index("chromosome_duplication")
CHROMOSOME_DELETION = UNASKED.index("chromosome_deletion")
INSERTION = UNASKED.index("insertion")
CIRCULARIZATION = UNASKED.index("circularization")
LINEARIZATION = UNASKED.index("linearization")

NO_SITE = -1
# The entries of `Arena.tally`.
CHROMOSOMES, GENES, FAMILIES, USED = range(4)


class Arena(NamedTuple):
    """Chromosome c is `pool[offsets[c] : offsets[c] + lengths[c]]`.

    A chromosome that grows moves to the pool's free end, so an event costs the length of its
    chromosomes and not of the genome. `held` has two rows for genes on the move, and a third
    through which the pool is packed.
    """

    pool: Ints
    offsets: Longs
    lengths: Longs
    circular: Flags
    held: Ints
    tally: Longs


class Event(NamedTuple):
    """An `Operation` in numbers. An insertion brings `length` new families."""

    type: int
    chromosome: int
    start: int
    length: int
    site_chromosome: int
    site_start: int
    site_length: int
    flipped: int


def new_arena(genes: int, chromosomes: int) -> Arena:
    """An empty arena with room for this many genes and chromosomes."""
    return Arena(
        np.zeros(2 * genes, np.int32),
        np.zeros(chromosomes, np.int64),
        np.zeros(chromosomes, np.int64),
        np.zeros(chromosomes, np.bool_),
        np.zeros((3, genes), np.int32),
        np.zeros(4, np.int64),
    )


def unload(arena: Arena) -> Numbered:
    count = arena.tally[CHROMOSOMES]
    lengths = arena.lengths[:count]
    rows = [arena.pool[k : k + n] for k, n in zip(arena.offsets[:count], lengths, strict=True)]
    starts = np.cumsum([0, *lengths], dtype=np.int32)
    shapes = arena.circular[:count].copy()
    return Numbered(np.concatenate(rows), starts, shapes, np.zeros_like(shapes))


@inlined
def load(arena: Arena, genome: Numbered, families: int) -> None:
    _copy(genome.genes, arena.pool, len(genome.genes))
    for c in range(len(genome.circular)):
        arena.offsets[c] = genome.starts[c]
        arena.lengths[c] = genome.starts[c + 1] - genome.starts[c]
        arena.circular[c] = genome.circular[c]
    arena.tally[CHROMOSOMES], arena.tally[FAMILIES] = len(genome.circular), families
    arena.tally[GENES] = arena.tally[USED] = len(genome.genes)


@inlined
def has_room(arena: Arena, event: Event) -> bool:
    genes = arena.tally[GENES] + max(event.length, event.site_length) <= arena.held.shape[1]
    return bool(genes and arena.tally[CHROMOSOMES] < len(arena.lengths))


@inlined
def _copy(origin: Ints, destination: Ints, count: int) -> None:
    for k in range(count):
        destination[k] = origin[k]


@inlined
def _take(arena: Arena, c: int, start: int, length: int, flipped: bool, into: Ints) -> None:
    genes = arena.pool[arena.offsets[c] + start :]
    if flipped:
        for k in range(length):
            into[k] = genes[np.uint64(length - 1 - k)] ^ 1
    else:
        _copy(genes, into, length)


@inner
def _pack(arena: Arena) -> None:
    spare, used = arena.held[2], 0
    for c in range(arena.tally[CHROMOSOMES]):
        _copy(arena.pool[arena.offsets[c] :], spare[used:], arena.lengths[c])
        arena.offsets[c] = used
        used += arena.lengths[c]
    _copy(spare, arena.pool, used)
    arena.tally[USED] = used


@inlined
def _splice(arena: Arena, c: int, start: int, length: int, genes: Ints, count: int) -> None:
    """Put `count` of `genes` in the place of `length` genes of a chromosome."""
    if count != length:
        size = arena.lengths[c] + count - length
        if arena.tally[USED] + size > len(arena.pool):
            _pack(arena)
        old, new = arena.pool[arena.offsets[c] :], arena.pool[arena.tally[USED] :]
        _copy(old, new, start)
        _copy(old[start + length :], new[start + count :], size - start - count)
        arena.offsets[c], arena.lengths[c] = arena.tally[USED], size
        arena.tally[USED] += size
        arena.tally[GENES] += count - length
    _copy(genes, arena.pool[arena.offsets[c] + start :], count)


@inner
def _turn(arena: Arena, c: int, start: int) -> None:
    """Write a circle from another gene on."""
    genes, size, turned = arena.pool[arena.offsets[c] :], arena.lengths[c], arena.held[0]
    _copy(genes[start:], turned, size - start)
    _copy(genes, turned[size - start :], start)
    _copy(turned, genes, size)


@inlined
def _add_chromosome(arena: Arena, circular: bool) -> int:
    c = int(arena.tally[CHROMOSOMES])
    arena.offsets[c], arena.lengths[c], arena.circular[c] = 0, 0, circular
    arena.tally[CHROMOSOMES] += 1
    return c


@inlined
def _drop_chromosome(arena: Arena, gone: int) -> None:
    arena.tally[CHROMOSOMES] -= 1
    for c in range(gone, arena.tally[CHROMOSOMES]):
        arena.offsets[c], arena.lengths[c] = arena.offsets[c + 1], arena.lengths[c + 1]
        arena.circular[c] = arena.circular[c + 1]


@inlined
def _replace(arena: Arena, event: Event, start: int, flipped: bool) -> None:
    """Do an event's work at its segment, whose genes `held[0]` has."""
    kind, c = event.type, event.chromosome
    removed, genes, count = event.length, arena.held[0], 0
    if kind == TRANSLOCATION:
        genes, count = arena.held[1], event.site_length
        _take(arena, event.site_chromosome, event.site_start, count, flipped, genes)
    elif kind == REVERSAL:
        count = event.length
    elif kind in (TANDEM_DUPLICATION, INSERTION):
        removed, count = 0, event.length
    elif kind in (TRANSPOSITION_DUPLICATION, CHROMOSOME_DUPLICATION):
        return
    _splice(arena, c, start, removed, genes, count)


@inlined
def apply(arena: Arena, event: Event) -> None:
    kind, c, start, length, host, gap, _, _ = event
    genes, flipped = arena.held[0], event.flipped != 0
    if kind != INSERTION and start + length > arena.lengths[c]:
        _turn(arena, c, start)
        gap = (gap - start) % arena.lengths[c] if host == c else gap
        start = 0
    if kind in (CIRCULARIZATION, LINEARIZATION):
        arena.circular[c] = kind == CIRCULARIZATION
        return
    if kind == INSERTION:
        for k in range(length):
            genes[k] = 2 * (arena.tally[FAMILIES] + k)
        arena.tally[FAMILIES] += length
    else:
        _take(arena, c, start, length, flipped, genes)
    _replace(arena, event, start, flipped)
    if kind in (FISSION, CHROMOSOME_DUPLICATION):
        host, gap = _add_chromosome(arena, arena.circular[c]), 0
    if host == c and kind != TRANSPOSITION_DUPLICATION and gap >= start + length:
        gap -= length
    if host != NO_SITE:
        _splice(arena, host, gap, event.site_length, genes, length)
    if arena.lengths[c] == 0:
        _drop_chromosome(arena, c)
