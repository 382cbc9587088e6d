"""Choosing the resolution from the small differences between near relatives.

Faults of annotation fall on genes nearly independently, so runs of them grow rare geometrically,
while real events have a long tail. The resolution is the least size at which that geometric series
explains few of the differences that are left.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Flags, Floats, Ints
from gensort.arrays.numbering import chromosomes_of
from gensort.history.leaves import Leaves
from gensort.history.linkage import is_foreign
from gensort.history.sifting import Pieces, peel, present
from gensort.model.genome import Genome, family
from gensort.model.place import Place
from gensort.model.resolution import AUTO, TOLERATED_NOISE, Resolution, bases_in

_CLASSES = 8
_CURVE = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64)
# The pieces on foreign chromosomes that noise may leave between two genomes.
_TOLERATED_EVENTS = 0.25
_SLOWEST_DECAY = 0.6
# Real events of one gene are not so many times commoner than those of two.
_LEAST_EXCESS = 3


class _Census(NamedTuple):
    """Means over pairs of near relatives. Sizes are in classes of one `unit`, from class 1 on."""

    unit: float
    strays: Floats
    foreign: Floats
    curve: list[tuple[float, float]]
    missing: Floats
    markers: float


def choose_resolution(
    marked: Mapping[str, Genome],
    places: Mapping[str, Sequence[Place]],
    wanted: int | str = AUTO,
    *,
    blocks: bool = False,
    sample: Mapping[str, Genome] | None = None,
) -> Resolution:
    """`wanted` is "auto", a number of genes, or a length. With `blocks`, auto works in bases.

    Noise is measured on the marked genomes of `sample`, or else on all.
    """
    stated = bases_in(wanted) if isinstance(wanted, str) else wanted
    in_bases = blocks if wanted == AUTO else isinstance(wanted, str)
    base = Resolution(
        in_bases=in_bases, lengths=_lengths(marked, places, blocks) if in_bases else {}
    )
    leaves = Leaves(sample or marked)
    census = _take_census(leaves, base.sizes(leaves.numbering.families), in_bases)
    base = replace(base, curve=tuple(census.curve))
    if stated is not None:
        reason = "The config sets it."
        return replace(base, order=stated, content=stated, foreign=stated, reason=reason)
    return _inferred(base, census)


def _lengths(
    marked: Mapping[str, Genome], places: Mapping[str, Sequence[Place]], blocks: bool
) -> dict[str, float]:
    """A marker's median length. A gene takes in the shorter of the spacers beside it."""
    found = defaultdict(list)
    for name, genome in marked.items():
        own = places[name]
        gaps = [
            max(b.start - a.end, a.start - b.end, 0) if a.sequence == b.sequence else math.inf
            for a, b in pairwise(own)
        ]
        spacers = map(min, [math.inf, *gaps], [*gaps, math.inf])
        for gene, place, spacer in zip(genome.genes(), own, spacers, strict=True):
            extra = 0 if blocks or spacer == math.inf else spacer
            found[family(gene)].append(max(place.end - place.start + 1, 1) + extra)
    return {marker: float(median(found[marker])) for marker in sorted(found)}


def _take_census(leaves: Leaves, sizes: Floats, in_bases: bool) -> _Census:
    pairs = leaves.near_pairs
    unit = _unit(pairs, sizes) if in_bases else 1.0
    found = [_pair_census(first, second, sizes, unit) for first, second in pairs]
    strays, foreign, missing, curve, markers = (
        np.mean(part, axis=0) for part in zip(*found, strict=True)
    )
    points = [
        (unit * size, round(float(left), 1)) for size, left in zip(_CURVE, curve, strict=True)
    ]
    return _Census(unit, strays, foreign, points, missing, float(markers))


def _unit(pairs: list[tuple[Ints, Ints]], sizes: Floats) -> float:
    """The usual length of a piece that is out of place, to two digits."""
    found = []
    for first, second in pairs:
        pieces = Pieces.of(first, second, present(first) & present(second), sizes)
        found += pieces.sizes[pieces.out_of_place()].tolist()
    return float(f"{min(median(found or [math.inf]), float(np.median(sizes))):.2g}")


def _pair_census(
    first: Ints, second: Ints, sizes: Floats, unit: float
) -> tuple[Floats, Floats, Floats, list[float], int]:
    shared = present(first) & present(second)
    abroad = is_foreign(first, second, shared, sizes, 2 * unit)
    kept, curve = shared.copy(), []
    strays, foreign = np.zeros((2, _CLASSES))
    for size in range(1, _CLASSES + 1):
        for pieces, taken in peel(first, second, kept, sizes, (size + 1e-6) * unit):
            classes = np.ceil(pieces.sizes / unit - 1e-6).astype(np.int64) - 1
            strays += np.bincount(classes[taken], minlength=_CLASSES)
            foreign += np.bincount(classes[taken & pieces.every(abroad)], minlength=_CLASSES)
    kept = shared.copy()
    for size in _CURVE:
        list(peel(first, second, kept, sizes, size * unit))
        pieces = Pieces.of(first, second, kept, sizes)
        kept[pieces.markers((pieces.sizes < size * unit) & pieces.is_broken())] = False
        curve.append(Pieces.of(first, second, kept, sizes).breakpoints)
    missing = _absences(first, shared) + _absences(second, shared)
    return strays, foreign, missing, curve, int(shared.sum())


def _absences(row: Ints, shared: Flags) -> Floats:
    """How many runs of one marker, and of two, the other genome lacks."""
    lengths = np.diff(np.flatnonzero(shared[chromosomes_of(row).genes >> 1])) - 1
    return np.array([(lengths == 1).sum(), (lengths == 2).sum()], dtype=np.float64)


def _least_class(counts: Floats, tolerated: float) -> int:
    """From which class on the excess of small pieces, falling as it begins to, is tolerable."""
    first, second = np.maximum(counts[:2] - counts[_CLASSES // 2 :].mean(), 0)
    if first <= tolerated:
        return 1
    decay = min(second / first, _SLOWEST_DECAY)
    size = 2
    while first * decay ** (size - 1) / (1 - decay) > tolerated:
        size += 1
    return size


def _inferred(base: Resolution, census: _Census) -> Resolution:
    tolerated = max(TOLERATED_NOISE * census.curve[3][1] / 2, 1.0)
    # A synteny block that one genome lacks is no fault of annotation.
    series = [census.strays, census.foreign, *[census.missing] * (not base.in_bases)]
    if not any(counts[0] > max(tolerated, _LEAST_EXCESS * counts[1]) for counts in series):
        reason = "Near relatives show no excess of single genes that are missing or out of place."
        return replace(base, in_bases=False, lengths={}, reason=reason)
    order = max(_least_class(census.strays, tolerated), 2)
    foreign = max(_least_class(census.foreign, _TOLERATED_EVENTS), order) + 1
    missing, content = census.missing[0], order
    rate = min(missing / max(2 * census.markers, 1), _SLOWEST_DECAY)
    while missing * rate ** (content - 1) > tolerated:
        content += 1
    what = f"pieces of up to {base.spelled(census.unit)}" if base.in_bases else "single genes"
    reason = (
        f"Between near relatives, on average {census.strays[0]:,.0f} {what} are out of place and "
        f"{missing:,.0f} are missing, so smaller differences are mostly noise. They are in "
        "tables/local_changes.tsv."
    )
    # A piece of class k is longer than k - 1 units, and a piece of genes has at least k.
    least = [(size - base.in_bases) * census.unit for size in (order, content, foreign)]
    return replace(base, order=least[0], content=least[1], foreign=least[2], reason=reason)
