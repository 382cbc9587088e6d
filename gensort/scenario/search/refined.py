"""The refined search: pass after pass, each a variation on the best so far.

A variation keeps the opening of that pass and prefers most of its later moves. It takes over
if it is lighter, or as light with counts at least as near to the ones aimed at.
"""

import random
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from gensort.arrays.numbering import Numbered
from gensort.arrays.parallel import Progress, map_in_order
from gensort.arrays.randomness import Stream, new_stream
from gensort.scenario.pair.kinds import CODES, TRANSLOCATION, WEIGHT_OF
from gensort.scenario.pair.log import Log, new_log
from gensort.scenario.pair.state import new_state
from gensort.scenario.pair.tokens import Records
from gensort.scenario.search.policy import Policy
from gensort.scenario.search.rollout import roll_out

# Work is counted in tokens visited, never in seconds, so that a seed fixes the result.
_WORK = 12_000_000
# The search ends after this many passes without progress: a few, and some for each unit of weight.
_PATIENCE, _PATIENCE_PER_WEIGHT, _LONG = 12, 1.5, 80
# Large problems run this many passes side by side, whatever the number of threads. In a huge
# one, a single pass may use up the work.
_LARGE, _HUGE, _SIDE_BY_SIDE = 400, 6000, 2
_NOISES = (0.03, 0.1, 0.3, 1.0)
_FORGETTING = (0.05, 0.3, 1.0)


class Goal(NamedTuple):
    """No scenario is lighter than `bound`, and one of weight `limit` will do.

    `counts` are aimed at, and are met once the differences add up to `tolerance` at most.
    """

    bound: int
    limit: int
    counts: Mapping[str, float]
    tolerance: float


class Effort(NamedTuple):
    seed: int
    scale: float
    threads: int
    progress: Progress


class _Search:
    """The best solution so far, and how to vary it."""

    def __init__(self, goal: Goal, seed: int) -> None:
        self.goal, self.rng = goal, random.Random(seed)
        self.aim = np.array([goal.counts.get(kind, 0.0) for kind in CODES])
        self.is_aimed = np.array([kind in goal.counts for kind in CODES])
        quotas = self.aim.astype(np.int64)
        # With no estimate, one transposition is a simpler story than two reversals.
        quotas[~self.is_aimed & (WEIGHT_OF > 1)] = goal.limit
        # One translocation makes others necessary, so fewer than are wanted need encouraging.
        quotas[TRANSLOCATION] //= 2
        self.best, self.quotas, self.excess = new_log(), quotas, -self.aim
        self.score = (goal.limit, np.inf)

    def is_done(self, idle: int, effort: float) -> bool:
        """Whether to stop, after so many passes without progress."""
        weight, miss = self.score
        patience = _PATIENCE + _PATIENCE_PER_WEIGHT * weight
        if weight <= self.goal.bound and self.best.length:
            if miss <= self.goal.tolerance:
                return True
            # Only the counts can still improve, and a short scenario has few ways to do that.
            patience *= min(weight / _LONG, 1)
        return idle > effort * patience

    def variation(self, is_first: bool) -> tuple[Policy, int, Stream]:
        """The arguments of a new pass."""
        rng, best, quotas = self.rng, self.best, self.quotas
        kept = int(max(rng.uniform(-0.3, 1), 0) * best.length)
        forgetting, later = rng.choice(_FORGETTING), best.moves["code"][kept : best.length].tolist()
        preferred = np.array(sorted(code for code in later if rng.random() > forgetting), np.int64)
        if best.length and rng.random() < 0.7:
            steer = self.is_aimed * self.excess * rng.uniform(0, 1.5)
            quotas = np.maximum(quotas - np.rint(steer).astype(np.int64), 0)
        elif not is_first and rng.random() < 0.5:
            quotas = np.array([rng.choice((0, quota)) for quota in quotas.tolist()])
        noise = _NOISES[0] if is_first else rng.choice(_NOISES)
        policy = Policy(best._replace(length=kept), preferred, quotas, noise)
        return policy, self.score[0], new_stream(rng.getrandbits(64))

    def consider(self, log: Log, policy: Policy) -> bool:
        """Take a pass that arrived if it is no worse; say whether it is better."""
        counts = np.bincount(log.moves["kind"][: log.length], minlength=len(CODES))
        score = (int(counts @ WEIGHT_OF), float(abs(counts - self.aim) @ self.is_aimed))
        is_better = score < self.score
        if score <= self.score:
            self.best, self.score = log, score
            self.quotas, self.excess = policy.quotas, counts - self.aim
        return is_better


def refine(source: Records, target: Numbered, allowed: int, goal: Goal, how: Effort) -> Log | None:
    """The log of the best pass, or None if none is within the goal's limit."""
    seed, effort, threads, progress = how
    blocks = source.copy()
    blocks["length"] = 1  # To remove or restore a block costs the same however long it is.
    width = _SIDE_BY_SIDE if _LARGE < len(target.genes) + len(blocks) < _HUGE else 1
    states = [new_state(blocks, target, False, allowed) for _ in range(width)]
    search = _Search(goal, seed)
    budget, spent, idle = round(effort * _WORK), 0, 0
    while not spent or not (spent >= budget or search.is_done(idle, effort)):
        progress(spent, budget)
        tasks = [(state, *search.variation(spent + k == 0)) for k, state in enumerate(states)]
        passes = map_in_order(lambda task: roll_out(*task), tasks, threads)
        for task, (log, arrived, work) in zip(tasks, passes, strict=True):
            idle = 0 if arrived and search.consider(log, task[1]) else idle + 1
            spent += work + 1
    return search.best if search.best.length else None
