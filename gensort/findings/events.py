"""The scenarios of a tree's branches, as events that can be compared from branch to branch."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gensort.findings.landmarks import Landmarks, Numbers
from gensort.model.genome import Chromosome, Genes, Genome
from gensort.model.tree import Tree
from gensort.operations import TYPES, Effect, Operation, Segment
from gensort.scenario.result import Scenario

# An adjacency of landmarks, as `Landmarks` numbers it.
Adjacencies = frozenset[int]


class Event(NamedTuple):
    """Step number `step`, counted from 1, on the branch above `node`.

    `growth` is the number of genes that it adds, or takes away. Only a rearrangement, which has
    none, breaks and makes adjacencies. `circle` is the chromosome of an inversion in a circle,
    read from the inversion's first gene.
    """

    node: int
    step: int
    type: str
    genes: Genes
    growth: int
    broken: Adjacencies = frozenset()
    made: Adjacencies = frozenset()
    circle: Genes = ()


class Branch(NamedTuple):
    """The adjacencies of landmarks at the start of a branch, and those that it rearranges away."""

    adjacencies: Numbers
    broken: Numbers
    events: list[Event]


@dataclass(frozen=True)
class TreeEvents:
    """`scenarios` has one for each of `tree.branches`, so that of node k is number k - 1."""

    tree: Tree
    scenarios: Sequence[Scenario]

    @cached_property
    def landmarks(self) -> Landmarks:
        return Landmarks.of([self.scenarios[0].source, *(one.target for one in self.scenarios)])

    @cached_property
    def branches(self) -> list[Branch]:
        numbered = enumerate(self.scenarios, 1)
        return [_branch(node, scenario, self.landmarks) for node, scenario in numbered]

    def __iter__(self) -> Iterator[Event]:
        return (event for branch in self.branches for event in branch.events)

    def place_of(self, event: Event) -> tuple[str, str, int]:
        """The parent, the child and the step, by which the tables know an event."""
        names = self.tree.names
        return names[self.tree.parents[event.node]], names[event.node], event.step


def _branch(node: int, scenario: Scenario, landmarks: Landmarks) -> Branch:
    usable = landmarks.once_in(scenario.source) & landmarks.once_in(scenario.target)
    start = landmarks.all_adjacencies(scenario.source, usable)
    changes = _Changes(landmarks, usable)
    events = []
    steps = zip(scenario.steps, pairwise(scenario.genomes()), strict=True)
    for number, (step, (before, after)) in enumerate(steps, 1):
        if not step.weight:
            continue
        genes, circle = _genes(step, before)
        growth = after.gene_count - before.gene_count
        event = Event(node, number, step.type, genes, growth)
        if not growth and Effect.WHOLE not in TYPES[step.type].effects:
            broken, made = changes.between(before, after)
            event = event._replace(broken=broken, made=made, circle=circle)
        events.append(event)
    # What a scenario makes and breaks again, or breaks and mends, depends on its arbitrary order.
    gone = np.setdiff1d(start, landmarks.all_adjacencies(scenario.target, usable), True)
    cut = np.array([one for event in events for one in event.broken], np.int64)
    return Branch(start, gone[np.isin(gone, cut)], events)


def _genes(step: Operation, genome: Genome) -> tuple[Genes, Genes]:
    """To invert one arc of a circle is to invert the other, so the shorter stands for both."""
    index, start, length = step.segment
    is_inversion = TYPES[step.type].effects == Effect.INVERTS and step.site is None
    if not (is_inversion and genome.chromosomes[index].circular):
        return step.affected(genome), ()
    size = len(genome.chromosomes[index])
    if size - length < length < size:
        start, length = (start + length) % size, size - length
    circle = Segment(index, start, size).genes(genome)
    return circle[:length], circle


class _Changes:
    """Compares the chromosomes that a step replaced, so that it serves for any type of step."""

    def __init__(self, landmarks: Landmarks, usable: NDArray[np.bool_]) -> None:
        self._landmarks, self._usable = landmarks, usable
        self._last_made: dict[int, tuple[Chromosome, Numbers]] = {}

    def between(self, before: Genome, after: Genome) -> tuple[Adjacencies, Adjacencies]:
        # A step hands on, as the same objects, the chromosomes that it leaves alone.
        balance = Counter(map(id, after.chromosomes))
        balance.subtract(map(id, before.chromosomes))
        old = [self._of(one) for one in before.chromosomes if balance[id(one)] < 0]
        made = [(one, self._of(one)) for one in after.chromosomes if balance[id(one)] > 0]
        self._last_made = {id(one): (one, found) for one, found in made}
        new = [found for _, found in made]
        distinct, which = np.unique(np.concatenate([*old, *new]), return_inverse=True)
        count = sum(map(len, old))
        surplus = np.bincount(which[count:], minlength=len(distinct))
        surplus -= np.bincount(which[:count], minlength=len(distinct))
        return frozenset(distinct[surplus < 0].tolist()), frozenset(distinct[surplus > 0].tolist())

    def _of(self, chromosome: Chromosome) -> Numbers:
        if known := self._last_made.get(id(chromosome)):
            return known[1]
        return self._landmarks.adjacencies(chromosome.genes, chromosome.circular, self._usable)
