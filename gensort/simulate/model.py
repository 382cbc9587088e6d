"""How a simulated genome evolves: which operations, how often, and over how many genes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from gensort.model.errors import InputError, raise_together
from gensort.model.genome import Chromosome, Genome
from gensort.model.limits import MAX_GENES, check_limit
from gensort.operations import UNASKED, WEIGHTS

MIXES: Mapping[str, Mapping[str, float]] = {
    "reversals": {"reversal": 1},
    "balanced": {"reversal": 9, "translocation": 1},
    "even": {"reversal": 1, "translocation": 1},
    "segmental": {
        "reversal": 100,
        "transposition": 10,
        "inverted_transposition": 10,
        "fusion": 3,
        "fission": 3,
        "translocation": 40,
        "tandem_duplication": 40,
        "transposition_duplication": 10,
        "deletion": 40,
    },
    "organelle": {
        "reversal": 6,
        "transposition": 6,
        "inverted_transposition": 2,
        "tandem_duplication": 2,
        "deletion": 3,
        "insertion": 1,
    },
    "all": {
        kind: 1 for kind in UNASKED if kind not in ("insertion", "circularization", "linearization")
    },
    "every": dict.fromkeys(UNASKED, 1),
}


@dataclass(frozen=True)
class Model:
    """`mix` is a name in `MIXES`, or the relative rate of each type.

    A duplication, deletion or insertion takes 1 to `span` genes. Reversals and transpositions cut
    anywhere in a chromosome, apart from the share `short` of them, which take at most `span` genes.
    """

    mix: str | Mapping[str, float] = "segmental"
    span: int = 10
    short: float = 0.0

    def __post_init__(self) -> None:
        if isinstance(self.mix, str) and self.mix not in MIXES:
            raise InputError(f"no mix is named {self.mix!r}", remedy=f"Use {', '.join(MIXES)}.")
        problems = [
            InputError(f"no operation is named {kind!r}", remedy=f"Use {', '.join(WEIGHTS)}.")
            for kind in self.rates
            if kind not in WEIGHTS
        ]
        rates = self.rates.values()
        if not (any(rates) and all(rate >= 0 for rate in rates) and math.isfinite(sum(rates))):
            problems.append(InputError("rates must be numbers of 0 or more, and one above 0"))
        if self.span < 1:
            problems.append(InputError("the span must be at least 1 gene"))
        if not 0 <= self.short <= 1:
            problems.append(InputError("the share of short operations must be from 0 to 1"))
        raise_together(problems)

    @property
    def rates(self) -> Mapping[str, float]:
        return MIXES[self.mix] if isinstance(self.mix, str) else self.mix


def root_genome(
    genes: int,
    chromosomes: int = 1,
    *,
    ploidy: int = 1,
    circular: bool = False,
    prefix: str = "",
    name: str = "Source",
) -> Genome:
    """A genome to start a simulation from.

    Args:
        genes: how many families there are. They stand in order, numbered from 1.
        chromosomes: how many of equal length they fill.
        ploidy: how many copies of each chromosome there are.
        circular: whether the chromosomes are circular.
        prefix: put before each family's number.
        name: the genome's.
    """
    if not 1 <= chromosomes <= genes or ploidy < 1:
        raise InputError(
            f"{genes} genes cannot fill {chromosomes} chromosomes at ploidy {ploidy}",
            remedy="Ask for at least one chromosome, and at least one gene for each.",
        )
    check_limit(genes * ploidy, MAX_GENES, "genes in one genome")
    families = [f"{prefix}{number}" for number in range(1, genes + 1)]
    bounds = (genes * k // chromosomes for k in range(chromosomes + 1))
    haploid = (Chromosome(tuple(families[a:b]), circular) for a, b in pairwise(bounds))
    return Genome(name, tuple(haploid) * ploidy)
