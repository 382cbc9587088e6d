"""inferCARs' blocks: ">name", then "genome.sequence:start-end strand" for each copy."""

import re

from gensort.formats.blocks.block import Block, Blocks, rows_of
from gensort.formats.blocks.owners import with_genomes
from gensort.formats.text import FilePath

_START = re.compile(r'^\W*>.*\n\s*"?[^\s>]+:\d+-\d+[ \t,;"]+[+-](?!\w)', re.MULTILINE)
_COPY = re.compile(r"(\S+):(\d+)-(\d+) +([+-])(?: .*)?")
_ROW = "written as 'genome.sequence:start-end +'"


def is_shown_by(head: str) -> bool:
    return bool(_START.search(head))


def parse(text: str, path: FilePath | None) -> Blocks:
    blocks, name = [], ""
    for row in rows_of(text, path):
        line = " ".join(row.cells)
        found = _COPY.fullmatch(line)
        if line.startswith(">") and line[1:].strip():
            name = line[1:].split()[0]
        elif name and found:
            start, end, strand = row.span(found.groups()[1:], _ROW)
            blocks.append(Block(name, "", found[1], start + 1, max(end, start + 1), strand))
        elif name or found:
            raise row.fault(f"{_ROW}, below a block's '>name'")
    return with_genomes(blocks, names_may_be_whole=False)
