"""Mauve's backbone: a row a block, with two ends for each genome, negative if it is reversed."""

import re

from gensort.formats.blocks.block import Block, Blocks, rows_of
from gensort.formats.text import FilePath

CONCATENATED = (
    "Mauve strings a genome's sequences together. If a genome has several, its positions count "
    "along them all, and their joins may show as rearrangements."
)
_LEFT_END = re.compile(r"(seq_?\d+)_leftend", re.IGNORECASE)


def is_shown_by(head: str) -> bool:
    return bool(_LEFT_END.search(head))


def parse(text: str, path: FilePath | None) -> Blocks:
    genomes: list[str] = []
    blocks, number = [], 0
    for row in rows_of(text, path):
        if not genomes:
            genomes = _LEFT_END.findall(" ".join(row.cells).lower())
            continue
        expected = f"two ends of one sign for each of {len(genomes)} genomes"
        if len(row.cells) != 2 * len(genomes):
            raise row.fault(expected)
        number += 1
        for genome, *ends in zip(genomes, row.cells[::2], row.cells[1::2], strict=True):
            signs = "".join({"-" if end.startswith("-") else "+" for end in ends})
            start, end, strand = row.span([*(e.removeprefix("-") for e in ends), signs], expected)
            if end:
                blocks.append(Block(str(number), genome, genome, max(start, 1), end, strand))
    return blocks, [CONCATENATED]
