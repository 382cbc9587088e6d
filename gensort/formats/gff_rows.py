"""The rows of GFF3, GTF and GFF2, which differ only in how the ninth column is written."""

import re
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import unquote

from gensort.formats.intervals import looks_like_number, position
from gensort.model.annotation import Part
from gensort.model.errors import InputError

STRANDS = {"+": 1, "-": -1, ".": 0, "?": 0, "": 0, "1": 1, "+1": 1, "-1": -1}

_GFF3_START = re.compile(r'[\s;"]*[^\s=;"][^=;"]*=')
_GTF_PAIR = re.compile(r'([^\s;"]+)(?:\s+(?:"([^"]*)"|([^;"]*)))?')
_LISTS = frozenset({"Parent", "Alias", "db_xref", "gene_synonym", "old_locus_tag"})
# Attributes that are used, by their lower-case names in any dialect, with their GenBank names.
_KEYS = {
    **{key.lower(): key for key in ("ID", "Name", "Parent", "Alias", "Is_circular")},
    **{key: key for key in (
        "gene", "gene_id", "transcript_id", "protein_id", "locus_tag", "old_locus_tag", "product",
        "note", "anticodon", "codon_recognized", "gene_synonym", "pseudo", "pseudogene", "db_xref",
        "transl_table", "exception", "trans_splicing", "inference", "genome", "biotype",
        "translation",
    )},
    "dbxref": "db_xref", "gene_name": "gene", "gene_biotype": "biotype", "gene_type": "biotype",
    "geneid": "gene_id", "transcript": "transcript_id", "codons": "codon_recognized",
}  # fmt: skip


def columns_of(line: str) -> list[str]:
    """The nine columns of a row, or fewer if it is no row. Spaces may stand in for the tabs."""
    columns = line.split("\t", 8)
    if len(columns) < 8:
        columns = line.split(None, 8)
    if line.startswith('"'):
        columns[:8] = [column.strip('"') for column in columns[:8]]
    return [*columns, ""] if len(columns) == 8 else columns


def is_row(line: str) -> bool:
    """Whether this is meant as a row, sound or not, and is no title."""
    columns = columns_of(line)
    enough = any if "\t" in line else all
    return len(columns) == 9 and enough(map(looks_like_number, columns[3:5]))


def has_rows(lines: Iterable[str]) -> bool:
    """Other tables have nine columns and numbers too, but no phase beside a strand or a span."""
    rows = (columns for columns in map(columns_of, lines) if len(columns) == 9)
    return any(
        row[7].strip() in (".", "0", "1", "2", "")
        and row[6].strip() != "*"
        and (row[6].strip() in ("+", "-", ".") or all(map(looks_like_number, row[3:5])))
        for row in rows
    )


def is_gff3(attributes: str) -> bool:
    return bool(_GFF3_START.match(attributes))


def part_of(columns: list[str], path: Path, line: int) -> Part:
    start, end = position(columns[3]), position(columns[4])
    strand = STRANDS.get(columns[6].strip())
    if not start or not end:
        raise InputError(
            f"{columns[3][:20]!r} and {columns[4][:20]!r} are not a start and an end",
            path=path, line=line, remedy="Columns 4 and 5 must be whole numbers, counted from 1.",
        )  # fmt: skip
    if strand is None:
        raise InputError(
            f"{columns[6][:20]!r} is not a strand",
            path=path, line=line, remedy="Column 7 must be +, - or a full stop.",
        )  # fmt: skip
    return Part(start, end, strand)


def attributes_of(text: str) -> dict[str, list[str]]:
    """The attributes that gensort uses, unescaped."""
    found: dict[str, list[str]] = {}
    text = text.strip()
    if text.startswith('"') and text.endswith('"'):
        # A spreadsheet quotes a cell that holds quotes or commas.
        text = text[1:-1].replace('""', '"')
    if not is_gff3(text):
        for written, quoted, bare in _GTF_PAIR.findall(text):
            if key := _KEYS.get(written.lower()):
                found.setdefault(key, []).append((quoted or bare).strip())
        return found
    for pair in text.split(";"):
        written, _, value = pair.partition("=")
        if key := _KEYS.get(written.strip().lower()):
            values = value.split(",") if key in _LISTS else [value]
            found.setdefault(key, []).extend([unquote(one.strip(' "')) for one in values])
    return found
