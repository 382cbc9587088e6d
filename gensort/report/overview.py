"""What the page and the figures both need to know about a study."""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

from gensort.model.genome import Genome
from gensort.operations import WEIGHTS
from gensort.study.results import Results

# Below this, equally short trees disagree on an adjacency.
FIRM_SUPPORT = 0.95


class Spot(NamedTuple):
    """Where a node is drawn: its row among the leaves, and its way from the root."""

    row: float
    operations: int
    branches: int


class Overview:
    def __init__(self, results: Results) -> None:
        self.results = results
        self.tree = results.reconstruction.tree

    @cached_property
    def nodes(self) -> dict[str, Genome]:
        """The genome at every node, in preorder."""
        genomes = self.results.genomes | self.results.reconstruction.ancestors
        return {name: genomes[name] for name in self.tree.names}

    @cached_property
    def ancestor_names(self) -> list[str]:
        return [name for name in self.tree.names if name not in self.results.genomes]

    @cached_property
    def totals(self) -> dict[str, int]:
        """The operations on all branches, for each type that has any."""
        branches = self.results.branches
        sums = {kind: sum(branch.counts[kind] for branch in branches) for kind in WEIGHTS}
        return {kind: total for kind, total in sums.items() if total}

    @cached_property
    def spots(self) -> list[Spot]:
        """An ancestor stands between two of its clades, where no branch can cross its name."""
        tree = self.tree
        rows = {leaf: float(row) for row, leaf in enumerate(tree.leaves)}
        last_rows = dict(rows)
        for node in reversed(range(len(tree.names))):
            if below := tree.children[node]:
                last_rows[node] = last_rows[below[-1]]
                between = last_rows[below[len(below) // 2 - 1]] + 0.5
                rows[node] = between if len(below) > 1 else rows[below[0]]
        spots = [Spot(rows[0], 0, 0)]
        for (parent, child), branch in zip(tree.branches, self.results.branches, strict=True):
            _, operations, branches = spots[parent]
            spots.append(Spot(rows[child], operations + sum(branch.counts.values()), branches + 1))
        return spots

    @cached_property
    def reference(self) -> str:
        """The genome to paint by: the first finished one that has the commonest gene order."""
        orders = {name: self.nodes[name].canonical().chromosomes for name in self.tree.leaf_names}
        shared = Counter(orders.values())
        return min(orders, key=lambda name: (self.nodes[name].is_draft, -shared[orders[name]]))

    def chromosome_names(self, name: str) -> list[str]:
        """As in the annotation, or else numbered from 1."""
        places, names, start = self.results.places(name), [], 0
        for number, chromosome in enumerate(self.nodes[name].chromosomes, 1):
            names.append(places[start].sequence if places else str(number))
            start += len(chromosome)
        return names

    def support(self, name: str) -> list[list[float]]:
        """For each chromosome, the support after each gene; 1 where no adjacency was inferred."""
        values = iter(self.results.reconstruction.support.get(name, ()))
        return [
            [next(values, 1.0) for _ in range(len(one) - 1)]
            + [next(values, 1.0) if one.circular else 1.0]
            for one in self.nodes[name].chromosomes
        ]
