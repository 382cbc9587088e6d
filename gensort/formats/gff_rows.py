"""The rows of GFF3, GTF and GFF2, which differ only in how the ninth column is written."""

import re
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from urllib.parse import unquote

from gensort.formats.features import ids_of
from gensort.formats.intervals import looks_like_number, position
from gensort.model.errors import InputError

STRANDS = {"+": 1, "-": -1, ".": 0, "?": 0, "": 0, "1": 1, "+1": 1, "-1": -1}
PHASES = {"0": 0, "1": 1, "2": 2, ".": 0}
LAST_BASE = 10**12

Attributes = dict[str, list[str]]

PARENT = re.compile(r'Parent=(?<!\wParent=)([^;"]*)')
GTF_GENE, GTF_TRANSCRIPT = (
    re.compile(rf'{key} "(?<!\w{key} ")([^"]+)"') for key in ("gene_id", "transcript_id")
)
_GFF3_START = re.compile(r'[\s;"]*[^\s=;"][^=;"]*=')
_ID_PAIR = re.compile(
    r";(ID|Name|name|Alias|Dbxref|gene|(?:old_)?locus_tag|(?:gene|transcript|protein)_id)=([^;]+)"
)
_GTF_PAIR = re.compile(r'([^\s;"]+)(?:\s+(?:"([^"]*)"|([^;"]*)))?')
_LISTS = frozenset({"Parent", "Alias", "db_xref", "gene_synonym", "old_locus_tag"})
# Attributes that are used, by their lower-case names in any dialect, with their GenBank names.
_KEYS = {
    **{key.lower(): key for key in ("ID", "Name", "Parent", "Alias", "Is_circular")},
    "target": "Target", "target_id": "Target", "derives_from": "Derives_from",
    "transcript_type": "transcript_biotype", "gbkey": "transcript_biotype",
    **{key: key for key in (
        "gene", "gene_id", "transcript_id", "protein_id", "locus_tag", "old_locus_tag", "product",
        "note", "anticodon", "codon_recognized", "gene_synonym", "pseudo", "pseudogene", "db_xref",
        "transl_table", "exception", "trans_splicing", "inference", "genome", "biotype",
        "translation", "transcript_biotype",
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


def numbers_of(columns: list[str], path: Path, line: int) -> list[int]:
    """The start, the end, the strand and the phase."""
    try:
        if 0 < (left := int(columns[3])) <= (right := int(columns[4])) < LAST_BASE:
            return [left, right, STRANDS[columns[6]], PHASES[columns[7]]]
    except (ValueError, KeyError):
        pass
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
    return [start, end, strand, PHASES.get(columns[7], 0)]


def attributes_of(text: str) -> Attributes:
    """The attributes that gensort uses, unescaped."""
    found: Attributes = {}
    text = text.strip()
    if text[:1] == '"' == text[-1:]:
        # A spreadsheet quotes a cell that holds quotes or commas.
        text = text[1:-1].replace('""', '"')
    if not (text[:3] == "ID=" or is_gff3(text)):
        for written, quoted, bare in _GTF_PAIR.findall(text):
            if key := _key_of(written):
                found.setdefault(key, []).append((quoted or bare).strip())
        return found
    for pair in text.split(";"):
        written, _, value = pair.partition("=")
        if key := _key_of(written):
            if key == "Target":
                # The id is followed by the aligned stretch.
                value = value.strip().partition(" ")[0]
            if "%" in value or "," in value:
                listed = value.split(",") if key in _LISTS else [value]
                values = [_unescaped(one.strip(' "')) for one in listed]
            else:
                values = [value.strip(' "')]
            if key in found:
                found[key] += values
            else:
                found[key] = values
    return found


def all_ids_in(texts: list[str]) -> list[tuple[str, str]]:
    """The ids of several rows. Those in plain GFF3 are picked out at one go."""
    joined = ";" + ";".join(map(str.strip, texts))
    if '"' in joined or "; " in joined or not is_gff3(texts[0]):
        return ids_of(*map(attributes_of, texts))
    ids = []
    for written, value in dict.fromkeys(_ID_PAIR.findall(joined)):
        key = _key_of(written)
        if "," in value or "%" in value:
            listed = value.split(",") if key in _LISTS else [value]
            ids += [(key, unquote(one) if "%" in one else one) for one in listed]
        else:
            ids.append((key, value))
    return ids


def gene_named_in(text: str) -> str:
    """A transcript's parent as it is written, if that is plain to see."""
    found = None if text[:1] == '"' else PARENT.search(text) or GTF_GENE.search(text)
    return found[1] if found else ""


@lru_cache(maxsize=1024)
def _key_of(written: str) -> str:
    return _KEYS.get(written.strip().lower(), "")


def _unescaped(value: str) -> str:
    """Nearly every escape is a comma in a product, for which `unquote` is slow."""
    return unquote(value.replace("%2C", ","))
