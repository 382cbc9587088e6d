"""Coordinates as GFF and BED write them."""

import re
from pathlib import Path

from gensort.formats.features import Molecule
from gensort.model.annotation import Part
from gensort.model.errors import InputError

# pandas adds ".0", R writes a round number as 1e+05, and some tools mark an open end with < or >.
_POSITION = re.compile(r"[<>]?(\d{1,12}(\.0+)?|\d(\.\d{1,4})?e\+0\d)[<>]?")
_ANY_NUMBER = re.compile(r"[<>]?\d[\d.,eE+\s]*[<>]?")


def position(text: str) -> int | None:
    """The whole number that a cell holds, if it holds one beyond doubt."""
    if text.isdecimal() and len(text) <= 12:
        return int(text)
    match = _POSITION.fullmatch(text.strip())
    # 1.000 may be a thousand.
    return round(float(match[1])) if match and not match[1].endswith(".000") else None


def looks_like_number(text: str) -> bool:
    return bool(_ANY_NUMBER.fullmatch(text.strip()))


def around_origin(row: Part, molecule: Molecule, path: Path, line: int) -> list[Part]:
    """The row's one stretch, or its two if it crosses the origin.

    GFF3 counts such a row's end on past the length. MITOS and others write an end that is smaller
    than the start.
    """
    start, end, strand = row
    length = molecule.length
    if start > end and 2 * (start - end) <= length and not molecule.circular:
        raise InputError(
            f"the start, {start}, lies after the end, {end}",
            path=path, line=line, remedy="Write the smaller position first, on either strand.",
        )  # fmt: skip
    if start > end:
        return [Part(start, max(length, start), strand), Part(1, end, strand)]
    if molecule.circular and length < end <= 2 * length:
        if start > length:
            return [Part(start - length, end - length, strand)]
        return [Part(start, length, strand), Part(1, end - length, strand)]
    return [row]
