"""A bacterium, an archaeon or a phage as sequence alone. Pyrodigal finds its genes.

Pyrodigal is under the GPL, so it is an extra that the user chooses to install.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Final, Literal

from gensort.formats.fasta import Entry, read_fasta
from gensort.formats.flatfile import role_in_title
from gensort.model.annotation import LARGEST_PROKARYOTE, Locus, Part, Replicon
from gensort.model.errors import InputError

if TYPE_CHECKING:
    from pyrodigal import Genes

FASTA = "FASTA"

_BASES = re.compile(r"[ACGTUNRYKMSWBDHV]+", re.IGNORECASE)
_CIRCULAR = re.compile(r"topology=circular|circular=(true|y)")
# Prodigal's authors advise its ready-made models for less sequence than this.
_ENOUGH_TO_TRAIN = 100_000
_STANDARD_CODE: Final = 11
_TGA_IS_TRYPTOPHAN: Final = 4
# The share of bases in genes. It is about 0.9 in prokaryotes, and falls under the wrong code.
_DENSE, _CLEARLY_DENSER = 0.85, 0.05
# Decaying symbionts have about this little. Small genomes are dense, unless they are organelles.
_SPARSEST, _SPARSEST_IF_SMALL, _SMALL = 0.5, 0.75, 500_000
_MANY_SEQUENCES = 10
_ANNOTATE = (
    "gensort finds genes only in bacteria, archaea and phages. Give this genome's GenBank or GFF3 "
    "file, or run BUSCO on it; for an organelle, MITOS or GeSeq."
)


def shown_by(line: str) -> str | None:
    return FASTA if line.startswith(">") else None


def holds_bases(lines: Sequence[str]) -> bool:
    """Whether these are DNA from the first line on, and not proteins or gene orders."""
    rows = [line.strip() for line in lines if not line.startswith((">", ";"))]
    return lines[0].startswith(">") and bool(rows) and all(map(_BASES.fullmatch, rows))


def sequences_to_annotate(lines: Iterable[str], path: Path) -> list[Entry]:
    """The file's sequences, unless it is plain beforehand that their genes cannot be found."""
    entries: dict[str, Entry] = {}
    bases = 0
    for entry in read_fasta(line for line in lines if not line.startswith(";")):
        bases += len(entry.letters)
        if bases > LARGEST_PROKARYOTE:
            problem = f"this is sequence alone, and more than {LARGEST_PROKARYOTE:,} bases"
            raise InputError(problem, path=path, remedy=_ANNOTATE)
        if entries.setdefault(entry.name, entry) is not entry:
            remedy = "Give each genome a file, and each sequence a name, of its own."
            raise InputError(f"two sequences are called {entry.name!r}", path=path, remedy=remedy)
    if any(role_in_title(one.description.lower()).is_organelle for one in entries.values()):
        problem = "this is sequence alone, and holds an organelle"
        raise InputError(problem, path=path, remedy=_ANNOTATE)
    if not find_spec("pyrodigal"):
        raise InputError(
            "this is sequence alone, and Pyrodigal, which would find its genes, is not installed",
            path=path,
            remedy="For a bacterium, an archaeon or a phage, run `pip install pyrodigal` (GPL; "
            "gensort's extra `fasta`). Otherwise give the GenBank or GFF3 file.",
        )
    return list(entries.values())


def read_bare_fasta(lines: Iterable[str], path: Path) -> Iterator[Replicon]:
    """Each sequence with its protein genes and their translations."""
    entries = sequences_to_annotate(lines, path)
    sequences = [entry.letters.replace("U", "T") for entry in entries]
    bases = sum(len(one) - one.count("N") for one in sequences)
    found = _find_genes(sequences, _STANDARD_CODE)
    density = _coding_bases(found) / max(bases, 1)
    if density < _DENSE and bases >= _ENOUGH_TO_TRAIN:
        other = _find_genes(sequences, _TGA_IS_TRYPTOPHAN)
        if _coding_bases(other) / bases > max(density + _CLEARLY_DENSER, _SPARSEST_IF_SMALL):
            found, density = other, _coding_bases(other) / bases
    if density < (_SPARSEST_IF_SMALL if bases < _SMALL else _SPARSEST):
        problem = f"this is sequence alone, and only {density:.0%} of it reads as bacterial genes"
        raise InputError(problem, path=path, remedy=_ANNOTATE)
    alone = sum(len(genes) == 1 for genes in found)
    if alone > _MANY_SEQUENCES and 2 * alone > sum(map(len, found)):
        raise InputError(
            "most of these sequences are single genes, which have no order",
            path=path, remedy="Give the genome's sequence, and not its genes' or transcripts'.",
        )  # fmt: skip
    return map(_replicon, entries, found)


def _find_genes(sequences: list[str], code: Literal[4, 11]) -> list["Genes"]:
    from pyrodigal import GeneFinder

    trains = sum(map(len, sequences)) >= _ENOUGH_TO_TRAIN
    finder = GeneFinder(meta=not trains, mask=True)
    if trains:
        finder.train(*sorted(sequences), translation_table=code)
    return [finder.find_genes(one) for one in sequences]


def _coding_bases(found: list["Genes"]) -> int:
    return sum(gene.end - gene.begin + 1 for genes in found for gene in genes)


def _replicon(entry: Entry, genes: "Genes") -> Replicon:
    title = entry.description.lower()
    loci = (
        Locus(
            gene.begin,
            gene.end,
            gene.strand,
            "CDS",
            ids=(("ID", f"{entry.name}_{number}"),),
            protein=gene.translate().rstrip("*"),
            parts=(Part(gene.begin, gene.end, gene.strand),),
        )
        for number, gene in enumerate(genes, 1)
    )
    return Replicon(
        entry.name,
        tuple(sorted(loci, key=lambda one: one.start + one.end)),
        length=len(entry.letters),
        role=role_in_title(title),
        labelled_linear=bool(re.search(r"\blinear\b", title)),
        circular=bool(_CIRCULAR.search(title)),
    )
