"""Fit the coefficients by which the refined search ranks its moves.

    python -m benchmarks.fit_policy [GENERATIONS]

An evolution strategy starts from gensort/scenario/search/coefficients.py, and prints the numbers to
put there. It lowers the weight of one pass, and less urgently its miscounted operations, on pairs
from gensort's own simulator. Their seeds are ones that no benchmark uses.
"""

import sys
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Floats, Longs
from gensort.arrays.numbering import NumberedPair
from gensort.arrays.randomness import new_stream
from gensort.estimates.result import Estimate
from gensort.scenario.pair.kinds import CODES, INSERTION, WEIGHT_OF
from gensort.scenario.pair.problem import pose
from gensort.scenario.pair.state import State, new_state
from gensort.scenario.search.coefficients import Coefficients
from gensort.scenario.search.refined import Goal, first_policy
from gensort.scenario.search.rollout import roll_out
from gensort.simulate.histories import evolve
from gensort.simulate.model import root_genome

_FIRST_SEED = 1_000_000
_MISCOUNT = 0.12  # what a miscounted operation costs, in steps of weight
_DIRECTIONS, _SPREAD, _RATE = 10, 0.3, 0.1
_LEAST_SCALE = 0.3  # smaller coefficients are still shaken as much as one of this size


class Setting(NamedTuple):
    mix: str
    genes: int
    chromosomes: int
    operations: int
    pairs: int  # new ones for each generation
    doubled: bool = False  # whether every other source has two copies of each chromosome


SETTINGS = (
    Setting("organelle", 37, 1, 14, 50),
    Setting("all", 100, 4, 25, 20, doubled=True),
    Setting("segmental", 330, 4, 60, 4, doubled=True),
    Setting("segmental", 1000, 10, 100, 4),
    Setting("balanced", 300, 8, 40, 4),
)


class Case(NamedTuple):
    state: State
    goal: Goal
    truth: Longs
    share: float  # of the loss, for each step of weight


def cases_of(generation: int) -> Iterator[Case]:
    """Half of the passes aim at the true counts, and half have no aim."""
    for mix, genes, chromosomes, operations, pairs, doubled in SETTINGS:
        for number in range(pairs):
            seed, ploidy = _FIRST_SEED + generation * 100 + number, 1 + (doubled and number % 2)
            source = root_genome(genes, chromosomes, ploidy=ploidy, circular=chromosomes == 1)
            history = evolve(source, operations, mix, seed=seed)
            problem = pose(NumberedPair.of(history.source, history.target))
            problem.blocks["length"] = 1
            state = new_state(problem.blocks, problem.genome, False, (1 << len(CODES)) - 1)
            truth = np.array([history.counts.get(kind, 0) for kind in CODES])
            truth[INSERTION] = 0  # The search does not see gained genes.
            aim = {k: Estimate(*[truth[CODES[k]]] * 3) for k in CODES if number // 2 % 2}
            yield Case(state, Goal(0, 2 * operations, aim, 0), truth, 1 / (operations * pairs))


def loss(values: Floats, cases: list[Case]) -> float:
    coefficients, total = Coefficients(*values.tolist()), 0.0
    for number, (state, goal, truth, share) in enumerate(cases):
        policy = first_policy(goal, len(state.genome.circular), coefficients)
        log, arrived, _ = roll_out(state, policy, goal.limit, new_stream(number))
        counts = np.bincount(log.moves["kind"][: log.length], minlength=len(CODES))
        weight = counts @ WEIGHT_OF if arrived else goal.limit
        total += share * (weight + _MISCOUNT * abs(counts - truth).sum())
    return total / len(SETTINGS)


def fit(generations: int) -> Coefficients:
    """Try opposite changes on the same pairs, and step toward the better of each two."""
    rng, values, path = np.random.default_rng(_FIRST_SEED), np.array(Coefficients()), []
    for generation in range(generations):
        cases = list(cases_of(generation))
        scale = np.maximum(abs(values), _LEAST_SCALE)
        changes = scale * rng.normal(size=(_DIRECTIONS, len(values)))
        sides = [[loss(values + s * _SPREAD * c, cases) for s in (-1, 1)] for c in changes]
        gains = -np.diff(sides).ravel()
        values = values + _RATE * gains @ changes / (_DIRECTIONS * np.sqrt((gains**2).mean()))
        path.append(values)
    # The last steps are mostly noise, which their mean cancels.
    return Coefficients(*np.mean(path[-(generations // 4 + 1) :], axis=0).round(2).tolist())


if __name__ == "__main__":
    fitted = fit(int(sys.argv[1]) if len(sys.argv) > 1 else 100)
    for name, value in fitted._asdict().items():
        print(f"    {name}: float = {value}")
    unseen = [case for generation in range(-10, 0) for case in cases_of(generation)]
    before, after = (loss(np.array(numbers), unseen) / 10 for numbers in (Coefficients(), fitted))
    print(f"Loss on pairs not fitted to: {before:.4f} before, {after:.4f} after.")
