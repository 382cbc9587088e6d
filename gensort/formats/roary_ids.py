"""The ids that Roary makes up for a file whose own ids another file has too.

Each row gets `<MD5 of the file>_<number of the row>`.
"""

import hashlib
import re
from pathlib import Path

from gensort.formats.compression import read_chunks
from gensort.formats.features import first
from gensort.formats.gff_rows import attributes_of
from gensort.formats.orthogroups import Column, Orthogroups
from gensort.formats.text import read_lines
from gensort.model import limits

_RENAMED = re.compile(r"([0-9a-f]{32})_\d+")


def digest_in(column: Column) -> str:
    """The checksum in a column's ids, if Roary has renamed them."""
    found = _RENAMED.fullmatch(column.entries[0][0][0]) if column.entries else None
    return found[1] if found else ""


def with_own_ids(table: Orthogroups, annotation: Path) -> Orthogroups:
    """The table with this file's own ids in its column, if Roary renamed this very file."""
    digests = [digest_in(column) for column in table.columns]
    if not any(digests) or (digest := _digest(annotation)) not in digests:
        return table
    own = {f"{digest}_{number}": ids for number, ids in enumerate(_ids_by_row(annotation), 1)}
    columns = (
        Column(column.name, [(own.get(ids[0]) or ids, family) for ids, family in column.entries])
        if theirs == digest
        else column
        for column, theirs in zip(table.columns, digests, strict=True)
    )
    return table._replace(columns=tuple(columns))


def _digest(path: Path) -> str:
    digest = hashlib.md5(usedforsecurity=False)
    for chunk in read_chunks(path, limits.MAX_STREAM_BYTES):
        digest.update(chunk)
    return digest.hexdigest()


def _ids_by_row(path: Path) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    for line in read_lines(path):
        if line.startswith("##FASTA"):
            break
        # Roary takes any line with this sign for a comment.
        if "#" not in line:
            own = first(attributes_of(line.rpartition("\t")[2]), "locus_tag", "ID")
            rows.append((own,) if own else ())
    return rows
