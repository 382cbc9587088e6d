"""The refined search: pass after pass, each a variation on the best so far.

A variation keeps the opening of that pass, prefers most of its later moves, and ranks moves by
shaken coefficients. It takes over if it is lighter, or as light with counts at least as near to the
ones aimed at.
"""

import math
import random
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Floats
from gensort.arrays.numbering import Numbered
from gensort.arrays.parallel import Progress, map_in_order
from gensort.arrays.randomness import new_stream
from gensort.estimates.result import Estimate
from gensort.scenario.moves.candidates import ESCAPE
from gensort.scenario.pair.kinds import CODES, TRANSLOCATION, WEIGHT_OF
from gensort.scenario.pair.log import Log, new_log
from gensort.scenario.pair.state import new_state
from gensort.scenario.pair.tokens import Records
from gensort.scenario.search.coefficients import Coefficients
from gensort.scenario.search.policy import Policy
from gensort.scenario.search.rollout import roll_out

# Work is counted in tokens visited, never in seconds, so that a seed fixes the result.
_WORK, _WORK_FOR_COUNTS = 12_000_000, 3_000_000
# How many passes may fail to be lighter: a few, some for each step above the bound, and more for
# each escape, which is a guess. And how many may fail on the counts, for each step of weight.
_PATIENCE, _PATIENCE_PER_EXCESS, _PATIENCE_PER_ESCAPE, _PATIENCE_FOR_COUNTS = 6, 3, 20, 0.35
# Where a long scenario meets the bound, so do most passes, and more of them improve the counts.
_AT_THE_BOUND = 5
# Large problems run this many passes side by side, whatever the number of threads. In a huge
# one, a single pass may use up the work.
_LARGE, _HUGE, _SIDE_BY_SIDE = 400, 6000, 2
_FIRST_NOISE, _NOISES = 0.03, (0.1, 0.3)
# A coefficient is shaken by up to this many times its size, or the least size if that is more.
_SHAKES, _LEAST_SIZE, _SHORT = (0.5, 1.3, 1.7), 0.3, 25
_FORGETTING = (0.05, 0.3, 1.0)
# The mean error of an estimate, as a share of the width of its 90% interval.
_DOUBT = 0.25


class Goal(NamedTuple):
    """No scenario is lighter than `bound`, and one of weight `limit` will do.

    `counts` are aimed at, and are met once the miss is `tolerance` at most.
    """

    bound: int
    limit: int
    counts: Mapping[str, Estimate]
    tolerance: float


class Effort(NamedTuple):
    seed: int
    scale: float
    threads: int
    progress: Progress


def _ranking(coefficients: Coefficients) -> tuple[Coefficients, Floats]:
    return coefficients, np.array([getattr(coefficients, kind, 0.0) for kind in CODES])


def first_policy(goal: Goal, chromosomes: int, coefficients: Coefficients) -> Policy:
    """The policy of the first pass, which the others vary."""
    # With no estimate, one transposition is a simpler story than two reversals.
    quotas = np.where(WEIGHT_OF > 1, goal.limit, 0)
    for kind, count in goal.counts.items():
        quotas[CODES[kind]] = count.estimate
    # One translocation makes others necessary, so fewer than are wanted need encouraging.
    quotas[TRANSLOCATION] = max(quotas[TRANSLOCATION] - chromosomes, 0) // 2
    return Policy(new_log(), np.zeros(0, np.int64), quotas, _FIRST_NOISE, *_ranking(coefficients))


class _Search:
    """The best solution so far, and how to vary it."""

    def __init__(self, goal: Goal, seed: int, first: Policy) -> None:
        self.goal, self.rng = goal, random.Random(seed)
        self.aim, low, high = np.array([goal.counts.get(kind, (0, 0, 0)) for kind in CODES]).T
        self.doubt = _DOUBT * (high - low)
        self.is_aimed = np.array([float(kind in goal.counts) for kind in CODES])
        self.first, self.quotas, self.best = first, first.quotas, first.opening
        self.weight, self.miss, self.excess = goal.limit, math.inf, -self.aim
        self.sizes = [(value, max(abs(value), _LEAST_SIZE)) for value in first.coefficients]
        # The passes so far, and the last ones that were lighter, and better in either way.
        self.passes = self.lighter_at = self.better_at = 0
        self.escapes = 0

    def may_get_lighter(self, effort: float) -> bool:
        excess = self.weight - self.goal.bound if self.best.length else self.weight
        patience = _PATIENCE + _PATIENCE_PER_EXCESS * excess + _PATIENCE_PER_ESCAPE * self.escapes
        return excess > 0 and self.passes - self.lighter_at < effort * patience

    def is_done(self, work: int, effort: float) -> bool:
        if self.may_get_lighter(effort):
            return work >= effort * _WORK
        effort *= _AT_THE_BOUND if self.weight == self.goal.bound > _SHORT else 1
        if self.miss <= self.goal.tolerance or work >= effort * _WORK_FOR_COUNTS:
            return True
        return self.passes - self.better_at > effort * _PATIENCE_FOR_COUNTS * self.weight

    def variation(self, effort: float) -> Policy:
        rng, best, quotas = self.rng, self.best, self.quotas
        kept, chance = int(max(rng.uniform(-0.3, 1), 0) * best.length), rng.random
        forgetting, later = rng.choice(_FORGETTING), best.moves["code"][kept : best.length].tolist()
        preferred = sorted([code for code in later if chance() > forgetting])
        if best.length and rng.random() < 0.7:
            steer = np.rint(self.excess * rng.uniform(0, 1.5))
            quotas = np.maximum(quotas - steer.astype(np.int64), 0)
        elif rng.random() < 0.5:
            quotas = np.array([rng.choice((0, quota)) for quota in quotas.tolist()])
        # Other coefficients find lighter ways, but seldom better counts. A long pass bears less.
        shake = rng.choice(_SHAKES) * min(math.sqrt(_SHORT / self.weight), 1)
        shake *= self.may_get_lighter(effort)
        shaken = Coefficients._make(
            [value + size * shake * (2 * chance() - 1) for value, size in self.sizes]
        )
        opening = Log(best.moves, best.restored, kept, best.restored_length)
        noise = rng.choice(_NOISES)
        return Policy(opening, np.array(preferred, np.int64), quotas, noise, *_ranking(shaken))

    def consider(self, log: Log, arrived: bool, policy: Policy) -> None:
        """Take a pass if it is no worse."""
        self.passes += 1
        if not arrived:
            return
        counts = np.bincount(log.moves["kind"][: log.length], minlength=len(CODES))
        if (weight := int(counts.dot(WEIGHT_OF))) > self.weight:
            return
        # By about this much the counts would be further from the truth than the estimates are.
        excess = counts - self.aim
        miss = float((np.hypot(excess, self.doubt) - self.doubt).dot(self.is_aimed))
        if weight < self.weight or not self.best.length:
            self.lighter_at = self.passes
            self.escapes = int((log.moves["found_by"][: log.length] == ESCAPE).sum())
        if (weight, miss) < (self.weight, self.miss):
            self.better_at = self.passes
        if (weight, miss) <= (self.weight, self.miss):
            self.best, self.weight, self.miss = log, weight, miss
            self.quotas, self.excess = policy.quotas, excess * self.is_aimed


def refine(source: Records, target: Numbered, allowed: int, goal: Goal, how: Effort) -> Log | None:
    """The log of the best pass, or None if none is within the goal's limit."""
    seed, effort, threads, progress = how
    blocks = source.copy()
    blocks["length"] = 1  # To remove or restore a block costs the same however long it is.
    width = _SIDE_BY_SIDE if _LARGE < len(target.genes) + len(blocks) < _HUGE else 1
    states = [new_state(blocks, target, False, allowed) for _ in range(width)]
    search = _Search(goal, seed, first_policy(goal, len(target.circular), Coefficients()))
    streams, spent = [new_stream(seed, k) for k in range(width)], 0
    while not spent or not search.is_done(spent, effort):
        progress(spent, round(effort * _WORK))
        policies = [search.variation(effort) if spent + k else search.first for k in range(width)]
        tasks = zip(states, policies, [search.weight] * width, streams, strict=True)
        passes = map_in_order(lambda task: roll_out(*task), tasks, threads)
        for policy, (log, arrived, work) in zip(policies, passes, strict=True):
            search.consider(log, arrived, policy)
            spent += work + 1
    return search.best if search.best.length else None
