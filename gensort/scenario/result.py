"""What sorting a pair gives."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from gensort.estimates.result import Estimate
from gensort.model.genome import Genome
from gensort.operations import WEIGHTS, Operation


@dataclass(frozen=True)
class Scenario:
    """Operations that turn `source` into the gene order of `target`.

    A draft stands here with its contigs joined as the other genome suggests. Those joins cost
    nothing, and `contig_joins` counts them. `saturated` says that the pair is too rearranged for
    `estimates` to mean anything.
    """

    source: Genome
    target: Genome
    steps: tuple[Operation, ...]
    lower_bound: int
    method: str
    estimates: Mapping[str, Estimate] = field(default_factory=dict)
    saturated: bool = False
    contig_joins: int = 0

    @property
    def weight(self) -> int:
        return sum(step.weight for step in self.steps)

    @property
    def optimal(self) -> bool:
        """Whether the bound proves that no scenario is lighter."""
        return self.weight == self.lower_bound

    @property
    def counts(self) -> dict[str, int]:
        """The number of steps of every type, the unused ones too."""
        used = Counter(step.type for step in self.steps if not step.free)
        return {kind: used[kind] for kind in WEIGHTS}

    def genomes(self) -> Iterator[Genome]:
        """The source, and then the genome after each step."""
        genome = self.source
        yield genome
        for step in self.steps:
            genome = step.apply(genome)
            yield genome
