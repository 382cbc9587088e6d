"""The adjacencies that rearrangements broke, and whether some broke more often than by chance."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gensort.findings.coordinates import Coordinates
from gensort.findings.events import TreeEvents
from gensort.findings.landmarks import NO_LANDMARK, Numbers, ends

Floats = NDArray[np.float64]
FALSE_DISCOVERY_RATE = 0.05
_NEWTON_STEPS = 20


class Breakpoint(NamedTuple):
    """`expected` and `p_value` are those of random breakage, given that it broke at all."""

    left: str
    right: str
    branches: int
    expected: float
    p_value: float
    q_value: float
    hotspot: bool
    children: tuple[str, ...]
    adjacency: int


def breakpoints(history: TreeEvents, leaves: Mapping[str, Coordinates]) -> list[Breakpoint]:
    """The most reused first. Each is judged by the random breakage that best explains it."""
    every = np.concatenate([branch.broken for branch in history.branches])
    broken, counts = np.unique(every, return_counts=True)
    if not len(broken):
        return []
    at_risk = _at_risk(history, broken)
    expected, p_values = np.ones(len(broken)), np.zeros(len(broken))
    for widths in _widths(leaves, history.landmarks.extremities):
        rates = np.array(
            [_rate(_of(widths, b.adjacencies), len(b.broken)) for b in history.branches]
        )
        chances = -np.expm1(-np.outer(rates, _of(widths, broken))) * at_risk
        at_all = chance_of_at_least(np.ones_like(counts), chances)
        expected = np.maximum(expected, chances.sum(axis=0) / at_all)
        p_values = np.maximum(p_values, chance_of_at_least(counts, chances) / at_all)
    q_values = _benjamini_hochberg(p_values)
    children: dict[int, list[str]] = {one: [] for one in broken.tolist()}
    for name, branch in zip(history.tree.names[1:], history.branches, strict=True):
        for one in branch.broken.tolist():
            children[one].append(name)
    found = []
    for k, (one, names) in enumerate(children.items()):
        left, right = history.landmarks.genes(one)
        test = float(expected[k]), float(p_values[k]), float(q_values[k])
        is_hotspot = test[-1] <= FALSE_DISCOVERY_RATE
        found.append(Breakpoint(left, right, len(names), *test, is_hotspot, tuple(names), one))
    return sorted(found, key=lambda one: (-one.branches, one.left, one.right))


def _at_risk(history: TreeEvents, adjacencies: Numbers) -> NDArray[np.bool_]:
    """For each branch, the adjacencies that it or a branch above it started with.

    Were a broken adjacency excused from the branches below, its own breaks would lower the number
    that is expected of it.
    """
    found = np.zeros((len(history.tree.names), len(adjacencies)), bool)
    for (parent, child), branch in zip(history.tree.branches, history.branches, strict=True):
        found[child] = found[parent] | np.isin(adjacencies, branch.adjacencies, assume_unique=True)
    return found[1:]


def _widths(leaves: Mapping[str, Coordinates], extremities: int) -> Iterator[Floats]:
    """How large a target each extremity's side is: all alike, by gaps between genes, by bases."""
    yield np.ones(extremities)
    gaps = [leaf.gaps for leaf in leaves.values()]
    placed = [leaf.gaps for leaf in leaves.values() if leaf.places]
    for sizes, known in (
        ([one.genes for one in gaps], gaps),
        ([one.bases for one in placed], placed),
    ):
        seen = np.sum([one.mates != NO_LANDMARK for one in known], axis=0)
        if seen.any():
            total = np.sum(sizes, axis=0)
            yield np.where(seen, total / np.maximum(seen, 1), total.sum() / seen.sum())


def _of(widths: Floats, adjacencies: Numbers) -> Floats:
    low, high = ends(adjacencies)
    return (widths[low] + widths[high]) / 2


def _rate(widths: Floats, broken: int) -> float:
    """The breaks for each unit of width at which this many adjacencies are expected to break."""
    rate = 0.0
    wanted = min(broken, len(widths) - 0.5)
    for _ in range(_NEWTON_STEPS * bool(broken)):
        whole = np.exp(-rate * widths)
        missing = wanted - (len(widths) - whole.sum())
        if missing < 1e-6 * wanted:
            break
        rate += missing / (widths * whole).sum()
    return rate


def chance_of_at_least(counts: Numbers, chances: Floats) -> Floats:
    """For each column of independent chances, that of at least its count of them coming true."""
    found = np.empty(len(counts))
    chances = chances[chances.any(axis=1)]
    for count in np.unique(counts):
        columns = counts == count
        exactly = np.zeros((count + 1, columns.sum()))
        exactly[0] = 1
        for chance in chances[:, columns]:
            # The last row gathers all that reach it, so no small tail is lost in a subtraction.
            moved = exactly[:-1] * chance
            exactly[:-1] -= moved
            exactly[1:] += moved
        found[columns] = exactly[-1]
    return found


def _benjamini_hochberg(p_values: Floats) -> Floats:
    order = np.argsort(-p_values, kind="stable")
    ranks = np.arange(len(p_values), 0, -1)
    found = np.empty(len(p_values))
    found[order] = np.minimum.accumulate(p_values[order] * len(p_values) / ranks)
    return found
