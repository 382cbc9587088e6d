"""Draws of whole counts from the product of their likelihood and their prior."""

import math
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Floats, Longs, inlined, inner, kernel
from gensort.arrays.randomness import Stream, below, uniform
from gensort.estimates.likelihood import Likelihood
from gensort.estimates.prior import (
    TERMS,
    Prior,
    Setting,
    first_setting,
    log_chance,
    log_more_ways,
    nearby,
    tabulate,
)

_MOVES_A_DRAW = 12
_DRAWS_A_SETTING = 2
# No prior makes up for this loss of log-likelihood, so its costly terms are skipped.
_HOPELESS = -20.0


class _Chain(NamedTuple):
    """`slope` is the gradient of the log-likelihood at `counts`; `change` is the move in hand."""

    counts: Longs
    slope: Floats
    change: Longs
    most: Longs
    terms: Floats  # of the prior, at the setting in hand
    rival_terms: Floats


def sample_posterior(
    likelihood: Likelihood, prior: Prior, most: Longs, earlier: Longs, draws: int, stream: Stream
) -> Longs:
    """Metropolis draws of at most `most`, a row each. `earlier` ones give the start and strides."""
    counts = np.minimum(earlier[-1], most)
    slope = likelihood.pull - likelihood.precision @ counts
    terms = np.empty((2, len(prior.rarity), len(TERMS)))
    chain = _Chain(counts, slope, np.zeros_like(counts), most, *terms)
    setting = first_setting(prior, int(counts.sum()))
    rows = np.zeros((draws + min(draws // 2, 500), len(counts)), np.int64)
    _run_chain(likelihood.precision, prior, setting, chain, earlier, stream, rows)
    return rows[-draws:]


@inlined
def _propose(precision: Floats, chain: _Chain, earlier: Longs, stream: Stream) -> None:
    """A symmetric move: of one count, of two together, or by the gap between earlier draws."""
    change, style = chain.change, below(stream, 6)
    if style < 2:
        one, other = below(stream, len(earlier)), below(stream, len(earlier))
        reach, rounding = uniform(stream), uniform(stream)
        for k in range(len(change)):
            change[k] = math.floor(reach * (earlier[one, k] - earlier[other, k]) + rounding)
        return
    for k in range(len(change)):
        change[k] = 0
    first, second, ratio = below(stream, len(change)), below(stream, len(change)), 0.0
    if style > 2 and second != first:
        # The second count makes up for the first, as a fusion does for a fission.
        ratio = -precision[first, second] / (precision[second, second] + 1e-9)
    curvature = max(precision[first, first] + ratio * precision[first, second], 0.0)
    spread = 1 / math.sqrt(curvature + 16 / (chain.most[first] + 1.0) ** 2)
    stride = (1 + int(-spread * math.log(1 - uniform(stream)))) * (2 * below(stream, 2) - 1)
    change[second] = math.floor(ratio * stride + uniform(stream))
    change[first] = stride


@inlined
def _accepts(gain: float, stream: Stream) -> bool:
    return gain >= 0 or uniform(stream) < math.exp(gain)


@inlined
def _try_move(precision: Floats, shape: float, chain: _Chain, stream: Stream) -> None:
    counts, change, gain = chain.counts, chain.change, 0.0
    for k in range(len(counts)):
        if not 0 <= counts[k] + change[k] <= chain.most[k]:
            return
    for k in range(len(counts)):
        if change[k]:
            gain += change[k] * chain.slope[k]
            for j in range(len(counts)):
                gain -= change[k] * precision[k, j] * change[j] / 2
    if gain < _HOPELESS:
        return
    for k in range(len(counts)):
        if change[k]:
            old, new = counts[k], counts[k] + change[k]
            gain += log_chance(chain.terms, k, new) - log_chance(chain.terms, k, old)
            gain += log_more_ways(shape, old, new)
    if _accepts(gain, stream):
        for k in range(len(counts)):
            counts[k] += change[k]
            for j in range(len(counts) if change[k] else 0):
                chain.slope[j] -= change[k] * precision[k, j]


@inner
def _next_setting(prior: Prior, setting: Setting, chain: _Chain, stream: Stream) -> Setting:
    rival = nearby(prior, setting, stream)
    if rival == setting:
        return setting
    tabulate(prior, rival, chain.rival_terms)
    gain = prior.lean * math.log(rival.scale / setting.scale)
    for k in range(len(prior.commonness)):
        count = chain.counts[k] if k < len(chain.counts) else 0
        gain += log_chance(chain.rival_terms, k, count) - log_chance(chain.terms, k, count)
        if count and rival.shape != setting.shape:
            gain += log_more_ways(rival.shape, 0, count) - log_more_ways(setting.shape, 0, count)
    if not _accepts(gain, stream):
        return setting
    for k in range(len(chain.terms)):
        for term in range(chain.terms.shape[1]):
            chain.terms[k, term] = chain.rival_terms[k, term]
    return rival


@kernel
def _run_chain(
    precision: Floats,
    prior: Prior,
    setting: Setting,
    chain: _Chain,
    earlier: Longs,
    stream: Stream,
    rows: Longs,
) -> None:
    tabulate(prior, setting, chain.terms)
    for draw in range(len(rows)):
        for _ in range(_MOVES_A_DRAW):
            _propose(precision, chain, earlier, stream)
            _try_move(precision, setting.shape, chain, stream)
        if draw % _DRAWS_A_SETTING == 0:
            setting = _next_setting(prior, setting, chain, stream)
        for k in range(len(chain.counts)):
            rows[draw, k] = chain.counts[k]


@kernel
def scatter(draws: Longs, jitter: Floats, stream: Stream, counts: Longs) -> None:
    """Fill `counts` with draws, moved away from one another and shaken, to be simulated next."""
    for s in range(len(counts)):
        one, other = below(stream, len(draws)), below(stream, len(draws))
        for k in range(len(jitter)):
            shake = jitter[k] * (uniform(stream) + uniform(stream) - 1) * math.sqrt(6.0)
            count = 2 * draws[one, k] - draws[other, k] + shake
            counts[s, k] = max(0, math.floor(count + uniform(stream)))
