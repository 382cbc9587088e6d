"""Tables of orthologues: OrthoFinder, Roary, Panaroo, Proteinortho, and plain columns."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from gensort.formats.text import FilePath
from gensort.model.errors import InputError

_SEPARATORS = "\t;,"
_HEAD_LINES = 30
_ID = re.compile(r'[^\s,;"]+')
_BLANKS = frozenset({"", "*", "-", ".", "na", "n/a", "nan", "none", "null", "#n/a"})
# Headings, reduced by `_heading`, that mark each program's table. The first is of the families.
_PROGRAMS = {
    ("hog", "og"): "OrthoFinder",
    ("orthogroup",): "OrthoFinder",
    ("gene", "nonuniquegenename", "annotation", "noisolates"): "Roary",
    ("gene", "nonuniquegenename", "annotation"): "Panaroo",
    ("species", "genes", "algconn"): "Proteinortho",
}
_NOT_A_GENOME = re.compile(
    "og|species|genetreeparentclade|nonuniquegenename|annotation|noisolates|nosequences|qc|genes|algconn"
    "|avgsequencesperisolate|(genome|orderwithin|accessory|accessoryorderwith)fragment"
    "|(min|max|avg)groupsizenuc|total"
)
_FAMILY_HEADING = re.compile("(gene)?(family|orthogroup|group|cluster|hog|og)(id|name)?")
_GENE_HEADING = re.compile("(gene|protein|transcript|locus|locustag|member|id)s?(ids?|name)?")
_GENOME_HEADING = re.compile("(genome|species|strain|organism|taxon|isolate|sample)(id|name)?")


class Column(NamedTuple):
    """The genes of one genome, or of all if `name` is None: each one's ids, and its family."""

    name: str | None
    entries: list[tuple[tuple[str, ...], str]]


class Orthogroups(NamedTuple):
    """One way to read a table. `layout` says which, in words for the user."""

    layout: str
    columns: tuple[Column, ...]


class _Row(NamedTuple):
    line: int
    cells: list[str]


def has_known_header(text: str) -> bool:
    """Whether the text begins as a table of orthologues does, whatever its genes."""
    _, rows = _grid(text.split("\n", _HEAD_LINES)[:_HEAD_LINES])
    if _long_header(rows):
        return True
    header, program, _ = _program(rows)
    return bool(program) and not _holds_counts(rows[header + 1 :])


def parse_orthogroups(text: str, path: FilePath | None = None) -> Iterator[Orthogroups]:
    """Each way to read the table, the likeliest first. Only the genes' ids can tell them apart."""
    separator, rows = _grid(text.split("\n"))
    if not rows:
        raise InputError("the table is empty", path=path, remedy="Give a table of orthologues.")
    if long_header := _long_header(rows):
        header, family, gene, genome = long_header
        yield _long(rows[header + 1 :], family, gene, genome)
        return
    header, program, label = _program(rows)
    if program:
        _check_rows(rows[header], rows[header + 1 :], text.endswith("\n"), path)
        yield _wide(program, rows[header], rows[header + 1 :], label)
        return
    width, count = Counter(len(_trimmed(row.cells)) for row in rows).most_common(1)[0]
    narrow = width in (2, 3) and count >= len(rows) - _HEAD_LINES
    # Genes are more varied than their families, and those more than a third column of genomes.
    varied = sorted(range(width * narrow), key=lambda k: (-len({_cell(r, k) for r in rows}), -k))
    if narrow and width == 2:
        yield _long(rows, varied[1], varied[0], None)
        yield _long(rows, varied[0], varied[1], None)
    if separator != " ":
        # An unknown header is read as a family too, in case it is one. If not, it matches no gene.
        top = max(rows[:_HEAD_LINES], key=lambda row: len(_trimmed(row.cells)))
        for label in (0, None):
            yield _wide("a column for each genome", top, rows, label)
    yield _lists(rows)
    if narrow and width == 3:
        yield _long(rows, varied[1], varied[0], None)


def _grid(lines: list[str]) -> tuple[str, list[_Row]]:
    """The separator, and the rows that hold anything."""
    separator = _separator([line for line in lines[: 4 * _HEAD_LINES] if line.strip()])
    if separator == " ":
        rows = [_Row(number, line.split()) for number, line in enumerate(lines, 1)]
        return separator, [row for row in rows if row.cells]
    csv.field_size_limit(2**31 - 1)
    reader = csv.reader(
        (line + "\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True
    )
    try:
        rows = [_Row(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error:
        # A stray quote must not swallow the lines after it, so read each line alone.
        rows = [
            _Row(number, [cell.strip() for cell in next(csv.reader([line], delimiter=separator))])
            for number, line in enumerate(lines, 1)
        ]
    return separator, [row for row in rows if any(row.cells)]


def _separator(lines: list[str]) -> str:
    """The sign that stands on most lines, and most nearly equally often on each."""
    bare = [re.sub(r'"[^"]*"', "", line) for line in lines]

    def evidence(sign: str) -> tuple[bool, int]:
        counts = Counter(line.count(sign) for line in bare if sign in line)
        usual = 2 * counts.total() > len(bare)
        # A tab never belongs to an id or to a list of ids, unless in quotes.
        return usual, len(bare) if sign == "\t" else max(counts.values(), default=0)

    # A bar is more often part of an id, so it separates only under a header that is known.
    barred = [_Row(0, line.split("|")) for line in lines[:_HEAD_LINES]]
    if _program(barred)[1] or _long_header(barred):
        return "|"
    best = max(_SEPARATORS, key=evidence)
    return best if evidence(best)[0] else " "


def _heading(cell: str) -> str:
    return re.sub("[^a-z0-9]", "", cell.lower())


def _cell(row: _Row, place: int) -> str:
    return row.cells[place] if place < len(row.cells) else ""


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max((place + 1 for place, cell in enumerate(cells) if cell), default=0)]


def _program(rows: Sequence[_Row]) -> tuple[int, str, int | None]:
    """The header's place among the rows, the program that writes it, and the families' column."""
    for place, row in enumerate(rows[:_HEAD_LINES]):
        headings = [_heading(cell) for cell in _trimmed(row.cells)]
        for marks, program in _PROGRAMS.items():
            if set(marks) < set(headings):
                return (
                    place,
                    program,
                    None if program == "Proteinortho" else headings.index(marks[0]),
                )
    return 0, "", None


def _long_header(rows: Sequence[_Row]) -> tuple[int, int, int, int | None] | None:
    """For a table with a row a gene: its header, and the columns of family, gene and genome."""
    for place, row in enumerate(rows[:_HEAD_LINES]):
        headings = [_heading(cell) for cell in row.cells]
        family, gene, genome = (
            next((k for k, heading in enumerate(headings) if pattern.fullmatch(heading)), None)
            for pattern in (_FAMILY_HEADING, _GENE_HEADING, _GENOME_HEADING)
        )
        if family is not None and gene is not None:
            return place, family, gene, genome
    return None


def _holds_counts(rows: Sequence[_Row]) -> bool:
    cells = [cell for row in rows[:_HEAD_LINES] for cell in row.cells[1:]]
    return bool(cells) and all(cell.isdigit() for cell in cells) and "0" in cells


def _check_rows(header: _Row, rows: Sequence[_Row], ended: bool, path: FilePath | None) -> None:
    if not rows:
        raise InputError("the table has only a header", path=path, remedy="Copy it again.")
    if _holds_counts(rows):
        raise InputError(
            "the table holds numbers of genes, not their ids",
            path=path,
            remedy="Give Orthogroups.tsv or N0.tsv, not Orthogroups.GeneCount.tsv.",
        )
    width = len(header.cells)
    for row in rows:
        if any(row.cells[width:]):
            raise InputError(
                f"the row has more cells than the {width} of the header",
                path=path,
                line=row.line,
                remedy="Put quotes around a cell that lists several genes, or separate with tabs.",
            )
    *earlier, last = rows
    if not ended and len(last.cells) < width and {len(row.cells) for row in earlier} == {width}:
        raise InputError(
            "the table looks truncated: its last row stops short",
            path=path,
            line=last.line,
            remedy="Copy it again.",
        )


def _entries(cell: str, family: str) -> Iterable[tuple[tuple[str, ...], str]]:
    return (((gene,), family) for gene in _ID.findall(cell) if gene.lower() not in _BLANKS)


def _wide(layout: str, header: _Row, rows: Sequence[_Row], label: int | None) -> Orthogroups:
    """A row for each family, named in the column `label`, and a column for each genome."""
    columns = {
        place: Column(name, [])
        for place, name in enumerate(header.cells)
        if place != label and not _NOT_A_GENOME.fullmatch(_heading(name))
    }
    for number, row in enumerate(rows, 1):
        family = ("" if label is None else _cell(row, label)) or f"group{number}"
        for place, cell in enumerate(row.cells):
            if cell and place in columns:
                columns[place].entries.extend(_entries(cell, family))
    return Orthogroups(layout, tuple(columns.values()))


def _long(rows: Sequence[_Row], family: int, gene: int, genome: int | None) -> Orthogroups:
    """A row for each gene."""
    columns: dict[str | None, Column] = {}
    for row in rows:
        name = None if genome is None else _cell(row, genome)
        if (label := _cell(row, family).removesuffix(":")).lower() not in _BLANKS:
            column = columns.setdefault(name, Column(name, []))
            column.entries.extend(_entries(_cell(row, gene), label))
    layout = f"genes in column {gene + 1}, families in column {family + 1}"
    return Orthogroups(layout, tuple(columns.values()))


def _lists(rows: Sequence[_Row]) -> Orthogroups:
    """A line for each family, which "name:" may begin, with the genes of all genomes."""
    column = Column(None, [])
    for number, row in enumerate(rows, 1):
        first, _, rest = " ".join(row.cells).partition(" ")
        if first.endswith(":"):
            column.entries.extend(_entries(rest, first[:-1]))
        else:
            column.entries.extend(_entries(f"{first} {rest}", f"group{number}"))
    return Orthogroups("a line for each family", (column,))
