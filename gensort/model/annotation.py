"""What an annotation file says of a genome, whatever its format."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

# The kind of a gene for which the file shows no product, though it shows those of other genes.
BARE_GENE = "gene"
# A genome with more genes is not an organelle's.
MOST_ORGANELLE_GENES = 600
# A genome with more bases is a eukaryote's.
LARGEST_PROKARYOTE = 16_000_000

_COMPLEMENT = str.maketrans("ACGT", "TGCA")


class Part(NamedTuple):
    """One unbroken stretch of a gene, from base `start` to base `end`, counted from 1."""

    start: int
    end: int
    strand: int


class Role(StrEnum):
    """What a sequence is to its genome.

    An `UNPLACED` one lies beside chromosomes, and an `ALTERNATE` one is a second version of a part
    of one. A `SCAFFOLD` is only called so, and may yet turn out to be either, or a chromosome.
    """

    UNKNOWN = "unknown"
    CHROMOSOME = "chromosome"
    SCAFFOLD = "scaffold"
    UNPLACED = "unplaced"
    ALTERNATE = "alternate"
    NOT_CHOSEN = "not chosen"
    PLASMID = "plasmid"
    MITOCHONDRION = "mitochondrion"
    PLASTID = "plastid"

    @property
    def is_organelle(self) -> bool:
        return self in (Role.MITOCHONDRION, Role.PLASTID)


@dataclass(frozen=True, slots=True)
class Locus:
    """One gene, from base `start` to base `end`, both counted from 1 and included.

    A gene that spans the origin has `start > end`, and a trans-spliced one lies where its longest
    piece does. `parts` are its exons, in the order in which they are read.

    `strand` is 1, -1, or 0 where the file gives none. `ids` holds every (kind, value) by which a
    table of orthologues might know the gene, such as ("locus_tag", "HP_0001"). `notes` are further
    words that may tell which gene it is. `phase` bases come before the first whole codon, and
    `genetic_code` is NCBI's number, or 0 where the file gives none.
    """

    start: int
    end: int
    strand: int
    kind: str
    name: str = ""
    product: str = ""
    ids: tuple[tuple[str, str], ...] = ()
    protein: str = ""
    parts: tuple[Part, ...] = ()
    pseudo: bool = False
    notes: tuple[str, ...] = ()
    phase: int = 0
    genetic_code: int = 0

    @property
    def size(self) -> int:
        """The number of bases in the exons."""
        size = 0
        for start, end, _ in self.parts:
            size += end - start + 1
        return size

    @property
    def label(self) -> str:
        """The id, or failing that the name, by which a user would look this gene up."""
        if len(self.ids) == 1 and self.ids[0][0] == "ID":
            return self.ids[0][1]
        for wanted in ("locus_tag", "gene_id", "ID"):
            for kind, value in self.ids:
                if kind == wanted:
                    return value
        return self.name or (self.ids[0][1] if self.ids else self.product)


@dataclass(frozen=True, slots=True)
class Replicon:
    """One sequence of an assembly, with its loci in the order in which they stand.

    `labelled_linear` tells a record that says "linear" from one that gives no shape, and
    `partial` marks one that says it is incomplete. `sample` tells apart two assemblies of one
    `organism`. `sequence` is in upper case, and is held only where it could be an organelle's.
    `in_doubt` marks one for which `contig` is no more than the better guess.
    `repeats` are the stretches that the file marks as inverted repeats.
    """

    name: str
    loci: tuple[Locus, ...]
    length: int | None = None
    circular: bool = False
    contig: bool = False
    role: Role = Role.UNKNOWN
    labelled_linear: bool = False
    partial: bool = False
    organism: str = ""
    sample: str = ""
    sequence: str = ""
    in_doubt: bool = False
    repeats: tuple[Part, ...] = ()

    @property
    def extent(self) -> int:
        """The length, or where that is unknown the last base of any gene."""
        return self.length or max((max(one.start, one.end) for one in self.loci), default=0)


@dataclass(frozen=True, slots=True)
class Annotation:
    """One genome, as read from `path`."""

    name: str
    path: str
    replicons: tuple[Replicon, ...]
    format: str = ""


def reverse_complement(bases: str) -> str:
    return bases.translate(_COMPLEMENT)[::-1]


def bases_of(locus: Locus, sequence: str) -> str:
    """The gene's spliced sequence, or nothing if `sequence` does not hold all of it."""
    if any(part.end > len(sequence) for part in locus.parts):
        return ""
    stretches = ((sequence[start - 1 : end], strand) for start, end, strand in locus.parts)
    return "".join(reverse_complement(one) if strand < 0 else one for one, strand in stretches)
