"""Statistics of the order of the pieces that two genomes share."""

import math

from gensort.arrays.adjacency_graph import component
from gensort.arrays.compiled import Floats, Ints, inlined
from gensort.arrays.numbering import TELOMERE
from gensort.estimates.pieces import SOURCE, TARGET, Pieces, SourceIndex
from gensort.estimates.statistics import Statistic
from gensort.simulate.arena import Arena

# The distance, as a share of a mean chromosome, at which two places are half "near".
_NEAR, _VERY_NEAR = 0.25, 0.06
_NOTHING, _TRANSPOSITION, _INVERTED_TRANSPOSITION = range(3)


@inlined
def _distance(source: SourceIndex, target: Arena, pieces: Pieces, side: int, x: int, y: int) -> int:
    c, apart = pieces.chromosome[side, x], abs(pieces.position[side, x] - pieces.position[side, y])
    if side == SOURCE and source.genome.circular[c]:
        return int(min(apart, source.genome.starts[c + 1] - source.genome.starts[c] - apart))
    if side == TARGET and target.circular[c]:
        return int(min(apart, target.lengths[c] - apart))
    return int(apart)


@inlined
def _is_split(pieces: Pieces, side: int, x: int) -> bool:
    """Whether the other genome joins an extremity to one from another chromosome of this side."""
    y = pieces.mate[1 - side, x]
    return bool(y != TELOMERE and pieces.chromosome[side, x] != pieces.chromosome[side, y])


@inlined
def describe_breakpoints(
    source: SourceIndex, target: Arena, pieces: Pieces, count: int, row: Floats
) -> None:
    scale = len(source.genome.genes) / len(source.genome.circular)
    near, very_near = 1 + _NEAR * scale, 1 + _VERY_NEAR * scale
    for side in range(2):
        for x in range(2 * count):
            y = pieces.mate[1 - side, x]
            if x & 1 and _is_split(pieces, side, x) and _is_split(pieces, side, x ^ 1):
                length = pieces.position[SOURCE, x] - pieces.position[SOURCE, x ^ 1]
                flank = pieces.chromosome[side, pieces.mate[1 - side, x ^ 1]]
                if flank == pieces.chromosome[side, y]:
                    row[Statistic.STRAY_PIECES.value] += 1 / (1 + (length / very_near) ** 2)
            if y < x or y == pieces.mate[side, x]:
                continue
            if pieces.chromosome[side, x] != pieces.chromosome[side, y]:
                row[Statistic.SPLIT.value] += 1
                continue
            distance = _distance(source, target, pieces, side, x, y)
            closeness = 1 / (1 + (distance / very_near) ** 2)
            if pieces.right[side, x] == pieces.right[side, y]:
                row[Statistic.INVERTED.value] += 1
                row[Statistic.INVERTED_NEAR.value] += 1 / (1 + (distance / near) ** 2)
                row[Statistic.INVERTED_VERY_NEAR.value] += closeness
            else:
                row[Statistic.DIRECT.value] += 1
                row[Statistic.DIRECT_VERY_NEAR.value] += closeness


@inlined
def _next_entry(pieces: Pieces, side: int, x: int) -> int:
    """Along a cycle, where the next adjacency of this side is entered."""
    return int(pieces.mate[1 - side, pieces.mate[side, x]])


@inlined
def _shows_reversal(pieces: Pieces, side: int, x: int) -> bool:
    y = _next_entry(pieces, side, x)
    together = pieces.chromosome[side, x] == pieces.chromosome[side, y]
    return bool(together and pieces.right[side, x] != pieces.right[side, y])


@inlined
def _shown_by_three(pieces: Pieces, side: int, x: int) -> int:
    """The operation that a cycle of three adjacencies shows in one genome.

    Both kinds of transposition visit the adjacencies against the direction in which they cross
    most of them. A plain one crosses all three in that direction.
    """
    y = _next_entry(pieces, side, x)
    z = _next_entry(pieces, side, y)
    chromosome, position, right = pieces.chromosome[side], pieces.position[side], pieces.right[side]
    if not chromosome[x] == chromosome[y] == chromosome[z]:
        return _NOTHING
    rightwards = right[x] + right[y] + right[z]
    # The two ends at one position belong to one adjacency, so positions order the three.
    a, b, c = position[x], position[y], position[z]
    ascending = int(a < b) + int(b < c) + int(c < a) == 2
    if ascending == (rightwards >= 2):
        return _NOTHING
    return _INVERTED_TRANSPOSITION if 0 < rightwards < 3 else _TRANSPOSITION


@inlined
def _describe_cycle(pieces: Pieces, x: int, adjacencies: int, row: Floats) -> None:
    if adjacencies == 2:
        row[Statistic.TWO_CYCLES.value] += 1
        shown = 0
        for side in range(2):
            shown += _shows_reversal(pieces, side, x)
        row[Statistic.REVERSAL_SHOWN_ONCE.value] += shown == 1
        row[Statistic.REVERSAL_SHOWN_TWICE.value] += shown == 2
    elif adjacencies == 3:
        row[Statistic.THREE_CYCLES.value] += 1
        plain = inverted = 0
        for side in range(2):
            operation = _shown_by_three(pieces, side, x)
            plain += operation == _TRANSPOSITION
            inverted += operation == _INVERTED_TRANSPOSITION
        row[Statistic.TRANSPOSITION_SHOWN_ONCE.value] += plain == 1
        row[Statistic.TRANSPOSITION_SHOWN_TWICE.value] += plain == 2
        row[Statistic.INVERTED_TRANSPOSITION_SHOWN_ONCE.value] += inverted == 1
        row[Statistic.INVERTED_TRANSPOSITION_SHOWN_TWICE.value] += inverted == 2


@inlined
def describe_graph(pieces: Pieces, count: int, seen: Ints, row: Floats) -> None:
    row[Statistic.DISTANCE.value] = count
    seen[: 2 * count] = 0
    for x in range(2 * count):
        if seen[x]:
            continue
        one_end, other_end, steps = component(pieces.mate[SOURCE], pieces.mate[TARGET], x, seen, 1)
        if one_end == x:
            row[Statistic.DISTANCE.value] -= 1
            _describe_cycle(pieces, x, steps // 2, row)
        elif one_end != other_end:
            row[Statistic.DISTANCE.value] -= 0.5
        elif steps == 3:
            row[Statistic.JOINED_TELOMERES.value + int(one_end != TELOMERE)] += 1
        else:
            row[Statistic.EVEN_PATHS.value] += 1


@inlined
def describe_mixing(pieces: Pieces, count: int, shared: Ints, row: Floats) -> None:
    """`shared` is a table of zeros, and is left so. Chromosomes past its size share its cells."""
    total, sums = 0, shared[-1]
    for x in range(0, 2 * count, 2):
        a = pieces.chromosome[SOURCE, x] % (shared.shape[0] - 1)
        length = pieces.position[SOURCE, x + 1] - pieces.position[SOURCE, x]
        shared[a, pieces.chromosome[TARGET, x] % shared.shape[1]] += length
        sums[a] += length
        total += length
    syntenic = 0.0
    for x in range(0, 2 * count, 2):
        a = pieces.chromosome[SOURCE, x] % (shared.shape[0] - 1)
        b = pieces.chromosome[TARGET, x] % shared.shape[1]
        if shared[a, b]:
            weight, kept = shared[a, b] / total, shared[a, b] / sums[a]
            row[Statistic.CHROMOSOME_PAIRS.value] += 1
            row[Statistic.MIXING_ENTROPY.value] -= (shared.shape[0] - 1) * weight * math.log(kept)
            syntenic += weight * kept
            shared[a, b] = 0
    for a in range(len(sums)):
        sums[a] = 0
    if total:
        row[Statistic.SYNTENY_DECAY.value] = -(shared.shape[0] - 1) * math.log(syntenic)
