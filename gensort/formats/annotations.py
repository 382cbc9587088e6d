"""Any annotation file, recognised by its content."""

import re
from dataclasses import replace
from pathlib import Path

from gensort.formats.annotation_files import annotation_file, fasta_beside, format_of, stem_of
from gensort.formats.fasta import Entry, read_fasta
from gensort.formats.features import settle_bare_genes
from gensort.formats.text import read_lines
from gensort.model import limits
from gensort.model.annotation import MOST_ORGANELLE_GENES, Annotation, Locus, Replicon
from gensort.model.collection import without_collection
from gensort.model.errors import InputError

# Only an organelle's sequence is held in memory, and hardly any is longer.
_LONGEST_HELD_SEQUENCE = 3_000_000
_ENSEMBL_GENE = re.compile(r"\bgene[:=](\S+)")


@without_collection()
def read_annotation(path: str | Path, *, proteins: bool = False) -> Annotation:
    """Every sequence of a file, or of the folder of one assembly, with its genes.

    With `proteins`, coding genes get their translations: from the file, from a FASTA of proteins
    beside it, or from the genome's sequence.
    """
    file = annotation_file(Path(path))
    kind, reader = format_of(file)
    replicons, genes, flat = [], 0, reader.flat
    lines = read_lines(file)
    for replicon in reader.read(lines, file):
        genes += len(replicon.loci)
        limits.check_limit(genes, limits.MAX_GENES, "genes in one file", file)
        replicons.append(
            _with_sequence(replicon, replicon.sequence, proteins) if flat else replicon
        )
    if not genes:
        raise InputError(f"this {kind} file holds no genes", path=file, remedy=_why_none(flat))
    coding = any(locus.kind == "CDS" for replicon in replicons for locus in replicon.loci)
    replicons = [replace(one, loci=settle_bare_genes(one.loci, coding)) for one in replicons]
    if proteins or genes <= MOST_ORGANELLE_GENES:
        # What the reader has left unread is the FASTA at the end of a GFF file.
        files = [file] * (next(lines, None) is not None) + fasta_beside(file)
        replicons = _with_fasta(replicons, files, proteins, reader.exons)
    return Annotation(stem_of(file), str(file), tuple(replicons), kind)


def _why_none(flat: bool) -> str:
    if flat:
        return (
            "It needs gene, CDS, tRNA or rRNA features. At NCBI, choose the format "
            "'GenBank (full)'; a sequence without any has to be annotated first."
        )
    return "It needs rows of type gene, mRNA, CDS, tRNA or rRNA."


def _with_sequence(replicon: Replicon, sequence: str, translate: bool) -> Replicon:
    loci = replicon.loci
    if translate and sequence and any(one.kind == "CDS" and not one.protein for one in loci):
        from gensort.formats.translation import with_translations

        loci = with_translations(loci, sequence)
    small = len(loci) <= MOST_ORGANELLE_GENES and len(sequence) <= _LONGEST_HELD_SEQUENCE
    return replace(replicon, loci=loci, sequence=sequence if small else "")


def _with_fasta(
    replicons: list[Replicon], files: list[Path], proteins: bool, spliced: bool
) -> list[Replicon]:
    """Add what the FASTA files hold. A protein that they give goes before a translation."""
    if not files or all(replicon.sequence for replicon in replicons):
        return replicons
    index_of = {replicon.name: index for index, replicon in enumerate(replicons)}
    filled = list(replicons)
    given: dict[str, str] = {}
    for entry in (entry for file in files for entry in read_fasta(read_lines(file))):
        index = index_of.get(entry.name)
        if entry.is_protein:
            _note_protein(entry, given)
        elif index is not None and _fits(entry, filled[index]):
            known = replace(filled[index], length=len(entry.letters))
            filled[index] = _with_sequence(known, entry.letters, proteins and spliced)
    if not proteins or not given:
        return filled
    return [
        replace(one, loci=tuple(_with_protein(locus, given) for locus in one.loci))
        for one in filled
    ]


def _fits(entry: Entry, replicon: Replicon) -> bool:
    """A sequence of another length belongs to another version of the assembly."""
    return replicon.length in (None, len(entry.letters)) and replicon.extent <= len(entry.letters)


def _note_protein(entry: Entry, given: dict[str, str]) -> None:
    protein = entry.letters.rstrip("*.")
    for name in (entry.name, *_ENSEMBL_GENE.findall(entry.description)):
        for key in (name, name.rpartition(".")[0]):
            if key and len(protein) > len(given.get(key, "")):
                given[key] = protein


def _with_protein(locus: Locus, given: dict[str, str]) -> Locus:
    found = (given.get(value, "") for kind, value in locus.ids if kind != "gene")
    protein = max(found, key=len, default="") if locus.kind == "CDS" else ""
    return replace(locus, protein=protein) if protein else locus
