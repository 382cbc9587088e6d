"""Which files hold a genome's annotation and sequences, and in what format."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from gensort.formats import bare_fasta, bed, flatfile, gff, gff_rows, marker_tables
from gensort.formats.text import read_lines
from gensort.model.annotation import Replicon
from gensort.model.errors import InputError


class AnnotationFormat(NamedTuple):
    """`name_of` gives the format's name if a line shows it. A `flat` file has records that hold
    their own sequence. Without `exons` a gene may hold introns, so it cannot be translated.
    `confirmed_by` sees many lines, for a format that one line cannot tell from another."""

    name_of: Callable[[str], str | None]
    read: Callable[[Iterable[str], Path], Iterator[Replicon]]
    suffixes: str
    flat: bool = False
    exons: bool = True
    confirmed_by: Callable[[Sequence[str]], bool] = bool


# The format that says more goes first.
ANNOTATION_FORMATS = (
    AnnotationFormat(
        flatfile.dialect_of, flatfile.read_flatfile, ".gbff .gbk .gb .gbf .genbank .embl", flat=True
    ),
    AnnotationFormat(
        gff.dialect_of, gff.read_gff, ".gff3 .gff .gtf", confirmed_by=gff_rows.has_rows
    ),
    AnnotationFormat(bed.layout_of, bed.read_bed, ".bed", exons=False),
    AnnotationFormat(
        marker_tables.plain_shown_by,
        marker_tables.read_plain_table,
        "",
        exons=False,
        confirmed_by=marker_tables.has_markers_first,
    ),
    AnnotationFormat(marker_tables.busco_shown_by, marker_tables.read_busco, "", exons=False),
    AnnotationFormat(
        bare_fasta.shown_by,
        bare_fasta.read_bare_fasta,
        "",
        flat=True,
        confirmed_by=bare_fasta.holds_bases,
    ),
)

_LINES_BEFORE_DATA, _LINES_TO_CONFIRM = 30, 1000
_COMPRESSION = re.compile(r"\.(gz|bgz|bz2|xz|zip)$", re.IGNORECASE)
_FASTA_SUFFIXES = (".fa", ".fna", ".fas", ".fsa", ".fasta", ".faa", ".pep")
_CONTENT_WORDS = re.compile(
    r"([._-](genomic|genome|proteins?|pep|all|dna(_sm)?|toplevel|primary_assembly))+$"
)
_NOT_A_GENOME = re.compile(r"(^|[._])(cds|cdna|rna|ncrna|transcripts?)([._]|$)")
# NCBI Datasets gives each assembly a folder, with the same file names in each.
DATASETS_STEM = "genomic"
_ANNOTATION_SUFFIXES = [suffix for row in ANNOTATION_FORMATS for suffix in row.suffixes.split()]


def format_of(path: Path) -> tuple[str, AnnotationFormat]:
    """The annotation format that the file's first lines show, with its name."""
    lines = (line for line in read_lines(path) if line.strip())
    data = (line for line in lines if not line.startswith("#"))
    sample = list(islice(data, _LINES_TO_CONFIRM))
    head = sample[:_LINES_BEFORE_DATA]
    if not head:
        raise InputError(
            "the file is empty, or holds only comments",
            path=path, remedy="Download or export the annotation again.",
        )  # fmt: skip
    if head[0].startswith(">") and not bare_fasta.holds_bases(sample):
        raise InputError(
            "the file holds proteins, an alignment or gene orders, but no annotation",
            path=path,
            remedy="Give the genome's GenBank or GFF3 file; ready orders go under `gene_orders`.",
        )
    shown = [(row.name_of(line), row) for line in head for row in ANNOTATION_FORMATS[::-1]]
    # What stands before a record may look like a row of a table.
    for name, row in sorted(shown, key=lambda one: not one[1].flat):
        if name and row.confirmed_by(sample):
            return name, row
    raise InputError(
        "the format is unknown: this is not GenBank, EMBL, GFF3, GTF, BED, MCScanX's four "
        "columns, or a table of BUSCO's or other markers",
        path=path, remedy="Give the genome's annotation in one of these formats.",
    )  # fmt: skip


def suffix_of(path: Path) -> str:
    """The file's suffix in lower case, compression aside."""
    return Path(_COMPRESSION.sub("", path.name)).suffix.lower()


def stem_of(path: Path) -> str:
    """The file's name without what only tells its format."""
    return _stem(path.name)


@lru_cache(maxsize=2**16)
def _stem(name: str) -> str:
    plain = Path(_COMPRESSION.sub("", name))
    # The version of an accession is no suffix.
    return _CONTENT_WORDS.sub("", plain.name if plain.suffix[1:].isdecimal() else plain.stem)


def is_named_like_annotation(path: Path) -> bool:
    return suffix_of(path) in _ANNOTATION_SUFFIXES


def is_named_like_sequences(path: Path) -> bool:
    """A FASTA file of a genome or its proteins, and not of its transcripts."""
    return suffix_of(path) in _FASTA_SUFFIXES and not _NOT_A_GENOME.search(path.name)


def is_named_like_genome(path: Path) -> bool:
    return is_named_like_sequences(path) and suffix_of(path) not in (".faa", ".pep")


def preference(path: Path) -> int:
    """Smaller for the format that says more, where a genome comes in several."""
    suffix = suffix_of(path)
    known = suffix in _ANNOTATION_SUFFIXES
    return _ANNOTATION_SUFFIXES.index(suffix) if known else len(_ANNOTATION_SUFFIXES)


def annotation_file(path: Path) -> Path:
    """The file itself, or the annotation in the folder of one assembly."""
    if not path.is_dir():
        return path
    if tables := marker_tables.tables_in(path):
        return tables[0]
    found = sorted(
        file for file in path.rglob("[!.]*") if is_named_like_annotation(file) and file.is_file()
    )
    found = found or sorted(file for file in path.glob("[!.]*") if is_named_like_genome(file))
    genomes = {(file.parent, stem_of(file)) for file in found}
    if len(genomes) != 1:
        raise InputError(
            f"this folder holds {len(genomes) or 'no'} annotations, where one is needed",
            path=path,
            remedy="Name one genome's file, or let `gensort init --from` list the folder.",
        )
    return min(found, key=preference)


def fasta_beside(annotation: Path) -> list[Path]:
    """The files of sequences and of proteins that go by the annotation's name."""
    stem = stem_of(annotation)
    # Ensembl puts its release number in the name of the annotation alone.
    stems = {stem, re.sub(r"\.\d+(\.chr)?$", "", stem)}
    folder = annotation.parent
    return [
        file
        for file in _fasta_files(folder, folder.stat().st_mtime_ns, folder.resolve())
        if stem_of(file) in stems or (stem == DATASETS_STEM and not _NOT_A_GENOME.search(file.name))
    ]


@lru_cache(maxsize=8)
def _fasta_files(folder: Path, *state: object) -> tuple[Path, ...]:
    """Listed once for all the genomes of a folder, and again when its `state` changes."""
    return tuple(sorted(file for file in folder.iterdir() if suffix_of(file) in _FASTA_SUFFIXES))


def input_files(path: Path) -> list[Path]:
    """Every file that may be read for one genome. Faults are left for the reading to report."""
    with suppress(InputError, OSError):
        annotation = annotation_file(Path(path))
        return [annotation, *fasta_beside(annotation)]
    return [Path(path)]
