"""Whether a bacterium's inversions lie symmetrically about its origin of replication.

The two ends of a symmetric inversion are equally far from the origin, so its middle lies on the
axis from origin to terminus. The middle of a randomly placed one lies anywhere, whatever its size.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from gensort.findings.coordinates import Coordinates
from gensort.findings.events import Event, TreeEvents
from gensort.findings.shared import identity
from gensort.findings.sizes import ruler_for
from gensort.model.errors import InputError
from gensort.model.genome import family, flip
from gensort.model.wording import nearest

AUTOMATIC, NONE = "auto", "none"
_USUAL_GENE = "dnaA"


class Inversion(NamedTuple):
    """`start` and `end` are shares of the circle, from -0.5 to 0.5, with the origin at 0.

    `asymmetry` is 0 if its middle lies on the axis, and 1 if as far from it as can be.
    """

    parent: str
    child: str
    step: int
    start: float
    end: float
    share: float
    spans: str
    asymmetry: float


class Symmetry(NamedTuple):
    """`asymmetry` is the mean over distinct inversions, weighted by size; 0.5 is chance."""

    origin: str
    inversions: int
    across_axis: int
    asymmetry: float
    p_value: float


def origin_family(setting: str, leaves: Mapping[str, Coordinates]) -> str | None:
    """The family that the config's `origin` names, by itself or by a gene's name or id."""
    if setting == NONE:
        return None
    wanted = (_USUAL_GENE if setting == AUTOMATIC else setting).casefold()
    if setting == AUTOMATIC and not any(map(_has_circle, leaves.values())):
        return None
    votes = Counter(name for label, name in _labels(leaves) if label.casefold() == wanted)
    if not votes and setting != AUTOMATIC:
        close = nearest(setting, {label for label, _ in _labels(leaves)})
        raise InputError(
            f"`origin` is {setting!r}, but no analysed gene has that family, name or id",
            remedy=f"Did you mean {close!r}?" if close else "Name a gene of tables/genes.tsv.",
        )
    return max(sorted(votes), key=votes.__getitem__, default=None)


def _has_circle(leaf: Coordinates) -> bool:
    return any(chromosome.circular for chromosome in leaf.genome.chromosomes)


def _labels(leaves: Mapping[str, Coordinates]) -> Iterator[tuple[str, str]]:
    for leaf in leaves.values():
        families = list(map(family, leaf.genome.genes()))
        yield from zip(families, families, strict=True)
        yield from zip((place.name for place in leaf.places), families, strict=False)
        yield from zip((place.id for place in leaf.places), families, strict=False)


def inversions_about(
    origin: str, history: TreeEvents, leaves: Mapping[str, Coordinates]
) -> Iterator[tuple[Event, Inversion]]:
    """The inversions in circles that hold the origin once; in bases, or else in genes."""
    is_placed = any(one.places for one in leaves.values())
    for event in history:
        circle, length = event.circle, len(event.genes)
        copies = [circle.count(origin), circle.count(flip(origin))]
        if sum(copies) != 1 or length == len(circle):
            continue
        at = circle.index(origin if copies[0] else flip(origin))
        ruler = ruler_for(event, history.tree, leaves) if is_placed else None
        widths = ruler.widths(circle) if ruler else np.ones(len(circle))
        widths /= widths.sum()
        share, zero = float(widths[:length].sum()), float(widths[:at].sum() + widths[at] / 2)
        # The origin's gene reads forwards, so that every branch has the same left and right.
        start = -zero if copies[0] else zero - share
        middle = (start + share / 2) % 0.5
        spanned = "terminus" if (0.5 - start) % 1 < share else "neither"
        spanned = "origin" if at < length else spanned
        ends = [(end + 0.5) % 1 - 0.5 for end in (start, start + share)]
        asymmetry = 4 * min(middle, 0.5 - middle)
        yield (
            event,
            Inversion(*history.place_of(event), ends[0], ends[1], share, spanned, asymmetry),
        )


def symmetry(origin: str, found: Sequence[tuple[Event, Inversion]]) -> Symmetry:
    """An inversion that recurs counts once, since its place was not drawn anew."""
    distinct = list({identity(event): one for event, one in found}.values())
    weights = [min(one.share, 1 - one.share) for one in distinct]
    mean = sum(w * one.asymmetry for w, one in zip(weights, distinct, strict=True)) / sum(weights)
    # A sum of uniform values has lighter tails than this normal curve, so the test is cautious.
    spread = math.sqrt(sum(w * w for w in weights) / 12) / sum(weights)
    p_value = math.erfc((0.5 - mean) / spread / math.sqrt(2)) / 2
    across = sum(one.spans != "neither" for one in distinct)
    return Symmetry(origin, len(distinct), across, mean, p_value)
