"""A genome on its way to a gene order. Each stage leaves genes out, names them or moves them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from gensort.genes.result import Reason
from gensort.model.annotation import BARE_GENE, Annotation, Locus, Replicon
from gensort.model.place import Place


@dataclass(slots=True, eq=False)
class Gene:
    """A locus with what has been decided about it. It is kept as long as it has no `reason`."""

    locus: Locus
    sequence: str
    strand: int
    family: str = ""
    reason: Reason | None = None
    backwards: bool = False

    def leave_out(self, reason: Reason) -> None:
        self.reason = self.reason or reason

    def turn(self) -> None:
        """Stand the gene the other way round in the order."""
        self.strand, self.backwards = -self.strand, not self.backwards

    @property
    def lacks_product(self) -> bool:
        """Whether it is left out only because its file does not say what it codes for."""
        locus = self.locus
        return self.reason is Reason.OTHER_FEATURE and locus.kind == BARE_GENE and not locus.pseudo

    @property
    def signed(self) -> str:
        return f"-{self.family}" if self.strand < 0 else self.family

    @property
    def place(self) -> Place:
        locus = self.locus
        return Place(self.sequence, locus.start, locus.end, locus.label, self.backwards, locus.name)


@dataclass(slots=True, eq=False)
class Row:
    """All the genes of one sequence, kept or not, in their present order."""

    replicon: Replicon
    genes: list[Gene]

    def kept(self) -> list[Gene]:
        return [gene for gene in self.genes if gene.reason is None]


@dataclass(slots=True, eq=False)
class GeneLedger:
    """`unplaced` are the families that the table gives this genome and its annotation lacks."""

    annotation: Annotation
    rows: list[Row]
    unplaced: frozenset[str] = frozenset()

    @classmethod
    def of(cls, annotation: Annotation) -> "GeneLedger":
        rows = [
            Row(one, [Gene(locus, one.name, locus.strand) for locus in one.loci])
            for one in annotation.replicons
        ]
        return cls(annotation, rows)

    @property
    def name(self) -> str:
        return self.annotation.name

    def genes(self) -> Iterator[Gene]:
        return (gene for row in self.rows for gene in row.genes)

    def kept(self) -> list[Gene]:
        return [gene for row in self.rows for gene in row.genes if gene.reason is None]

    def kept_annotation(self) -> Annotation:
        """The annotation with the kept genes alone, in the order of `kept`."""
        replicons = (
            replace(row.replicon, loci=tuple(gene.locus for gene in row.kept()))
            for row in self.rows
        )
        return replace(self.annotation, replicons=tuple(replicons))
