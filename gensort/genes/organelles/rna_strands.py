"""Organelles' RNA genes that a record puts on the wrong strand.

A protein on the wrong strand does not translate, so submitters notice; an RNA gene passes, and
then looks like a reversal. A gene that was truly reversed still reads as it does in other genomes.
One on the wrong strand reads as their reverse complement.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from gensort.genes.families.near_identity import cluster
from gensort.model.annotation import Annotation, Locus, Part, Role, bases_of
from gensort.model.wording import listing
from gensort.nomenclature.organelle_genes import recognise

_MIDDLE_BASES = 200
_MOST_GROUPS = 16


class _Rna(NamedTuple):
    genome: str
    locus: Locus
    middle: str


def with_rna_strands_checked(
    annotations: Sequence[Annotation],
) -> tuple[list[Annotation], list[str]]:
    """The genomes with such genes put right, and a notice that names them."""
    wrong = {
        id(rna.locus): f"{family} in {rna.genome}"
        for family, rnas in _rnas(annotations).items()
        for rna in _against_the_majority(rnas)
    }
    if not wrong:
        return list(annotations), []

    def corrected(loci: Sequence[Locus]) -> tuple[Locus, ...]:
        return tuple(_on_other_strand(one) if id(one) in wrong else one for one in loci)

    notice = (
        "Some RNA genes read as the reverse complement of the same gene in other genomes, and "
        f"were moved to the other strand: {listing(set(wrong.values()))}. "
        "Set `reading.rna_strands: keep` to leave them as annotated."
    )
    return [
        replace(one, replicons=tuple(replace(r, loci=corrected(r.loci)) for r in one.replicons))
        for one in annotations
    ], [notice]


def _rnas(annotations: Sequence[Annotation]) -> dict[str, list[_Rna]]:
    found = defaultdict(list)
    for annotation in annotations:
        for replicon in annotation.replicons:
            for locus in replicon.loci if replicon.role.is_organelle else ():
                known = recognise(locus, replicon.role is Role.PLASTID)
                if known and known.kind in ("tRNA", "rRNA") and locus.strand:
                    bases = bases_of(locus, replicon.sequence)
                    middle = bases[max(len(bases) - _MIDDLE_BASES, 0) // 2 :][:_MIDDLE_BASES]
                    found[known.family].append(_Rna(annotation.name, locus, middle))
    return found


def _against_the_majority(rnas: list[_Rna]) -> Iterator[_Rna]:
    likeness = cluster((rna.middle for rna in rnas), _MOST_GROUPS)
    votes = Counter(likeness[rna.middle] for rna in rnas if rna.middle in likeness)
    for rna in rnas:
        if like := likeness.get(rna.middle):
            ours, theirs = votes[like], votes[like._replace(opposite=not like.opposite)]
            # After a tie the genomes at least agree, which is all that a comparison needs.
            if theirs > ours or (theirs == ours and like.opposite):
                yield rna


def _on_other_strand(locus: Locus) -> Locus:
    parts = tuple(Part(start, end, -strand) for start, end, strand in reversed(locus.parts))
    return replace(locus, strand=-locus.strand, parts=parts)
