"""What a reconstruction gives."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from gensort.model.genome import Genome
from gensort.model.tree import Tree

METHODS = ("refined", "pathgroups")


class Adjacency(NamedTuple):
    """Two signed genes, as they stand in an ancestor."""

    left: str
    right: str
    support: float


@dataclass(frozen=True)
class Reconstruction:
    """The genome at every node of a tree whose branch lengths count operations.

    `support` has a value for each adjacency of an ancestor, in the order in which they stand; that
    across a circle's origin comes last in its circle. `length` is the sum of the branch lengths.
    """

    tree: Tree
    ancestors: dict[str, Genome]
    leaves: dict[str, Genome]
    support: dict[str, tuple[float, ...]]
    length: int
    lower_bound: int
    inferred_tree: bool
    notices: tuple[str, ...]

    @property
    def is_optimal(self) -> bool:
        """Whether the length meets its bound, so that no ancestors give a shorter tree."""
        return self.length == self.lower_bound

    def adjacencies(self, ancestor: str) -> Iterator[Adjacency]:
        values = iter(self.support[ancestor])
        for chromosome in self.ancestors[ancestor].chromosomes:
            genes = chromosome.genes
            yield from map(Adjacency, genes[:-1], genes[1:], values)
            if chromosome.circular:
                yield Adjacency(genes[-1], genes[0], next(values))
