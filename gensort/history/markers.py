"""The names of markers. A *marker* is one copy of a family, followed from genome to genome.

In a marked genome each gene has its marker's name, which no other gene of that genome has. A
further copy in a tandem array is a *follower*: it is counted
as a gene, but says nothing about order.
"""

import re
from collections import Counter
from dataclasses import replace

from gensort.model.genome import Genome, family
from gensort.model.polyploidy import REGION

# No gene's name holds these.
_FOLLOWER, _COPY = "\x1e", "\x1f"
_SUFFIX = re.compile(f"[{REGION}{_FOLLOWER}{_COPY}].*")
_COPY_SUFFIX = re.compile(f"[{_FOLLOWER}{_COPY}].*")


def unmarked_gene(gene: str) -> str:
    """The family's name in place of the marker's, on the same strand."""
    return gene if gene.isprintable() else _SUFFIX.sub("", gene)


def family_of(gene: str) -> str:
    return family(unmarked_gene(gene))


def unmarked(genome: Genome) -> Genome:
    rows = (replace(c, genes=tuple(map(unmarked_gene, c.genes))) for c in genome.chromosomes)
    return Genome(genome.name, tuple(rows))


def is_follower(marker: str) -> bool:
    return _FOLLOWER in marker


def follower_of(gene: str, label: object) -> str:
    return f"{gene}{_FOLLOWER}{label}"


def copied_markers(genome: Genome) -> set[str]:
    """Those of which the genome has another copy, unless regions tell the two apart."""
    markers = list(map(family, genome.genes()))
    names = [name if name.isprintable() else _COPY_SUFFIX.sub("", name) for name in markers]
    copies = Counter(names)
    return {marker for marker, name in zip(markers, names, strict=True) if copies[name] > 1}


def copy_of(name: str, number: int) -> str:
    """A family's markers are numbered from 0, and the first has the family's own name."""
    return f"{name}{_COPY}{number}" if number else name


def leader_of(gene: str) -> str:
    return gene.partition(_FOLLOWER)[0]
