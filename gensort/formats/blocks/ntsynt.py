"""ntSynt's table: block, genome, sequence, start, end and strand, counted from 0."""

from collections import Counter
from itertools import dropwhile

from gensort.formats.blocks.block import Block, Blocks, Row, rows_of
from gensort.formats.intervals import looks_like_number
from gensort.formats.text import FilePath
from gensort.model.errors import InputError

_ROW = "a block, a genome, a sequence, a start, an end and a strand"


def is_shown_by(head: str) -> bool:
    return any(map(_is_block, rows_of(head)))


def _is_block(row: Row) -> bool:
    cells = row.cells
    return len(cells) > 5 and cells[5] in ("+", "-") and all(map(looks_like_number, cells[3:5]))


def _is_heading(row: Row) -> bool:
    return not any(map(looks_like_number, row.cells[3:5]))


def parse(text: str, path: FilePath | None) -> Blocks:
    blocks = []
    for row in dropwhile(_is_heading, rows_of(text, path)):
        start, end, strand = row.span(row.cells[3:6], _ROW)
        name, genome, sequence = row.cells[:3]
        if not (name and genome and sequence) or name[0] == "#":
            raise row.fault(_ROW)
        blocks.append(Block(name, genome, sequence, start + 1, max(end, start + 1), strand))
    *earlier, last = Counter(block.name for block in blocks).values()
    if len(earlier) > 1 and len(set(earlier)) == 1 and last < earlier[0]:
        raise InputError(
            "the file looks truncated: its last block lacks genomes that all the others have",
            path=path, remedy="Copy it again.",
        )  # fmt: skip
    return blocks, []
