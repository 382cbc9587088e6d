"""Where a breakpoint lies in a living genome, for the table and for a genome browser."""

from typing import NamedTuple

from gensort.findings.coordinates import Coordinates, Side
from gensort.findings.landmarks import NO_LANDMARK


class Region(NamedTuple):
    """Bases `start` to `end`, counted from 1."""

    sequence: str
    start: int
    end: int


class Position(NamedTuple):
    """`text` is written as in operations.tsv. `regions` reach as far as the next landmark."""

    text: str
    regions: tuple[Region, ...]


def position(left: int, right: int, leaf: Coordinates) -> Position:
    """One stretch where the genome still has the adjacency, and its two sides where it does not."""
    near, far = leaf.side(left), leaf.side(right)
    if near and far and leaf.gaps.mates.item(left) == right:
        if region := _between(near, far):
            return Position(f"{region.sequence}:{region.start}..{region.end}", (region,))
        if near.sequence == far.sequence and near.is_start != far.is_start:
            last, first = sorted([near, far])
            across_origin = Region(first.sequence, 1, first.base), _at(last)
            return Position(f"{last.sequence}:{last.base}..{first.base}", across_origin)
    sides = [(extremity, side) for extremity, side in ((left, near), (right, far)) if side]
    regions = dict.fromkeys(_beside(extremity, side, leaf) for extremity, side in sides)
    return Position("; ".join(_open_ended(side) for _, side in sides), tuple(regions))


def _between(one: Side, other: Side) -> Region | None:
    """The stretch between two sides that face each other, or the overlap of their genes."""
    last, first = sorted([one, other])
    faces = last.sequence == first.sequence and first.is_start and not last.is_start
    if faces and (last.base <= first.base or last.gene_start <= first.base):
        return Region(last.sequence, min(last.base, first.base), max(last.base, first.base))
    return None


def _beside(extremity: int, side: Side, leaf: Coordinates) -> Region:
    mate = leaf.gaps.mates.item(extremity)
    facing = leaf.side(mate) if mate != NO_LANDMARK else None
    return (facing and _between(side, facing)) or _at(side)


def _at(side: Side) -> Region:
    return Region(side.sequence, side.base, side.base)


def _open_ended(side: Side) -> str:
    return f"{side.sequence}:..{side.base}" if side.is_start else f"{side.sequence}:{side.base}.."
