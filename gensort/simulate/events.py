"""Where a random event of a given type falls."""

from gensort.arrays.compiled import inlined
from gensort.arrays.randomness import Stream, below, uniform
from gensort.operations import UNASKED
from gensort.simulate.arena import (
    CHROMOSOME_DELETION,
    CHROMOSOME_DUPLICATION,
    CHROMOSOMES,
    CIRCULARIZATION,
    DELETION,
    FISSION,
    FUSION,
    GENES,
    INSERTION,
    INVERTED_TRANSPOSITION,
    LINEARIZATION,
    NO_SITE,
    REVERSAL,
    TANDEM_DUPLICATION,
    TRANSLOCATION,
    TRANSPOSITION,
    TRANSPOSITION_DUPLICATION,
    Arena,
    Event,
)

# The type of a draw that the genome does not allow, such as a fusion of its only chromosome.
MISFIT = -1
# A short segment moves to another chromosome. No `Operation` does that; real genes do.
RELOCATION = len(UNASKED)
# The span of a reversal or transposition that may cut anywhere in its chromosome.
ANY_LENGTH = 0


@inlined
def _by_length(arena: Arena, stream: Stream) -> int:
    """The chromosome of a random gene."""
    rank, c = below(stream, arena.tally[GENES]), 0
    while rank >= arena.lengths[c]:
        rank -= arena.lengths[c]
        c += 1
    return c


@inlined
def _gap(arena: Arena, c: int, stream: Stream) -> int:
    return below(stream, arena.lengths[c] + (0 if arena.circular[c] else 1))


@inlined
def _segment(arena: Arena, c: int, length: int, stream: Stream) -> tuple[int, int]:
    """The start and length of a segment, cut short where its chromosome ends."""
    size = arena.lengths[c]
    if length == ANY_LENGTH and not arena.circular[c]:
        first = below(stream, size + 1)
        second = (first + 1 + below(stream, size)) % (size + 1)
        return min(first, second), abs(first - second)
    start = below(stream, size)
    if length == ANY_LENGTH:
        return start, 1 + below(stream, size - 1)
    return start, min(length, size if arena.circular[c] else size - start)


@inlined
def _rearrangement(arena: Arena, kind: int, span: int, stream: Stream) -> Event:
    c = _by_length(arena, stream)
    size = arena.lengths[c]
    # Short lengths are uniform on a log scale, so that single genes are the commonest.
    wanted = ANY_LENGTH if span == ANY_LENGTH else int((span + 1.0) ** uniform(stream))
    start, length = _segment(arena, c, wanted, stream)
    if kind == REVERSAL:
        return Event(kind if length < size else MISFIT, c, start, length, NO_SITE, 0, 0, 1)
    if kind == RELOCATION:
        host = _by_length(arena, stream)
        kind = kind if host != c and length < size else MISFIT
        return Event(kind, c, start, length, host, _gap(arena, host, stream), 0, below(stream, 2))
    gaps = size if arena.circular[c] else size + 1
    elsewhere = gaps - length - 1
    gap = (start + length + 1 + below(stream, max(elsewhere, 0))) % gaps
    flipped = 1 if kind == INVERTED_TRANSPOSITION else 0
    return Event(kind if elsewhere > 0 else MISFIT, c, start, length, c, gap, 0, flipped)


@inlined
def _change_of_content(arena: Arena, kind: int, span: int, stream: Stream) -> Event:
    c, wanted = _by_length(arena, stream), 1 + below(stream, span)
    if kind == INSERTION:
        return Event(kind, c, _gap(arena, c, stream), wanted, NO_SITE, 0, 0, 0)
    start, length = _segment(arena, c, wanted, stream)
    if kind != TRANSPOSITION_DUPLICATION:
        kind = MISFIT if kind == DELETION and length == arena.lengths[c] else kind
        return Event(kind, c, start, length, NO_SITE, 0, 0, 0)
    host = _by_length(arena, stream)
    gap = _gap(arena, host, stream)
    offset = (gap - start) % arena.lengths[c] if arena.circular[c] else gap - start
    in_tandem = host == c and 0 <= offset <= length
    return Event(MISFIT if in_tandem else kind, c, start, length, host, gap, 0, 0)


@inlined
def _translocation(arena: Arena, stream: Stream) -> Event:
    c, host = _by_length(arena, stream), _by_length(arena, stream)
    size, host_size = arena.lengths[c], arena.lengths[host]
    lines = not arena.circular[c] and not arena.circular[host]
    kind = TRANSLOCATION if c != host and lines and min(size, host_size) > 1 else MISFIT
    cut, host_cut = 1 + below(stream, size - 1), 1 + below(stream, host_size - 1)
    if below(stream, 2):
        return Event(kind, c, cut, size - cut, host, 0, host_cut, 1)
    return Event(kind, c, cut, size - cut, host, host_cut, host_size - host_cut, 0)


@inlined
def _fission(arena: Arena, stream: Stream) -> Event:
    c = _by_length(arena, stream)
    size = arena.lengths[c]
    length = 1 + below(stream, size - 1)
    start = below(stream, size) if arena.circular[c] else size - length
    return Event(FISSION if size > 1 else MISFIT, c, start, length, NO_SITE, 0, 0, 0)


@inlined
def _on_whole_chromosome(arena: Arena, kind: int, stream: Stream) -> Event:
    count = arena.tally[CHROMOSOMES]
    c = below(stream, count)
    size, circular = arena.lengths[c], arena.circular[c]
    opening = below(stream, size) if circular and kind in (FUSION, LINEARIZATION) else 0
    if kind == FUSION:
        host = below(stream, count)
        kind = kind if host != c and (circular or not arena.circular[host]) else MISFIT
        gap = _gap(arena, host, stream) if circular else below(stream, 2) * arena.lengths[host]
        return Event(kind, c, opening, size, host, gap, 0, below(stream, 2))
    fits = (
        kind == CHROMOSOME_DUPLICATION
        or (kind == CHROMOSOME_DELETION and count > 1)
        or kind == (LINEARIZATION if circular else CIRCULARIZATION)
    )
    return Event(kind if fits else MISFIT, c, opening, size, NO_SITE, 0, 0, 0)


@inlined
def draw(arena: Arena, kind: int, span: int, stream: Stream) -> Event:
    """A random event of one type and at most `span` genes, or one of type `MISFIT`."""
    if kind in (REVERSAL, TRANSPOSITION, INVERTED_TRANSPOSITION, RELOCATION):
        return _rearrangement(arena, kind, span, stream)
    if kind in (TANDEM_DUPLICATION, TRANSPOSITION_DUPLICATION, DELETION, INSERTION):
        return _change_of_content(arena, kind, span, stream)
    if kind == TRANSLOCATION:
        return _translocation(arena, stream)
    if kind == FISSION:
        return _fission(arena, stream)
    return _on_whole_chromosome(arena, kind, stream)
