"""Simulations that close in on the real pair, round by round.

Each round simulates around the last one's answer, fits the likelihood there, and draws new counts.
Only the last round's likelihood enters the result, so the pair's evidence is not counted twice.
"""

from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Floats, Longs
from gensort.arrays.numbering import Numbered
from gensort.arrays.parallel import map_in_order
from gensort.arrays.randomness import new_stream
from gensort.estimates.causes import Cause
from gensort.estimates.likelihood import fit_line, likelihood_of
from gensort.estimates.pieces import SourceIndex
from gensort.estimates.posterior import sample_posterior, scatter
from gensort.estimates.prior import Prior
from gensort.estimates.simulations import new_workspace, simulate
from gensort.estimates.statistics import GENES_OF, INFORMATIVE, Statistic
from gensort.simulate.events import ANY_LENGTH

# Effort is counted in genes moved, never in seconds, so that a seed fixes the result anywhere.
_WORK, _MOST_WORK = 1.2e10, 1.2e11
_WORK_A_GENE, _WORK_AN_EVENT = 40, 2000
_FEWEST_SIMULATIONS, _MOST_SIMULATIONS, _SIMULATIONS_A_GENE = 540, 4200, 12
_FEWEST_FOR_FOUR_ROUNDS = 900
# With fewer events a gene than this, traces seldom overlap. The first guess is then near, and the
# straight line holds, so where simulations cost more than a little work a share of them will do.
_CROWDED, _LITTLE_WORK, _FEWEST_IF_SPARSE = 0.18, 6e8, 1100
# A round is cut into batches for the threads only where a batch is worth a call.
_BATCHES, _FEWEST_GENES_FOR_BATCHES = 8, 500
# A short reversal or transposition takes at most this share of a mean chromosome.
_SHORT_SHARE = 0.1
_CLEAN_RUNS = {Statistic.LOST_RUNS: Statistic.SKIPS, Statistic.EXTRA_RUNS: Statistic.REPEATS}


class Pair(NamedTuple):
    source: SourceIndex
    target: Numbered
    observed: Floats

    @property
    def most_events(self) -> int:
        """More events of one kind than this would leave nothing to tell their number by."""
        return len(self.source.genome.genes) + len(self.target.genes)


class Round(NamedTuple):
    simulations: int
    draws: int


def plan_rounds(source: Numbered, guess: Floats) -> list[Round]:
    """No rounds at all, if even the fewest simulations would take minutes."""
    genes = len(source.genes)
    moved = (np.diff(source.starts).astype(float) ** 2).sum() / genes
    work = _WORK_A_GENE * genes + guess.sum() * (_WORK_AN_EVENT + moved)
    if work * _FEWEST_SIMULATIONS > _MOST_WORK:
        return []
    wanted = min(_SIMULATIONS_A_GENE * genes, _WORK / work, _MOST_SIMULATIONS)
    total = max(int(wanted), _FEWEST_SIMULATIONS)
    draws = min(8 * genes, 8000)
    if _SIMULATIONS_A_GENE * genes < _FEWEST_FOR_FOUR_ROUNDS:
        return [Round(total // 3, 120), Round(2 * total // 3, max(draws, 360))]
    sparse = _MOST_SIMULATIONS * guess.sum() / genes / _CROWDED
    if (enough := int(max(sparse, _LITTLE_WORK / work, _FEWEST_IF_SPARSE))) < total:
        total, draws = enough, min(draws, 2 * enough)
        if total < 2 * _FEWEST_IF_SPARSE:
            return [Round(total // 5, draws // 6)] * 2 + [Round(3 * total // 5, draws)]
    return [Round(total // 5, draws // 5)] * 3 + [Round(2 * total // 5, draws)]


def close_in(
    pair: Pair,
    causes: list[Cause],
    prior: Prior,
    guess: Floats,
    rounds: list[Round],
    seed: int,
    threads: int,
) -> Longs:
    """Draws from the posterior, with a column for each cause."""
    stream = new_stream("estimates", seed)
    spans = np.array([first_span(cause, pair) for cause in causes])
    draws = np.rint(guess[None, :]).astype(np.int64)
    # Every cause must turn up in some simulations, or nothing is learnt of it. Rare ones turn up
    # seldom, since the noise of an event that did not happen blurs all the other counts.
    rarity = prior.rarity[: len(causes)]
    least_jitter = np.where(rarity == 0, 1.25, np.where(rarity <= 1, 0.5, 0.12))
    jitter = 0.4 * guess + least_jitter * (1 + np.sqrt(guess) + 0.02 * guess.sum())
    for number, (simulations, wanted) in enumerate(rounds):
        counts = np.zeros((simulations, len(causes)), np.int64)
        scatter(draws, jitter, stream, counts)
        statistics = simulated_statistics(pair, causes, spans, counts, (seed, number), threads)
        line = fit_line(counts, statistics[:, :INFORMATIVE])
        likelihood = likelihood_of(pair.observed[:INFORMATIVE], line)
        # The fit is a straight line, and is not trusted far beyond what was simulated.
        most = np.minimum(3 * counts.max(axis=0) // 2, pair.most_events)
        draws = sample_posterior(likelihood, prior, most, draws, wanted, stream)
        spans = _corrected_spans(causes, spans, statistics.sum(axis=0), pair)
        mean = draws.mean(axis=0)
        # The jitter shrinks by degrees, so that one poor round cannot shut the truth out.
        jitter = np.maximum(least_jitter + 0.25 * np.sqrt(mean) + 0.02 * mean, 0.55 * jitter)
    return draws


def _mean_run(runs: Statistic, statistics: Floats) -> float:
    return max(float(statistics[GENES_OF[runs]]) / max(float(statistics[runs]), 1), 1)


def _telling_runs(runs: Statistic, observed: Floats) -> Statistic:
    """Beside whole chromosomes lost or doubled, only a run with its own joint shows a length."""
    clean = _CLEAN_RUNS.get(runs, runs)
    in_bulk = observed[Statistic.LOST_IN_BULK] or observed[Statistic.EXTRA_IN_BULK]
    return clean if in_bulk and observed[clean] else runs


def first_span(cause: Cause, pair: Pair) -> float:
    genome = pair.source.genome
    if cause.short:
        return max(2.0, _SHORT_SHARE * len(genome.genes) / len(genome.circular))
    if cause.runs is None:
        return float(ANY_LENGTH)
    return 2 * _mean_run(_telling_runs(cause.runs, pair.observed), pair.observed) - 1


def _corrected_spans(causes: list[Cause], spans: Floats, simulated: Floats, pair: Pair) -> Floats:
    """Runs merge and break, so the spans are steered until simulated runs match the real ones."""
    corrected = spans.copy()
    for k, cause in enumerate(causes):
        runs = None if cause.runs is None else _telling_runs(cause.runs, pair.observed)
        if runs is not None and pair.observed[runs] and simulated[runs]:
            ratio = _mean_run(runs, pair.observed) / _mean_run(runs, simulated)
            corrected[k] = min(max(spans[k] * min(max(ratio, 0.5), 2), 1), pair.most_events)
    return corrected


def simulated_statistics(
    pair: Pair,
    causes: list[Cause],
    spans: Floats,
    counts: Longs,
    key: tuple[int, int],
    threads: int,
) -> Floats:
    source = pair.source
    statistics = np.zeros((len(counts), len(Statistic)))
    types = np.array([cause.event_type for cause in causes], np.int64)
    batches = _BATCHES if len(source.genome.genes) >= _FEWEST_GENES_FOR_BATCHES else 1

    def run(batch: int) -> None:
        rows = slice(len(counts) * batch // batches, len(counts) * (batch + 1) // batches)
        space, stream = new_workspace(source, pair.target), new_stream("simulations", *key, batch)
        simulate(source, source.genome, types, spans, counts[rows], space, stream, statistics[rows])

    map_in_order(run, range(batches), threads)
    return statistics
