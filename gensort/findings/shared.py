"""The events that mark a clade, and those that happened more than once."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from functools import reduce
from operator import and_
from typing import NamedTuple

from gensort.findings.events import Event, TreeEvents
from gensort.model.genome import Genes, Genome, family
from gensort.operations import TYPES, Effect

PARALLEL, MARKS_CLADE, INHERITED = "parallel", "marks_clade", "inherited"


class SharedEvent(NamedTuple):
    """One occurrence of event number `event`, which happened on this many `branches`.

    Of the `descendants` of its branch, `shown_by` still show it, and so do `also_outside` other
    genomes. Both are None where neither landmarks nor copy numbers can tell.
    """

    event: int
    finding: str
    type: str
    branches: int
    parent: str
    child: str
    step: int
    descendants: int
    shown_by: int | None
    also_outside: int | None
    genes: Genes


def shared_events(history: TreeEvents, leaves: Mapping[str, Genome]) -> Iterator[SharedEvent]:
    """Those on most branches first. One that a single genome owns is not shared."""
    alike: dict[Hashable, list[Event]] = defaultdict(list)
    for event in history:
        alike[identity(event)].append(event)
    traces = _Traces(history, leaves)
    groups = [(len({event.node for event in group}), group) for group in alike.values()]
    shared = [one for one in groups if one[0] > 1 or traces.clades[one[1][0].node].bit_count() > 1]
    for number, (branches, group) in enumerate(sorted(shared, key=lambda one: -one[0]), 1):
        for event in group:
            clade, showing = traces.clades[event.node], traces.showing(event)
            inside = outside = None
            if showing is not None:
                inside, outside = (showing & clade).bit_count(), (showing & ~clade).bit_count()
            finding = PARALLEL if branches > 1 else MARKS_CLADE if showing == clade else INHERITED
            yield SharedEvent(
                *(number, finding, event.type, branches, *history.place_of(event)),
                *(clade.bit_count(), inside, outside, event.genes),
            )


def identity(event: Event) -> Hashable:
    """What two events have in common if they are the same, or if one turns the other back."""
    if event.broken or event.made:
        return event.type, frozenset([event.broken, event.made])
    return event.type, frozenset(map(family, event.genes))


class _Traces:
    """Which living genomes show an event. A set of them is a number, with a bit for each."""

    def __init__(self, history: TreeEvents, leaves: Mapping[str, Genome]) -> None:
        tree, landmarks = history.tree, history.landmarks
        self.clades = [0] * len(tree.names)
        self._adjacent: dict[int, int] = defaultdict(int)
        self._copies = {}
        for rank, leaf in enumerate(tree.leaves):
            self.clades[leaf] = bit = 1 << rank
            self._copies[bit] = leaves[tree.names[leaf]].copies()
            end = history.scenarios[leaf - 1].target
            for adjacency in landmarks.all_adjacencies(end, landmarks.once_in(end)).tolist():
                self._adjacent[adjacency] |= bit
        for parent, child in reversed(tree.branches):
            self.clades[parent] |= self.clades[child]
        self._scenarios = history.scenarios
        self._start_copies: dict[int, Mapping[str, int]] = {}
        self._changed: dict[tuple[str, int, bool], int] = {}

    def showing(self, event: Event) -> int | None:
        if Effect.WHOLE in TYPES[event.type].effects and event.growth > 0:
            # Most of the new copies are soon lost, so copy numbers do not tell.
            return None
        if event.growth:
            sets = [self._with_change(event, name) for name in set(map(family, event.genes))]
        elif event.made:
            sets = [self._adjacent[one] for one in event.made]
        else:
            sets = [self.clades[0] & ~self._adjacent[one] for one in event.broken]
        return reduce(and_, sets) if sets else None

    def _with_change(self, event: Event, name: str) -> int:
        """The genomes with more copies than the branch started with, or for a loss with fewer."""
        if event.node not in self._start_copies:
            self._start_copies[event.node] = self._scenarios[event.node - 1].source.copies()
        before, is_gain = self._start_copies[event.node].get(name, 0), event.growth > 0
        if (key := (name, before, is_gain)) not in self._changed:
            self._changed[key] = sum(
                bit
                for bit, copies in self._copies.items()
                if (copies.get(name, 0) > before if is_gain else copies.get(name, 0) < before)
            )
        return self._changed[key]
