"""The cells of one row of a table, however a program or a spreadsheet has parted them."""

import re

_FIRST_SEPARATOR = re.compile(r'\s*(?:"[^"]*"|#? ?[^\s,;]*(?: id)?) *([,;])', re.IGNORECASE)
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]$|N/A$)|```")


def holds_data(cells: list[str]) -> bool:
    """Whether a row is neither empty nor a comment. A spreadsheet's #REF! is no comment."""
    return bool(cells) and not _COMMENT.match(cells[0])


def cells_of(line: str) -> list[str]:
    """Tabs part the cells if there are any; else whatever follows the first cell."""
    if "\t" in line:
        cells = line.split("\t")
    else:
        found = _FIRST_SEPARATOR.match(line)
        cells = line.split(found[1] if found else None)
    cells = [cell.strip().strip('"') for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells
