"""blocks_coords.txt, of Sibelia and maf2synteny: numbered sequences, then a table a block."""

import re

from gensort.formats.blocks.block import Block, Blocks, Row, rows_of
from gensort.formats.blocks.owners import with_genomes
from gensort.formats.intervals import position
from gensort.formats.text import FilePath

_HEADING = re.compile(r"^\W*Seq_id\W+Size\W+Description", re.MULTILINE | re.IGNORECASE)
_BLOCK = re.compile(r"Block #(\S+)", re.IGNORECASE)
_ROW = "a listed sequence's number, a strand, a start, an end and a length"


def is_shown_by(head: str) -> bool:
    return bool(_HEADING.search(head))


def parse(text: str, path: FilePath | None) -> Blocks:
    sequences: dict[str, str] = {}
    blocks, name, begun = [], "", False
    for row in rows_of(text, path):
        first = row.cells[0]
        if first.lower() == "seq_id":
            begun = True
        elif found := _BLOCK.fullmatch(" ".join(row.cells)):
            name = found[1]
        elif not begun or first.startswith("---"):
            continue
        elif name:
            blocks.append(_block(name, row, sequences))
        elif len(row.cells) > 2 and row.cells[2]:
            sequences[first] = _new_name(row, sequences)
        else:
            raise row.fault("a sequence's number, size and name")
    return with_genomes(blocks, names_may_be_whole=True)


def _new_name(row: Row, sequences: dict[str, str]) -> str:
    name = row.cells[2].split()[0]
    if name in sequences.values():
        raise row.fault("a name of its own: two sequences are called so, and cannot be told apart")
    return name


def _block(name: str, row: Row, sequences: dict[str, str]) -> Block:
    number, sign, *positions = [*row.cells, ""]
    start, end, strand = row.span([*positions[:2], sign], _ROW)
    length = position(positions[2])
    if number not in sequences or length not in (end - start, end - start + 1):
        raise row.fault(_ROW)
    # Sibelia counts from 1 and maf2synteny from 0, which the length shows.
    return Block(name, "", sequences[number], start + (length == end - start), end, strand)
