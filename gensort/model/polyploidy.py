"""A genome duplication, as it is found or stated."""

from dataclasses import dataclass

from gensort.model.genome import Genome

# In a marker's name this comes before its subgenome. No gene's name holds it.
REGION = "\x1d"
# What one branch may hold: a doubling, a tripling, or two in a row.
ROUNDS = {2: (2,), 3: (3,), 4: (2, 2), 6: (2, 3)}


@dataclass(frozen=True)
class Duplication:
    """It lies on the branch above `node`; above the root, it is older than the tree.

    `share` is how much of the genome lies in several regions, or None if the user stated it.
    """

    node: str
    multiplicity: int
    share: float | None = None


@dataclass(frozen=True)
class Statement:
    """The user's word on the branch above the last common ancestor of `clade`. 1 forbids."""

    clade: tuple[str, ...]
    multiplicity: int


@dataclass(frozen=True)
class Crossing:
    """A duplication on a branch. `before` has the parent's markers, and `after` the child's.

    The k-th gene of `after` is gene `origins[k]` of all the copies of `before`, one after another.
    """

    multiplicity: int
    before: Genome
    after: Genome
    origins: tuple[int, ...]
