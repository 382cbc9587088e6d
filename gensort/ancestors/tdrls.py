"""Ancestors of small chromosomes, chosen anew with a TDRL or a transposition as one event.

The shortest tree by DCJ spreads the many cuts of one TDRL over several branches. Here each ancestor
is offered the orders one event away, and the cheapest choice for all of them together is taken,
until none is cheaper. A TDRL costs less one way than back, so the root is chosen like any other.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial

import numpy as np

from gensort.ancestors.reading import natural_ranks
from gensort.ancestors.result import Reconstruction
from gensort.arrays.numbering import Numbering
from gensort.measures.matrix import distance_matrix
from gensort.model.genome import Chromosome, Genome, family, flip, reflect
from gensort.model.tree import Tree
from gensort.scenario.compound import SEARCHES
from gensort.scenario.compound.rings import Graph, breakpoints, plan
from gensort.scenario.compound.shared_order import SharedOrder

_MOST_ROUNDS, _OFFERS, _MOST_TRIES = 8, 5, 24


def with_tdrls(found: Reconstruction) -> Reconstruction:
    """Each ancestor keeps its genes. Only those among small single chromosomes can change."""
    tree, genomes = found.tree, found.leaves | found.ancestors
    suits = SEARCHES["tdrl"].suits
    given = {
        node: genomes[name].chromosomes[0].canonical()
        for node, name in enumerate(tree.names)
        if suits(genomes[name])
    }
    if not given:
        return found
    search = _Search(tree, given, Numbering.of(genomes.values()), not found.inferred_tree)
    for _ in range(_MOST_ROUNDS):
        if not search.improve():
            break
    is_root_placed = search.settle_root()
    changed = {
        tree.names[node]: Genome(tree.names[node], (_as_read(order),))
        for node, order in search.orders.items()
        if order != given[node]
    }
    genomes |= changed
    measured = _with_lengths(tree, genomes, set(changed))
    notice = (
        f"A TDRL runs only one way in time, and that overrules the choice of {tree.names[0]}'s "
        "genome: each TDRL below it is on the branch on which it can have happened."
    )
    return replace(
        found,
        tree=measured,
        ancestors=found.ancestors | changed,
        support=found.support | {name: _support(found, genomes, name) for name in changed},
        length=int(sum(length or 0 for length in measured.lengths)),
        notices=found.notices + (notice,) * is_root_placed,
    )


class _Search:
    def __init__(
        self, tree: Tree, orders: dict[int, Chromosome], numbering: Numbering, is_directed: bool
    ) -> None:
        self._tree, self.orders, self._is_directed = tree, dict(orders), is_directed
        self._shared = partial(SharedOrder, numbering=numbering)
        self._cost, self._towards = cache(self._new_cost), cache(self._new_orders_towards)
        self._free = [
            node
            for node, order in orders.items()
            if tree.children[node]
            and not order.contig
            and all(other in orders for other in self._neighbours(node))
        ]

    def _neighbours(self, node: int) -> tuple[int, ...]:
        return (self._tree.parents[node],) * (node > 0) + self._tree.children[node]

    def _new_cost(self, parent: Chromosome, child: Chromosome) -> int:
        if parent == child:
            return 0
        order = self._shared(parent, child)
        cost = plan(order.ring, order.goal, _MOST_TRIES).cost
        return (
            cost if self._is_directed else min(cost, plan(order.goal, order.ring, _MOST_TRIES)[0])
        )

    def _cost_at(self, node: int, order: Chromosome) -> int:
        above = self._cost(self.orders[self._tree.parents[node]], order) if node else 0
        return above + sum(self._cost(order, self.orders[k]) for k in self._tree.children[node])

    def _new_orders_towards(self, ours: Chromosome, theirs: Chromosome) -> list[Chromosome]:
        """Our genes in their order, and then in each order that is one event from either."""
        order = self._shared(ours, theirs)
        rings = [order.goal]
        # With most adjacencies broken, no single event can be made out.
        is_legible = 2 * breakpoints(order.ring, order.goal) <= len(order.ring) + 8
        for ring, goal in ((order.ring, order.goal), (order.goal, order.ring)):
            graph = Graph.between(ring, goal)
            walks = [
                *graph.cycles,
                *graph.tdrl_walks(),
                *(graph.short_walks() if is_legible else ()),
            ]
            rings += filter(None, map(graph.rejoined, walks))
        return [order.written(ring).canonical() for ring in dict.fromkeys(rings)]

    def _offers(self, node: int) -> Iterator[Chromosome]:
        """The neighbours' orders, and the best of those between the node and them."""
        ours, between = self.orders[node], set()
        for other in self._neighbours(node):
            theirs, *nearby = self._towards(ours, self.orders[other])
            yield theirs
            between.update(nearby)
        between.discard(ours)
        yield from sorted(between, key=lambda order: (self._cost_at(node, order), order))[:_OFFERS]

    def improve(self) -> bool:
        """Sankoff's dynamic programme over the offers. At a tie, the fewest ancestors change."""
        offers = {node: list(self._offers(node)) for node in self._free}
        choices = {node: [order] for node, order in self.orders.items()}
        for node in self._free:
            alike = [
                k for k in (node, *self._neighbours(node)) if self.orders[k] == self.orders[node]
            ]
            offered = (order for other in alike for order in offers.get(other, ()))
            choices[node] = list(dict.fromkeys([self.orders[node], *offered]))
        below = {node: np.sign(np.arange(len(some))) for node, some in choices.items()}
        best = {}
        for parent, child in reversed(self._tree.branches):
            if parent in choices and child in choices:
                costs = [[self._cost(a, b) for b in choices[child]] for a in choices[parent]]
                totals = len(self._tree.names) * np.array(costs) + below[child]
                best[child] = totals.argmin(axis=1)
                below[parent] = below[parent] + totals.min(axis=1)
        taken: dict[int, int] = {}
        for node in choices:
            parent = self._tree.parents[node]
            taken[node] = best[node][taken[parent]] if node in best else int(below[node].argmin())
            self.orders[node] = choices[node][taken[node]]
        return any(taken.values())

    def settle_root(self) -> bool:
        """A root of two children keeps to the one that it was given, unless that costs more."""
        if not self._tree.is_rooted or 0 not in self._free:
            return False
        twin = min(self._tree.children[0], key=lambda child: self._tree.lengths[child] or 0)
        order = self._towards(self.orders[0], self.orders[twin])[0]
        if self._cost_at(0, order) > self._cost_at(0, self.orders[0]) and self._has_tdrl():
            return True
        self.orders[0] = order
        return False

    def _has_tdrl(self) -> bool:
        orders = (self._shared(self.orders[0], self.orders[k]) for k in self._tree.children[0])
        return any(plan(order.ring, order.goal, _MOST_TRIES).tdrls for order in orders)


def _as_read(order: Chromosome) -> Chromosome:
    """Most genes forward, and a circle from its lowest name, like every other ancestor."""
    genes = order.genes
    if 2 * sum(gene != family(gene) for gene in genes) > len(genes):
        genes = reflect(genes)
    start = int(natural_ranks(list(map(family, genes))).argmin()) if order.circular else 0
    return Chromosome(genes[start:] + genes[:start], order.circular)


def _with_lengths(tree: Tree, genomes: dict[str, Genome], changed: set[str]) -> Tree:
    lengths = list(tree.lengths)
    for parent, child in tree.branches:
        ends = tree.names[parent], tree.names[child]
        if changed.intersection(ends):
            matrix = distance_matrix([genomes[name] for name in ends], "dcj-indel")
            lengths[child] = matrix.between(*ends)
    return replace(tree, lengths=tuple(lengths))


def _adjacencies(genome: Genome) -> list[frozenset[str]]:
    return [
        frozenset((flip(left), right))
        for one in genome.chromosomes
        for left, right in zip(
            one.genes, one.genes[1:] + one.genes[:1] * one.circular, strict=False
        )
    ]


def _support(found: Reconstruction, genomes: dict[str, Genome], name: str) -> tuple[float, ...]:
    """An adjacency keeps its support. A new one has the share of the neighbours that have it."""
    tree, node = found.tree, found.tree.names.index(name)
    old = dict(zip(_adjacencies(found.ancestors[name]), found.support[name], strict=True))
    neighbours = (tree.parents[node],) * (node > 0) + tree.children[node]
    theirs = [set(_adjacencies(genomes[tree.names[other]])) for other in neighbours]
    return tuple(
        old.get(one, round(sum(one in some for some in theirs) / len(theirs), 3))
        for one in _adjacencies(genomes[name])
    )
