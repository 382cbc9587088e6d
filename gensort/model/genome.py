"""Signed gene orders.

A gene is the name of its family, with a leading "-" on the reverse strand. A family may have any
number of copies.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, compress, repeat
from typing import TypeVar

Genes = tuple[str, ...]
_Symbol = TypeVar("_Symbol", int, str)
_MOST_REMEMBERED = 170_000


def family(gene: str) -> str:
    """The gene without its strand."""
    return gene.removeprefix("-")


def _families(genes: Iterable[str]) -> Iterator[str]:
    return map(str.removeprefix, genes, repeat("-"))


class _OtherStrand(dict[str, str]):
    """Looking a name up is quicker than making it, and the old string already has its hash."""

    def __missing__(self, gene: str) -> str:
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        self[gene] = other = gene[1:] if gene[0] == "-" else "-" + gene
        return other


_OTHER_STRAND = _OtherStrand()


def flip(gene: str) -> str:
    """The same gene, read from the other strand."""
    return _OTHER_STRAND[gene]


def reflect(genes: Sequence[str]) -> Genes:
    """The same segment, read from the other strand."""
    return tuple(map(_OTHER_STRAND.__getitem__, reversed(genes)))


def least_rotation(symbols: Sequence[_Symbol]) -> int:
    """Where the smallest reading of a circle starts, found in linear time."""
    if symbols.count(least := min(symbols)) == 1:
        return symbols.index(least)
    size = len(symbols)
    best, rival, matched = 0, 1, 0
    while rival < size and matched < size:
        ours, theirs = symbols[(best + matched) % size], symbols[(rival + matched) % size]
        if ours == theirs:
            matched += 1
            continue
        if ours < theirs:
            rival += matched + 1
        else:
            best, rival = max(best + matched + 1, rival), max(best + matched + 1, rival) + 1
        matched = 0
    return best


@dataclass(frozen=True, order=True, slots=True)
class Chromosome:
    """Genes in a row or in a circle.

    A contig is a linear piece of a draft assembly: its ends are missing data, not telomeres.
    """

    genes: Genes
    circular: bool = False
    contig: bool = False

    def __post_init__(self) -> None:
        if type(self.genes) is not tuple:
            object.__setattr__(self, "genes", tuple(self.genes))
        if not self.genes:
            raise ValueError("a chromosome needs at least one gene")
        if self.circular and self.contig:
            raise ValueError("a contig has two ends, so it cannot be circular")

    def __len__(self) -> int:
        return len(self.genes)

    def canonical(self) -> "Chromosome":
        """The one reading that all reflections and rotations of this chromosome share."""
        if not self.circular and self.genes[0] < flip(self.genes[-1]):
            return self
        readings = [self.genes, reflect(self.genes)]
        if self.circular:
            starts = map(least_rotation, readings)
            readings = [genes[k:] + genes[:k] for genes, k in zip(readings, starts, strict=True)]
        return Chromosome(min(readings), self.circular, self.contig)


@dataclass(frozen=True, slots=True)
class Genome:
    """A named multiset of chromosomes. `==` compares them as written; see `same_order`."""

    name: str
    chromosomes: tuple[Chromosome, ...]

    def __post_init__(self) -> None:
        if type(self.chromosomes) is not tuple:
            object.__setattr__(self, "chromosomes", tuple(self.chromosomes))

    @property
    def gene_count(self) -> int:
        return sum(map(len, self.chromosomes))

    @property
    def is_draft(self) -> bool:
        return any(chromosome.contig for chromosome in self.chromosomes)

    def genes(self) -> Iterator[str]:
        """Every gene, chromosome after chromosome."""
        return chain.from_iterable(chromosome.genes for chromosome in self.chromosomes)

    def copies(self) -> Counter[str]:
        """How many copies of each family there are."""
        return Counter(_families(self.genes()))

    def canonical(self) -> "Genome":
        """The one way to write this genome, whatever strand, origin and order it came in."""
        return Genome(self.name, tuple(sorted(map(Chromosome.canonical, self.chromosomes))))

    def same_order(self, other: "Genome") -> bool:
        """Whether the two differ only in name and in how they are written."""
        return self.canonical().chromosomes == other.canonical().chromosomes

    def restricted(self, families: Iterable[str]) -> "Genome":
        """This genome with only the given families; a chromosome left empty goes."""
        is_wanted = frozenset(families).__contains__
        kept = (
            (tuple(compress(one.genes, map(is_wanted, _families(one.genes)))), one)
            for one in self.chromosomes
        )
        return Genome(
            self.name, tuple(Chromosome(genes, c.circular, c.contig) for genes, c in kept if genes)
        )
