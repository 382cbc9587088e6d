"""XMFA, of Mauve and Parsnp: "> genome:start-end strand" above each sequence, "=" after a block."""

import re
from collections import Counter

from gensort.formats.blocks.backbone import CONCATENATED
from gensort.formats.blocks.block import Block, Blocks
from gensort.formats.text import FilePath, excerpt, line_at
from gensort.model.errors import InputError

_START = re.compile(r"^(#FormatVersion\s+(Mauve|Parsnp)|> *\d+:\d+-\d+\s+[+-])", re.MULTILINE)
_MARKED_LINE = re.compile(r"^[ \t]*([>=])(.*)", re.MULTILINE)
_COPY = re.compile(r"\s*(\d{1,9}):(\d{1,12})-(\d{1,12})\s+([+-])(?:\s+(.*))?")
_FILE = re.compile(
    r"^#+Sequence(?:(\d{1,9})File|Index\s+(\d{1,9})\s+##SequenceFile)[ \t]+(.*\S)", re.MULTILINE
)


def is_shown_by(head: str) -> bool:
    return bool(_START.search(head))


def parse(text: str, path: FilePath | None) -> Blocks:
    header = text[: max(text.find(">"), 0)]
    files = {int(mauve or parsnp): file for mauve, parsnp, file in _FILE.findall(header)}
    copies, number = [], 1
    for line in _MARKED_LINE.finditer(text):
        if line[1] == "=":
            number += 1
        elif found := _COPY.fullmatch(line[2]):
            genome, first, last = map(int, found.groups()[:3])
            files.setdefault(genome, (found[5] or "").strip())
            if first or last:
                strand = -1 if found[4] == "-" else 1
                copies.append((number, genome, max(min(first, last), 1), max(first, last), strand))
        else:
            raise InputError(
                f"{excerpt(line[0])} is not written as '> genome:start-end strand'",
                path=path, line=line_at(text, line.start()),
                remedy="Give the file as Mauve wrote it.",
            )  # fmt: skip
    if copies and copies[-1][0] == number:
        raise InputError(
            "the file looks truncated: its last block has no '=' after it",
            path=path, remedy="Copy it again.",
        )  # fmt: skip
    names = _genome_names(files)
    blocks = [
        Block(str(block), names[genome], names[genome], start, end, strand)
        for block, genome, start, end, strand in copies
    ]
    return blocks, [CONCATENATED]


def _genome_names(files: dict[int, str]) -> dict[int, str]:
    """Each one's file, unless they share files: then seq0, seq1 and so on, as in the backbone."""
    names = {genome: re.split(r"[/\\]", file)[-1] for genome, file in files.items()}
    if all(names.values()) and set(Counter(names.values()).values()) == {1}:
        return names
    return {genome: f"seq{genome - 1}" for genome in files}
