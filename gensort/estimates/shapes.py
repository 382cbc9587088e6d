"""Small pairs of one shape share their simulations.

A few dozen genes say too little for `close_in` to narrow its simulations down: they follow its
first errors. One wide set of histories on a plain chromosome gives better counts, and then serves
every pair of about that size and that many events.
"""

import math
from functools import lru_cache
from statistics import fmean
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Floats, Longs
from gensort.arrays.numbering import Numbered
from gensort.arrays.randomness import new_stream
from gensort.estimates.causes import Cause
from gensort.estimates.likelihood import Line, fit_line, likelihood_of
from gensort.estimates.pieces import index_source
from gensort.estimates.posterior import sample_posterior
from gensort.estimates.prior import Prior
from gensort.estimates.rounds import Pair, first_span, simulated_statistics
from gensort.estimates.statistics import INFORMATIVE

_FEWEST_GENES, _MOST_GENES = 20, 75
# Fewer events than this leave separate traces, which a pair's own simulations tell apart better.
_FEWEST_EVENTS = 3
_SIMULATIONS, _DRAWS = 1000, (40, 280)
# Sizes are rounded to powers of these ratios, that of the genome from a mitogenome's.
_GENES_RATIO, _SPAN_RATIO, _EVENTS_RATIO, _MITOGENOME = 1.3, 3.0, 1.5, 37
# The simulated mixes are Dirichlet draws, with this mean parameter.
_EVENNESS = 0.7


class Shape(NamedTuple):
    """All that a set of simulations depends on. So no pair depends on those before it."""

    genes: int
    circular: bool
    causes: tuple[Cause, ...]
    span: float
    events: float
    seed: int


def can_share(pair: Pair, guess: Floats) -> bool:
    source = pair.source.genome
    is_single = len(source.circular) == 1 == len(pair.target.circular)
    is_small = _FEWEST_GENES <= len(source.genes) <= _MOST_GENES
    return bool(is_single and is_small and guess.sum() >= _FEWEST_EVENTS)


def draw_by_shape(pair: Pair, causes: list[Cause], prior: Prior, guess: Floats, seed: int) -> Longs:
    """As `close_in`. The first draws only choose the simulations for the second."""
    source, stream = pair.source.genome, new_stream("estimates", seed)
    genes = round(_MITOGENOME * _rounded(len(source.genes) / _MITOGENOME, _GENES_RATIO))
    spans = [first_span(cause, pair) for cause in causes if cause.runs is not None]
    fixed = (
        genes,
        bool(source.circular[0]),
        tuple(causes),
        _rounded(fmean(spans or [1]), _SPAN_RATIO),
    )
    draws = np.rint(guess[None, :]).astype(np.int64)
    for wanted in _DRAWS:
        events = max(int(draws.sum()) / len(draws), _FEWEST_EVENTS)
        line, most = _simulated(Shape(*fixed, _rounded(events, _EVENTS_RATIO), seed))
        likelihood = likelihood_of(pair.observed[:INFORMATIVE], line)
        most = np.minimum(most, pair.most_events)
        draws = sample_posterior(likelihood, prior, most, draws, wanted, stream)
    return draws


def _rounded(value: float, ratio: float) -> float:
    return ratio ** round(math.log(value, ratio))


@lru_cache(maxsize=512)
def _simulated(shape: Shape) -> tuple[Line, Longs]:
    """The line, and for each cause the count up to which it is trusted."""
    causes, flags = list(shape.causes), np.array([shape.circular, False])
    starts = np.array([0, shape.genes], np.int32)
    genome = Numbered(2 * np.arange(shape.genes, dtype=np.int32), starts, flags[:1], flags[1:])
    plain = Pair(index_source(genome), genome, np.zeros(0))
    spans = np.array([shape.span if c.runs is not None else first_span(c, plain) for c in causes])
    shares = np.array([math.sqrt(c.commonness) / (1 + c.rarity) ** 1.5 for c in causes])
    # NumPy keeps this generator's numbers the same in all its versions.
    random = np.random.RandomState(new_stream("shapes", shape.seed).view(np.uint32))
    mixes = random.dirichlet(_EVENNESS * shares / shares.mean(), _SIMULATIONS)
    counts = random.poisson(shape.events * mixes).astype(np.int64)
    statistics = simulated_statistics(plain, causes, spans, counts, (shape.seed, 0), 1)
    return fit_line(counts, statistics[:, :INFORMATIVE]), counts.max(axis=0)
