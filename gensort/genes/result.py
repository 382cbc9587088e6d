"""Gene orders, with where each gene lies and what became of the genes that are not in them."""

from collections import Counter
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from gensort.model.genome import Genome
from gensort.model.place import Place


class Reason(StrEnum):
    """Why a gene is left out. A gene is counted under the first reason that applies to it."""

    PLASMID = "plasmid"
    ORGANELLE = "organelle"
    UNPLACED = "unplaced"
    OTHER_FEATURE = "other_feature"
    PSEUDOGENE = "pseudogene"
    NO_FAMILY = "no_family"
    FRAGMENT = "fragment"
    INVERTED_REPEAT = "inverted_repeat"
    EXCLUDED = "excluded"
    UNANNOTATED_ELSEWHERE = "unannotated_elsewhere"
    TOO_FEW_GENOMES = "too_few_genomes"
    OUTSIDE_BLOCKS = "outside_blocks"
    ALTERNATE = "alternate"
    NOT_CHOSEN = "not_chosen"

    @property
    def explanation(self) -> str:
        """What is said of such genes, after their number."""
        return _ABOUT[self][0]

    @property
    def setting(self) -> str:
        """The config key that decides."""
        return _ABOUT[self][1]


_ABOUT = {
    Reason.PLASMID: ("lie on plasmids", "reading.plasmids"),
    Reason.ORGANELLE: ("lie in the organelles of nuclear genomes", "reading.organelles"),
    Reason.UNPLACED: ("lie on unplaced scaffolds", "reading.unplaced"),
    Reason.OTHER_FEATURE: ("are of another kind", "features"),
    Reason.PSEUDOGENE: ("are pseudogenes", "reading.pseudogenes"),
    Reason.NO_FAMILY: ("have no name, protein or row in the table to go by", "families"),
    Reason.FRAGMENT: ("are pieces or isoforms of a gene that is kept", "families.synonyms"),
    Reason.INVERTED_REPEAT: ("lie in the second inverted repeat", "reading.inverted_repeat"),
    Reason.EXCLUDED: ("are excluded by name", "families.exclude"),
    Reason.UNANNOTATED_ELSEWHERE: ("are unannotated in another genome", "families.unannotated"),
    Reason.TOO_FEW_GENOMES: ("are of families that too few genomes have", "families.min_genomes"),
    Reason.OUTSIDE_BLOCKS: ("lie outside synteny blocks", "blocks.min_genes"),
    Reason.ALTERNATE: ("lie on alternate loci or patches", "reading.keep_sequences"),
    Reason.NOT_CHOSEN: ("lie on sequences that are not chosen", "reading.drop_sequences"),
}


class Omission(NamedTuple):
    """A gene that was read and left out."""

    place: Place
    name: str
    reason: Reason


class Absence(NamedTuple):
    """A family that other genomes have and this one lacks, with what its record or table shows."""

    genome: str
    family: str
    evidence: str
    place: Place | None = None


@dataclass(frozen=True)
class Account:
    """What became of one input's genes. `markers` counts a tandem array or a block as one."""

    genome: str
    path: str
    format: str
    chromosomes: int
    contigs: int
    kept: int
    markers: int
    omissions: tuple[Omission, ...] = ()
    assembly: str = "chromosomes"

    @property
    def read(self) -> int:
        return self.kept + len(self.omissions)

    @property
    def left_out(self) -> Counter[Reason]:
        return Counter(omission.reason for omission in self.omissions)


class Markers(StrEnum):
    """What the gene orders are orders of, as they were read. A bare order has no places."""

    GENES = "genes"
    BLOCKS = "blocks"
    BARE = "bare"


@dataclass(frozen=True)
class GeneOrders:
    """Genomes by name. `places` has one entry for each of `genome.genes()`, where known.

    The strands of the `strandless` genomes are inferred, since their files give none.
    """

    genomes: dict[str, Genome]
    places: dict[str, tuple[Place, ...]]
    accounts: tuple[Account, ...]
    notices: tuple[str, ...] = ()
    absences: tuple[Absence, ...] = ()
    markers: Markers = Markers.GENES
    strandless: tuple[str, ...] = ()

    def account_rows(self) -> list[list[object]]:
        """A header, then for each genome the genes read, kept, and left out for each reason."""
        counts = ["chromosomes", "contigs", "genes_read", "genes_kept", "markers", "left_out"]
        header = ["genome", "file", "format", *counts, *map(str, Reason), "assembly"]
        rows: list[list[object]] = [list(header)]
        for one in self.accounts:
            left_out = one.left_out
            sizes = [one.chromosomes, one.contigs, one.read, one.kept, one.markers]
            reasons = [left_out.total(), *(left_out[reason] for reason in Reason)]
            rows.append([one.genome, one.path, one.format, *sizes, *reasons, one.assembly])
        return rows

    def omission_rows(self) -> list[list[object]]:
        """A header, then each gene that was left out."""
        rows: list[list[object]] = [["genome", "sequence", "start", "end", "id", "name", "reason"]]
        for account in self.accounts:
            for place, name, reason in account.omissions:
                span = place[:3] if place.sequence else ("", "", "")
                rows.append([account.genome, *span, place.id, name, str(reason)])
        return rows

    def absence_rows(self) -> list[list[object]]:
        """A header, then each gene that a genome lacks though others have it."""
        rows: list[list[object]] = [["genome", "family", "evidence", "sequence", "start", "end"]]
        for genome, family, evidence, place in self.absences:
            rows.append([genome, family, evidence, *(place[:3] if place else ("", "", ""))])
        return rows
