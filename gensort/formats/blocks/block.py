"""What the formats of synteny blocks have in common."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gensort.formats.cells import cells_of, holds_data
from gensort.formats.intervals import position
from gensort.formats.text import FilePath, excerpt
from gensort.model.errors import InputError

_STRANDS = {"+": 1, "-": -1}


class Block(NamedTuple):
    """One copy of a block, from base `start` to base `end`, counted from 1."""

    name: str
    genome: str
    sequence: str
    start: int
    end: int
    strand: int


Blocks = tuple[list[Block], list[str]]


class Row(NamedTuple):
    """A line that is neither empty nor a comment."""

    cells: list[str]
    line: int
    path: FilePath | None

    def fault(self, expected: str) -> InputError:
        return InputError(
            f"{excerpt(' '.join(self.cells))} is not {expected}",
            path=self.path,
            line=self.line,
            remedy="Give the file as the program wrote it. If it was truncated, copy it again.",
        )

    def span(self, words: Sequence[str], expected: str) -> tuple[int, int, int]:
        """The lower end, the upper end and the strand, from two positions and a sign."""
        ends = [found for word in words[:2] if (found := position(word)) is not None]
        if len(words) != 3 or len(ends) != 2 or words[2] not in _STRANDS:
            raise self.fault(expected)
        return min(ends), max(ends), _STRANDS[words[2]]


def rows_of(text: str, path: FilePath | None = None) -> Iterator[Row]:
    for number, line in enumerate(text.split("\n"), 1):
        cells = cells_of(line)
        if holds_data(cells):
            yield Row(cells, number, path)
