"""A pair's counts by type, with intervals."""

from collections.abc import Collection

import numpy as np

from gensort.arrays.compiled import Longs
from gensort.arrays.numbering import Numbered, NumberedPair
from gensort.estimates.causes import (
    Cause,
    first_guess,
    is_erased,
    plausible_causes,
    possible_causes,
)
from gensort.estimates.pieces import index_source
from gensort.estimates.prior import choose_prior
from gensort.estimates.result import CountEstimates, Estimate
from gensort.estimates.rounds import Pair, close_in, plan_rounds
from gensort.estimates.shapes import can_share, draw_by_shape
from gensort.estimates.simulations import new_workspace, observe
from gensort.estimates.statistics import Statistic
from gensort.model.genome import Genome
from gensort.operations import WEIGHTS

_QUANTILES = (0.5, 0.05, 0.95)
# A pair is saturated past this many breakpoints for each shared gene, or when less than this share
# of the source is left. A few breakpoints can be read even in the smallest genome.
_SATURATED_BREAKPOINTS, _SATURATED_SHARE, _FEW_BREAKPOINTS = 0.8, 0.2, 3


def estimate_counts(
    source: Genome,
    target: Genome,
    *,
    seed: int = 1,
    types: Collection[str] | None = None,
    threads: int = 1,
) -> CountEstimates:
    """How many operations of each of `types` led from source to target, with 90% intervals.

    Contigs are taken for whole chromosomes, so join a draft's contigs first.
    """
    pair = NumberedPair.of(source, target)
    return estimate_numbered(pair.source, pair.target, seed=seed, types=types, threads=threads)


def estimate_numbered(
    source: Numbered, target: Numbered, *, seed: int, types: Collection[str] | None, threads: int
) -> CountEstimates:
    """The same for two canonical genomes, under the `Numbering` of just these two."""
    nothing = dict.fromkeys(WEIGHTS, Estimate(0.0, 0.0, 0.0))
    if all(map(np.array_equal, source, target)):
        return CountEstimates(nothing, saturated=False)
    if not (len(source.genes) and len(target.genes)):
        return CountEstimates(nothing, saturated=True)
    first, second = in_source_order(source, target)
    index = index_source(first)
    space = new_workspace(index, second)
    pair = Pair(index, second, observe(index, second, space))
    saturated = _is_saturated(pair, shared=int(space.tiling.taken.sum()))
    possible = possible_causes(first, second, types)
    causes = plausible_causes(possible, pair.observed, space.surplus)
    if not causes:
        return CountEstimates(nothing, saturated)
    guess = first_guess(causes, pair.observed, first)
    rounds = plan_rounds(first, guess)
    if not rounds:
        # Too large to simulate: the traces are all there is, and the interval rules nothing out.
        extremes = [np.zeros_like(guess), np.rint(guess), np.full_like(guess, pair.most_events)]
        return CountEstimates(nothing | _summarise(causes, np.array(extremes, np.int64)), True)
    prior = choose_prior(causes, possible, len(first.circular) == 1, is_erased(causes, guess))
    if can_share(pair, guess):
        draws = draw_by_shape(pair, causes, prior, guess, seed)
    else:
        draws = close_in(pair, causes, prior, guess, rounds, seed, threads)
    return CountEstimates(nothing | _summarise(causes, draws), saturated)


def in_source_order(first: Numbered, second: Numbered) -> tuple[Numbered, Numbered]:
    """The source's families come first, in their order there, which keeps memory access local."""
    place = np.full(max(first.genes.max(), second.genes.max()) // 2 + 1, len(first.genes))
    np.minimum.at(place, first.genes >> 1, np.arange(len(first.genes)))
    rank = np.argsort(np.argsort(place, kind="stable")).astype(np.int32)
    one, other = (g._replace(genes=2 * rank[g.genes >> 1] + (g.genes & 1)) for g in (first, second))
    return one, other


def _is_saturated(pair: Pair, shared: int) -> bool:
    # The statistics count the breakpoints of both genomes.
    breakpoints = pair.observed[[Statistic.SPLIT, Statistic.INVERTED, Statistic.DIRECT]].sum() / 2
    scrambled = breakpoints > max(_SATURATED_BREAKPOINTS * shared, _FEW_BREAKPOINTS)
    return bool(scrambled or shared < _SATURATED_SHARE * len(pair.source.genome.genes))


def _summarise(causes: list[Cause], draws: Longs) -> dict[str, Estimate]:
    totals: dict[str, Longs] = {}
    for cause, column in zip(causes, draws.T, strict=True):
        totals[cause.type] = totals.get(cause.type, 0) + column
    ranks = [int(quantile * len(draws)) for quantile in _QUANTILES]
    return {kind: Estimate(*map(float, np.sort(total)[ranks])) for kind, total in totals.items()}
