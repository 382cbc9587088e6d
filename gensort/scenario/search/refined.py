"""The refined search: pass after pass, each a variation on the best so far.

A variation keeps the opening of that pass and the habit of most of its later moves. It takes over
if it is lighter, or as light with counts at least as near to the ones aimed at.
"""

import random
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Longs
from gensort.arrays.parallel import Progress, map_in_order
from gensort.arrays.randomness import new_stream
from gensort.operations import WEIGHTS
from gensort.scenario.pair.state import State, new_state
from gensort.scenario.pair.tokens import KIND_WEIGHTS, Layout, Records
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
_EMPTY = np.zeros(0, np.int64)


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


class _Solution(NamedTuple):
    log: Longs
    starts: Longs  # where each move begins in the log, and where the last one ends
    kinds: Longs
    codes: Longs
    quotas: Longs

    @property
    def counts(self) -> Longs:
        return np.bincount(self.kinds, minlength=len(WEIGHTS))


class _Variation(NamedTuple):
    kept: int  # moves
    policy: Policy
    seed: int


class _Search:
    """The best solution so far, and how to vary it."""

    def __init__(self, goal: Goal, seed: int) -> None:
        self.goal, self.rng = goal, random.Random(seed)
        self.aim = np.array([goal.counts.get(kind, 0.0) for kind in WEIGHTS])
        self.is_aimed = np.array([kind in goal.counts for kind in WEIGHTS])
        quotas = self.aim.astype(np.int64)
        # With no estimate, one transposition is a simpler story than two reversals.
        quotas[~self.is_aimed & (KIND_WEIGHTS > 1)] = goal.limit
        # One translocation makes others necessary, so fewer than are wanted need encouraging.
        quotas[list(WEIGHTS).index("translocation")] //= 2
        self.best = _Solution(_EMPTY, np.zeros(1, np.int64), _EMPTY, _EMPTY, quotas)
        self.score = (goal.limit, np.inf)

    @property
    def has_solution(self) -> bool:
        return len(self.best.kinds) > 0

    def is_done(self, idle: int, effort: float) -> bool:
        """Whether to stop, after so many passes without progress."""
        weight, miss = self.score
        patience = _PATIENCE + _PATIENCE_PER_WEIGHT * weight
        if weight <= self.goal.bound and self.has_solution:
            if miss <= self.goal.tolerance:
                return True
            # Only the counts can still improve, and a short scenario has few ways to do that.
            patience *= min(weight / _LONG, 1)
        return idle > effort * patience

    def variation(self, is_first: bool) -> _Variation:
        rng, best = self.rng, self.best
        kept = int(max(rng.uniform(-0.3, 1), 0) * len(best.kinds))
        forgetting = rng.choice(_FORGETTING)
        habits = np.array(
            [code for code in best.codes[kept:].tolist() if rng.random() > forgetting]
        )
        quotas = best.quotas
        if self.has_solution and rng.random() < 0.7:
            steer = self.is_aimed * (self.aim - best.counts) * rng.uniform(0, 1.5)
            quotas = np.maximum(quotas + np.rint(steer).astype(np.int64), 0)
        elif not is_first and rng.random() < 0.5:
            quotas = np.array([rng.choice((0, quota)) for quota in quotas.tolist()])
        noise = _NOISES[0] if is_first else rng.choice(_NOISES)
        policy = Policy(
            best.log[: best.starts[kept]], np.sort(habits).astype(np.int64), quotas, noise
        )
        return _Variation(kept, policy, rng.getrandbits(64))

    def run(self, state: State, variation: _Variation) -> tuple[_Solution | None, int]:
        """One pass, if it arrives, and the work that it took."""
        kept, policy, seed = variation
        found, best = roll_out(state, policy, self.score[0], new_stream(seed)), self.best
        if not found.arrived:
            return None, found.work
        log, lengths, kinds, codes = (np.array(values, np.int64) for values in found[:4])
        solution = _Solution(
            np.concatenate([policy.opening, log]),
            np.concatenate([best.starts[: kept + 1], len(policy.opening) + lengths]),
            np.concatenate([best.kinds[:kept], kinds]),
            np.concatenate([best.codes[:kept], codes]),
            policy.quotas,
        )
        return solution, found.work

    def consider(self, solution: _Solution | None) -> bool:
        """Take a solution if it is no worse; say whether it is better."""
        if solution is None:
            return False
        counts = solution.counts
        score = (int(counts @ KIND_WEIGHTS), float(abs(counts - self.aim) @ self.is_aimed))
        is_better = score < self.score
        if score <= self.score:
            self.best, self.score = solution, score
        return is_better


def refine(
    source: Records, target: Layout, allowed: int, goal: Goal, how: Effort
) -> list[int] | None:
    """The log of the best pass, or None if none is within the goal's limit."""
    seed, effort, threads, progress = how
    blocks = source.copy()
    blocks["length"] = 1  # To remove or restore a block costs the same however long it is.
    size = len(target.tokens) + len(blocks)
    width = _SIDE_BY_SIDE if _LARGE < size < _HUGE else 1
    states = [new_state(blocks, target, False, allowed) for _ in range(width)]
    search = _Search(goal, seed)
    budget, spent, idle = round(effort * _WORK), 0, 0
    while not spent or not (spent >= budget or search.is_done(idle, effort)):
        progress(spent, budget)
        tasks = [(state, search.variation(spent + k == 0)) for k, state in enumerate(states)]
        for solution, work in map_in_order(lambda task: search.run(*task), tasks, threads):
            idle = 0 if search.consider(solution) else idle + 1
            spent += work + 1
    return search.best.log.tolist() if search.has_solution else None
