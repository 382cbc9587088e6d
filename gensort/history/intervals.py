"""How many events of each type happened on a branch, given all that is unsure about its two ends.

A count may be too high where it rests on an adjacency that an ancestor only perhaps had, or on
noise that the resolution let through. It may be too low for the like reasons, and where breakpoints
are so dense that events hide each other. Errors are taken to fall on events independently.
"""

import math
from collections.abc import Mapping
from itertools import pairwise

from gensort.estimates.result import CountEstimates, Estimate
from gensort.model.genome import Genome, flip
from gensort.model.resolution import TOLERATED_NOISE
from gensort.operations import TYPES, Effect

# For a signed marker of an ancestor: the chance that what follows it there is wrong.
Doubts = Mapping[str, float]
_TAIL = 0.05
_CONTENT = Effect.COPIES | Effect.LOSES | Effect.GAINS


def doubts_of(ancestor: Genome, support: tuple[float, ...]) -> dict[str, float]:
    doubts = {}
    for (left, right), value in zip(_adjacencies(ancestor), support, strict=True):
        if value < 1:
            doubts[left] = doubts[flip(right)] = round(1 - value, 3)
    return doubts


def _adjacencies(genome: Genome) -> list[tuple[str, str]]:
    rows = (one.genes + one.genes[: one.circular] for one in genome.chromosomes)
    return [pair for row in rows for pair in pairwise(row)]


def doubtful_events(
    ends: tuple[Genome, Genome], doubts: tuple[Doubts, Doubts]
) -> tuple[float, float]:
    """The expected events that wrong ancestors add to a branch, and that they hide.

    A doubtful adjacency that the branch breaks may be no breakpoint, and one that it keeps may be.
    Either way the event belongs to a neighbouring branch, of which an ancestor has two.
    """
    added = hidden = 0.0
    for genome, other, unsure in zip(ends, ends[::-1], doubts, strict=True):
        theirs = set(_adjacencies(other)) if unsure else set()
        for left, right in _adjacencies(genome) if unsure else ():
            if doubt := min(unsure.get(left, 0.0), unsure.get(flip(right), 0.0)):
                is_kept = (left, right) in theirs or (flip(right), flip(left)) in theirs
                added, hidden = added + doubt * (not is_kept) / 2, hidden + doubt * is_kept / 4
    return added, hidden


def poisson_bound(mean: float) -> int:
    """The number that a Poisson count exceeds with a chance of 5% at most."""
    if mean > 50:
        return math.ceil(mean + 1.645 * math.sqrt(mean))
    bound, term = 0, math.exp(-mean)
    left = 1 - term
    while left > _TAIL:
        bound += 1
        term *= mean / bound
        left -= term
    return bound


def with_errors(
    counts: Mapping[str, int],
    doubtful: tuple[float, float],
    simulated: CountEstimates,
    *,
    is_noisy: bool,
) -> dict[str, Estimate]:
    """Intervals that hold the counts. `simulated` is for the types that dense breakpoints hide."""
    moves = sum(count for kind, count in counts.items() if not TYPES[kind].effects & _CONTENT)
    # A fusion and a fission may be a translocation, one of whose arms is too short to be seen.
    trade = min(1, counts["fusion"], counts["fission"])
    found = {}
    for kind, count in counts.items():
        share = 0.0 if TYPES[kind].effects & _CONTENT else count / max(moves, 1)
        share = 1.0 if kind == "reversal" and not moves else share
        noise = TOLERATED_NOISE * count * is_noisy
        added, hidden = (poisson_bound(noise + share * events) for events in doubtful)
        added += trade * (kind in ("fusion", "fission"))
        hidden += trade * (kind == "translocation")
        estimate, low, high = simulated.by_type.get(kind, (count, count, count))
        low, high = max(min(low, count - added), 0), max(high, count) + hidden
        found[kind] = Estimate(float(estimate), float(low), float(high))
    return found
