"""The refined method: rounds of annealing from the PATHGROUPS result, on several chains.

All work is counted in sweeps and visits, never in seconds, and each chain has its own random
stream. So the seed fixes the result, on any machine and any number of threads.
"""

import math
from typing import NamedTuple

import numpy as np

from gensort.ancestors.annealing import Acceptance, sweep
from gensort.ancestors.crossover import crossed
from gensort.ancestors.graph import tree_length
from gensort.ancestors.markers import Markers
from gensort.ancestors.packing import Packing
from gensort.ancestors.shape import Shapes, enforce_shape
from gensort.ancestors.topology import Topology
from gensort.arrays.compiled import Floats, Ints
from gensort.arrays.parallel import Progress, map_in_order
from gensort.arrays.randomness import Stream, new_stream

_CHAINS = 4
_SAMPLES_A_CHAIN = 5
# At effort 1, for one chain: the first round's sweeps, and the most in any round. A round is cut
# short at so many visits, and the first is drawn out to so many on a small input.
_FIRST_SWEEPS, _MOST_SWEEPS = 16, 512
_FEWEST_VISITS, _MOST_VISITS = 100_000, 8_000_000
_MOST_FOCUS = 8
# The search ends once the chains are within this share of the length, and a round gains little.
_TOLERANCE = 0.001
_REMATCHINGS = 4

# Circles are free while it is hot, as stepping stones, and end up dearer than any move can repay.
_HOT, _COLD = 0.28, 0.18
_QUENCH = (Acceptance(0.14, 2.0), Acceptance(0.03, 3.5))
_STEPS = 12
_SWEEPS_A_STEP = 8
_NEVER = 1e6


class Search(NamedTuple):
    topology: Topology
    shapes: Shapes
    markers: Markers
    bound: int
    seed: int
    effort: float
    threads: int


class _Solution(NamedTuple):
    length: int
    mates: Ints


def refine(search: Search, mates: Ints, progress: Progress) -> tuple[Ints, Floats]:
    """The shortest solution found, never longer than `mates`, and the support of each mate."""
    if not search.markers.single_copy.all():
        mates = _settle_copies(search, mates)
    packing = Packing(search.topology, mates)
    packed, support = _search(search, _measured(search, packing.pack(mates)), progress)
    return packing.unpack(packed), packing.unpack_values(support)


def _measured(search: Search, mates: Ints) -> _Solution:
    return _Solution(tree_length(search.topology, mates), mates)


def _search(search: Search, start: _Solution, progress: Progress) -> tuple[Ints, Floats]:
    plan = _plan(search, start.mates)
    total = sum(plan) + plan[-1] // 2
    chains, spent = [start] * _CHAINS, 0
    for sweeps in plan:
        before = min(chain.length for chain in chains)
        if before <= search.bound:
            break
        chains = _round(search, chains, sweeps)
        spent += sweeps
        progress(spent, total)
        lengths = [chain.length for chain in chains]
        spread, gain = max(lengths) - min(lengths), before - min(lengths)
        if max(spread, gain / 2) <= _TOLERANCE * before / search.effort:
            break
    samples = _samples(search, chains, max(spent // 24, plan[0] // 2, 1))
    best = _merged(search, *chains, *samples)
    rivals = np.stack([sample.mates for sample in samples])
    mates = _most_supported(search, best, rivals)
    progress(total, total)
    support = np.zeros(mates.shape)
    for rival in rivals:
        support += rival == mates
    return mates, support / len(rivals)


def _plan(search: Search, mates: Ints) -> list[int]:
    """The sweeps of each round. They double, so that an input takes about what it needs."""
    conflicts = max(_conflicts(search, mates, _no_rivals(mates)), 1)
    most = search.effort * min(_MOST_SWEEPS, _MOST_VISITS / conflicts)
    first = search.effort * max(_FIRST_SWEEPS, min(_FEWEST_VISITS / conflicts, _MOST_SWEEPS / 2))
    doublings = max(int(math.log2(most / first)), 1)
    return [max(round(most / 2**k), 1) for k in range(doublings, -1, -1)]


def _no_rivals(mates: Ints) -> Ints:
    return np.empty((0, *mates.shape), dtype=np.int32)


def _conflicts(search: Search, mates: Ints, rivals: Ints) -> int:
    return sweep(search.topology, search.shapes, mates, rivals, _QUENCH[0], 0, new_stream())


def _annealed(search: Search, mates: Ints, rivals: Ints, sweeps: int, stream: Stream) -> _Solution:
    """Heat a copy of the ancestors, cool it, quench it and bring it into shape."""
    topology, shapes, mates = search.topology, search.shapes, mates.copy()
    steps = min(max(sweeps // _SWEEPS_A_STEP, 1), _STEPS)
    for cooled in (np.arange(steps) + 0.5) / steps:
        rule = Acceptance(_HOT + (_COLD - _HOT) * cooled, max(2 * cooled - 1, 0.0))
        sweep(topology, shapes, mates, rivals, rule, max(sweeps // steps, 1), stream)
    for rule in _QUENCH:
        sweep(topology, shapes, mates, rivals, rule, 6 + sweeps // 24, stream)
    for node in topology.ancestors:
        enforce_shape(topology, shapes, mates, node)
    return _measured(search, mates)


def _merged(search: Search, *solutions: _Solution) -> _Solution:
    """The shortest solution, with what is better in the others."""
    best, *others = sorted(solutions, key=lambda solution: solution.length)
    for other in others:
        mates = crossed(search.topology, search.shapes, best.mates, other.mates)
        if (length := tree_length(search.topology, mates)) <= best.length:
            best = _Solution(length, mates)
    return best


def _settle_copies(search: Search, mates: Ints) -> Ints:
    """Better ancestors tell the copies apart better, and the other way round."""
    stream = new_stream(search.seed, "copies")
    for _ in range(_REMATCHINGS):
        packing = Packing(search.topology, mates)
        old = _measured(search, packing.pack(mates))
        found = _annealed(search, old.mates, _no_rivals(old.mates), 2 * _FIRST_SWEEPS, stream)
        mates = packing.unpack(_merged(search, found, old).mates)
        search.markers.rematch(mates)
        if tree_length(search.topology, mates) >= old.length:
            break
    return mates


def _round(search: Search, chains: list[_Solution], sweeps: int) -> list[_Solution]:
    """Anneal each chain; then spend as much again on only what the chains disagree about."""

    def advanced(rivals: Ints, sweeps: int, stage: str) -> list[_Solution]:
        def advance(chain: int) -> _Solution:
            stream = new_stream(search.seed, stage, sweeps, chain)
            found = _annealed(search, chains[chain].mates, rivals, sweeps, stream)
            return _merged(search, found, chains[chain])

        return map_in_order(advance, range(_CHAINS), search.threads)

    nobody = _no_rivals(chains[0].mates)
    chains = advanced(nobody, sweeps, "everywhere")
    rivals = np.stack([chain.mates for chain in chains])
    disputed = _conflicts(search, chains[0].mates, rivals)
    if not disputed or len({chain.length for chain in chains}) == 1:
        return chains
    focus = min(_conflicts(search, chains[0].mates, nobody) / disputed, _MOST_FOCUS)
    return advanced(rivals, math.ceil(sweeps * focus), "disputed")


def _samples(search: Search, chains: list[_Solution], sweeps: int) -> list[_Solution]:
    """Near-optimal solutions: each chain is heated and quenched again and again."""

    def sample(chain: int) -> list[_Solution]:
        stream, found = new_stream(search.seed, "samples", chain), [chains[chain]]
        for _ in range(_SAMPLES_A_CHAIN):
            mates = found[-1].mates
            found.append(_annealed(search, mates, _no_rivals(mates), sweeps, stream))
        return found[1:]

    return [one for some in map_in_order(sample, range(_CHAINS), search.threads) for one in some]


def _most_supported(search: Search, best: _Solution, rivals: Ints) -> Ints:
    """Among solutions that are no longer, move toward what most of the samples have."""
    mates, stream = best.mates.copy(), new_stream(search.seed, "votes")
    # A move changes four extremities, and all their votes are worth less than any real saving.
    reward = 1 / (20 * len(rivals))
    for temperature in (0.03, 0.01, 0.0):
        rule = Acceptance(temperature, _NEVER, reward)
        sweep(search.topology, search.shapes, mates, rivals, rule, 32, stream)
    return mates if tree_length(search.topology, mates) <= best.length else best.mates
