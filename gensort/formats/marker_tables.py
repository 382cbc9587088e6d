"""Tables that place markers on an assembly: BUSCO's, compleasm's, and plain ones.

BUSCO writes marker, status, sequence, start, end and, since version 5, strand. A plain table has
the same columns without the status.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise
from pathlib import Path
from typing import NamedTuple

from gensort.formats.cells import cells_of, holds_data
from gensort.formats.gff_rows import STRANDS
from gensort.formats.intervals import looks_like_number, position
from gensort.formats.text import excerpt, read_lines
from gensort.model.annotation import Locus, Part, Replicon
from gensort.model.errors import InputError
from gensort.model.wording import natural_order

BUSCO, PLAIN = MARKER_FORMATS = "BUSCO", "marker table"

_STATUSES = frozenset({"complete", "single", "duplicated", "fragmented", "interspaced", "missing"})
_NO_VALUE = frozenset({"", ".", "-", "na", "nan", "n/a", "none"})
_BUSCO_ID = re.compile(r"\d+at\d+|EOG\w{8}")
_LINEAGE = re.compile(r"[a-z_]+_odb\d+")
_RANGE = re.compile(r":\d+-\d+(\|[+-])?$")
_GENE_NUMBER = re.compile(r"(.+)_(\d+)")
# Scaffolds that are numbered in the order of their one marker's position: 1 in 40,320 by chance.
_FEWEST_NUMBERED = 8
# Where ends are swapped to show the minus strand, about half of them are.
_LEAST_SWAPPED = 0.1
_HEADER_LINES = 10
# With strand, score and length. A wider table of names and numbers is something else.
_PLAIN_COLUMNS = 7


class _Row(NamedTuple):
    """`start` and `end` are as written, in either order."""

    marker: str
    sequence: str
    start: int
    end: int
    strand: int


def busco_shown_by(line: str) -> str | None:
    return BUSCO if "".join(cells_of(line)[1:2]).lower() in _STATUSES else None


def plain_shown_by(line: str) -> str | None:
    return PLAIN if _is_placed(cells_of(line)) else None


def _is_placed(cells: list[str]) -> bool:
    narrow = len(cells) <= _PLAIN_COLUMNS or bool(_BUSCO_ID.fullmatch(cells[0]))
    return len(cells) > 3 and narrow and all(map(looks_like_number, cells[2:4]))


def has_markers_first(head: Sequence[str]) -> bool:
    """MCScanX has the same four columns with the sequence first, and sequences repeat."""
    placed = list(filter(_is_placed, map(cells_of, head)))
    if all(_BUSCO_ID.fullmatch(cells[0]) for cells in placed):
        return True
    markers, sequences = ({cells[column] for cells in placed} for column in (0, 1))
    return len(markers) > len(sequences)


def lineage_of(path: Path) -> str:
    """The set of markers that was searched for, from the table's header or its folder's name."""
    comments = (line for line in islice(read_lines(path), _HEADER_LINES) if "lineage" in line)
    texts = [*comments, path.parent.name.removeprefix("run_")]
    return next((found[0] for text in texts if (found := _LINEAGE.search(text))), "")


def tables_in(folder: Path) -> list[Path]:
    """The tables in what BUSCO or compleasm wrote for one genome, the largest lineage's first."""
    runs = [folder, *(one for one in folder.iterdir() if one.is_dir() and is_run(one))]
    tables = [table for run in runs for table in run.glob("full_table.tsv*")]
    return sorted(tables, key=lambda table: (-table.stat().st_size, table))


def is_run(folder: Path) -> bool:
    """Whether this is named as the folder of one search is: after its lineage."""
    return bool(_LINEAGE.search(folder.name))


def read_busco(lines: Iterable[str], path: Path) -> Iterator[Replicon]:
    """Each sequence. A duplicated marker has a locus for each copy, and a missing one none."""
    return _replicons(list(_rows(lines, path, with_status=True)))


def read_plain_table(lines: Iterable[str], path: Path) -> Iterator[Replicon]:
    return _replicons(list(_rows(lines, path, with_status=False)))


def _rows(lines: Iterable[str], path: Path, with_status: bool) -> Iterator[_Row]:
    begun = False
    for number, line in enumerate(lines, 1):
        cells = cells_of(line)
        if [cell.lower() for cell in cells[1:4]] == ["status", "sequence", "score"]:
            raise InputError(
                "BUSCO was run on proteins or transcripts, so its table has no positions",
                path=path, line=number, remedy="Run it on the assembly, with `--mode genome`.",
            )  # fmt: skip
        if not holds_data(cells):
            continue
        status = "".join(cells[1:2]).lower() if with_status else ""
        place = cells[1 + with_status :]
        if status == "missing" or (not with_status and {c.lower() for c in place} <= _NO_VALUE):
            continue
        is_heading = status not in _STATUSES and not any(map(looks_like_number, place[1:3]))
        # Tables that were joined repeat their heading.
        if is_heading and (not begun or "start" in line.lower()):
            continue
        begun = True
        yield _row(cells[0], place, path, number)


def _row(marker: str, place: list[str], path: Path, line: int) -> _Row:
    sequence, first, second, strand = [*place, "", "", "", ""][:4]
    start, end = position(first), position(second)
    named = marker and marker[0] != "#" and marker.lower() not in _STATUSES
    if not named or not sequence or start is None or end is None:
        raise InputError(
            f"{excerpt(' '.join([marker, *place[:3]]))} is not a marker, a sequence and two whole "
            "numbers",
            path=path,
            line=line,
            remedy="Give the table of a run with `--mode genome`, as the program wrote it. If the "
            "file was truncated, copy it again.",
        )
    # Before BUSCO 5 the score stands where the strand does now.
    return _Row(marker, sequence, start, end, STRANDS.get(strand, 0))


def _replicons(rows: list[_Row]) -> Iterator[Replicon]:
    swapped = sum(row.start > row.end for row in rows)
    unswapped_strand = int(swapped > 0 and swapped >= _LEAST_SWAPPED * len(rows))
    loci: dict[str, list[Locus]] = defaultdict(list)
    for row in _without_gene_numbers(_without_ranges(rows)):
        strand = row.strand or (-1 if row.start > row.end else unswapped_strand)
        start, end = sorted((max(row.start, 1), max(row.end, 1)))
        ids, parts = (("ID", row.marker),), (Part(start, end, strand),)
        loci[row.sequence].append(
            Locus(start, end, strand, "CDS", row.marker, ids=ids, parts=parts)
        )
    for name in sorted(loci, key=natural_order):
        ordered = sorted(_once_each(loci[name]), key=lambda one: (one.start + one.end, one.name))
        yield Replicon(name, tuple(ordered))


def _without_ranges(rows: list[_Row]) -> list[_Row]:
    """Some versions add the hit's range to the sequence. An excerpt's name holds for many hits."""
    spans: dict[str, list[list[int]]] = defaultdict(list)
    for row in rows:
        spans[row.sequence].append(sorted((row.start, row.end)))
    excerpts = {
        name
        for name, listed in spans.items()
        if max(start for start, _ in listed) > min(end for _, end in listed)
    }
    return [
        row if row.sequence in excerpts else row._replace(sequence=_RANGE.sub("", row.sequence))
        for row in rows
    ]


def _without_gene_numbers(rows: list[_Row]) -> list[_Row]:
    """In prokaryotes BUSCO may give Prodigal's name for the gene: its sequence, and its rank."""
    numbered = []
    for row in rows:
        if not (found := _GENE_NUMBER.fullmatch(row.sequence)):
            return rows
        numbered.append((found[1], int(found[2]), min(row.start, row.end)))
    steps = [(a, b) for a, b in pairwise(sorted(set(numbered))) if a[0] == b[0]]
    if len(steps) < _FEWEST_NUMBERED or any(a[1] == b[1] or a[2] > b[2] for a, b in steps):
        return rows
    return [row._replace(sequence=name) for row, (name, _, _) in zip(rows, numbered, strict=True)]


def _once_each(loci: list[Locus]) -> list[Locus]:
    """Overlapping hits of one marker are one gene, not two copies."""
    kept: list[Locus] = []
    for locus in sorted(loci, key=lambda one: (one.name, one.start, -one.end)):
        if not kept or kept[-1].name != locus.name or kept[-1].end < locus.start:
            kept.append(locus)
    return kept
