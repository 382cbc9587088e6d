"""Tab-separated tables in which a user's text cannot become a spreadsheet's formula."""

import re
from collections.abc import Iterable, Sequence

# Leading apostrophes count too, so that taking one off is never ambiguous.
_FORMULA = re.compile(r"'*+(?:[\t\r\n]|\s*+[=+@-])")
# Negative numbers and signed genes can call nothing, and other programs must read them as they are.
_HARMLESS = re.compile(r"-[\w.:, -]*+|-[0-9.]++e\+[0-9]++|\+")
_NEEDS_QUOTES = re.compile(r'[\t\r\n"]')
# A row without any of these can be joined as it is.
_NEEDS_CARE = re.compile(r"""[\r\n"']|None|\t[^\S\t]*+[=+@-]""")
_CELL = re.compile(r'(?:"((?:[^"]++|"")*+)"|([^\t\n]*+))(\t|\n|\Z)')


def format_tsv(rows: Iterable[Sequence[object]]) -> str:
    """A line a row. None is an empty cell, and a would-be formula gets a leading apostrophe."""
    return "".join([_format_row(row) + "\n" for row in rows])


def parse_tsv(text: str) -> list[list[str]]:
    """The cells that `format_tsv` was given, as text."""
    if '"' not in text and "'" not in text:
        return [line.split("\t") if line else [] for line in _lines(text)]
    rows: list[list[str]] = []
    row: list[str] = []
    for cell in _CELL.finditer(text):
        quoted, bare, end = cell.groups()
        if row or bare != "" or end == "\t":
            value = bare if quoted is None else quoted.replace('""', '"')
            row.append(value[1:] if value[:1] == "'" and _is_formula(value[1:]) else value)
        if end == "\n" or (row and not end):
            rows.append(row)
            row = []
    return rows


def _lines(text: str) -> list[str]:
    return text.removesuffix("\n").split("\n") if text else []


def _is_formula(text: str) -> bool:
    return bool(_FORMULA.match(text)) and not _HARMLESS.fullmatch(text)


def _format_row(row: Sequence[object]) -> str:
    line = "\t".join(map(str, row))
    if line.count("\t") != len(row) - 1 or _NEEDS_CARE.search("\t" + line):
        line = "\t".join([str(cell) if type(cell) is int else _format_cell(cell) for cell in row])
    return line or '""' * len(row)


def _format_cell(cell: object) -> str:
    text = "" if cell is None else str(cell)
    if _is_formula(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
