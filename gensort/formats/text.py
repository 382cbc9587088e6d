"""The one place where a user's file becomes text."""

import codecs
import os
import re
from collections.abc import Iterator
from itertools import chain

from gensort.formats.compression import read_chunks
from gensort.model import limits
from gensort.model.errors import InputError

FilePath = str | os.PathLike[str]

# UTF-32's mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FOREIGN = {
    b"\x28\xb5\x2f\xfd": ("compressed with Zstandard", "Decompress it with `zstd -d`."),
    b"\xd0\xcf\x11\xe0": ("an Excel or Word document", "Save it as plain text or CSV."),
    b"{\\rtf": ("rich text (RTF)", "Save it as plain text."),
    b"%PDF-": ("a PDF document", "Give the data as plain text."),
    b"version https://git-lfs": ("a Git LFS pointer", "Fetch the content with `git lfs pull`."),
}
# Decoding leaves each byte that is not UTF-8 as a lone surrogate; these are its Windows-1252 signs.
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_WESTERN = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or "\ufffd" for byte in range(128, 256)
}
# What other code pages look like when read as Windows-1252: a byte that it lacks, a whole word of
# accents, a capital or a rare symbol within a word.
_NOT_WESTERN = re.compile(
    r"\ufffd|[À-ÿ¡-¿]{4}|[a-z][À-ÖØ-ÞŠŒŽŸ]|[A-Za-z][‚ƒ„ˆ‰‹˜›¡¢£¤¥¦¨¬¯¸¹³¼½¾¿Ÿ]|[a-z][†‡”][a-z]"
)


def read_text(path: FilePath, *, exact: bool = False) -> str:
    """The file's text: decompressed, decoded, and with "\\n" for every line end.

    What is not Unicode is read as Windows-1252. With `exact`, for files in which each letter of a
    name counts, text that makes no sense in that code page is refused.
    """
    return "".join(_pieces(path, limits.MAX_TEXT_BYTES, exact))


def read_lines(path: FilePath) -> Iterator[str]:
    """The lines of `read_text`, without their ends, for a file too large to hold."""
    unfinished: list[str] = []
    length = 0
    for piece in _pieces(path, limits.MAX_STREAM_BYTES, exact=False):
        *lines, rest = piece.split("\n")
        if lines:
            lines[0] = "".join([*unfinished, lines[0]])
            unfinished, length = [], 0
            yield from lines
        unfinished.append(rest)
        length += len(rest)
        limits.check_limit(length, limits.MAX_TEXT_BYTES, "characters in one line", path)
    if length:
        yield "".join(unfinished)


def line_at(text: str, position: int) -> int:
    """The number, from 1, of the line that holds a position."""
    return text.count("\n", 0, position) + 1


def excerpt(text: str, width: int = 60) -> str:
    """A user's text in quotes for a message: on one line, and cut if it is long."""
    return repr(text if len(text) <= width else text[:width] + "…")


def _pieces(path: FilePath, limit: int, exact: bool) -> Iterator[str]:
    lines, held = 0, ""
    for decoded in _decoded(path, limit):
        piece = held + decoded
        # A line end may be split between two pieces; only the last piece is empty.
        held = piece[max(len(piece.rstrip("\r")), len(piece) - 2) :] if decoded else ""
        piece = piece.removesuffix(held)
        if "\r" in piece:
            piece = piece.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        if "\0" in piece:
            raise InputError(
                "the file holds binary data, not text",
                path=path,
                remedy="Give a text file, plain or compressed; unpack a tar archive first.",
            )
        if not piece.isascii():
            # Files that were joined keep their byte-order marks.
            piece = piece.replace("\ufeff", "").replace("\u200b", "")
            if _STRAY_BYTE.search(piece):
                piece = piece.translate(_WESTERN)
                if exact:
                    _check_western(piece, path, lines)
        lines += piece.count("\n") if exact else 0
        # DOS marks the end of a file.
        yield piece.removesuffix("\x1a")


def _decoded(path: FilePath, limit: int) -> Iterator[str]:
    """Pieces of text, none empty but the last."""
    chunks = read_chunks(path, limit)
    first = next(chunks, b"")
    for magic, (kind, remedy) in _FOREIGN.items():
        if first.startswith(magic):
            raise InputError(f"the file is {kind}", path=path, remedy=remedy)
    encoding = _encoding(first)
    errors = "surrogateescape" if encoding == "utf-8" else "strict"
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    try:
        yield from filter(None, map(decoder.decode, chain([first], chunks)))
        yield from filter(None, [decoder.decode(b"", final=True)])
    except UnicodeError:
        raise InputError(
            f"the file begins as {encoding.upper()} text, but is truncated or damaged",
            path=path,
            remedy="Save it again, as UTF-8.",
        ) from None
    yield ""


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero that is one half of each Latin letter.
    sample = head[:4096]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _check_western(piece: str, path: FilePath, lines_before: int) -> None:
    if odd := _NOT_WESTERN.search(piece):
        around = piece[max(odd.start() - 10, 0) : odd.end() + 10]
        raise InputError(
            "the text is neither Unicode nor Western European (Windows-1252), and the file does "
            f"not say which code page it uses: near {excerpt(around)}",
            path=path,
            line=lines_before + line_at(piece, odd.start()),
            remedy="Save it with the encoding UTF-8.",
        )
