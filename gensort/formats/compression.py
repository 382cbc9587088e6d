"""The bytes of a file, plain or compressed, which is told from its content."""

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import IO, cast

from gensort.model import limits
from gensort.model.errors import InputError

_CHUNK_BYTES = 2**20
_BZIP2 = re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)")
_BYTES = "bytes in the file, once decompressed"
# zipfile reports an encrypted member and an unknown method as RuntimeError.
_DAMAGE = (EOFError, OSError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError)


def read_chunks(path: str | os.PathLike[str], limit: int) -> Iterator[bytes]:
    """The decompressed content in pieces, of at most `limit` bytes together."""
    with _opened(path) as file, ExitStack() as stack:
        limits.check_limit(os.fstat(file.fileno()).st_size, limit, _BYTES, path)
        total = 0
        try:
            stream = _unpacked(file, stack, path)
            # A browser may compress a download that was compressed already.
            if stream is not file:
                stream = _unpacked(stream, stack, path)
            while chunk := stream.read(_CHUNK_BYTES):
                total += len(chunk)
                limits.check_limit(total, limit, _BYTES, path)
                if _is_implausible(total, file):
                    raise InputError(
                        f"the file expands more than {limits.MAX_EXPANSION}-fold, which is "
                        "gensort's limit",
                        path=path,
                        remedy="If it is the file you meant, decompress it first.",
                    )
                yield chunk
        except InputError:
            raise
        except (*_DAMAGE, ValueError) as error:
            raise InputError(
                f"the compressed file is truncated or damaged ({error})",
                path=path,
                remedy="Download or copy it again.",
            ) from None


def _is_implausible(expanded: int, file: IO[bytes]) -> bool:
    """Whether what was read so far is far more than real data could have come from."""
    if expanded <= limits.EXPANSION_ALLOWANCE_BYTES or not file.seekable():
        return False
    return expanded > limits.MAX_EXPANSION * file.tell()


def _opened(path: str | os.PathLike[str]) -> IO[bytes]:
    try:
        return Path(path).open("rb")
    except FileNotFoundError:
        problem, remedy = "there is no such file", "Check the path and the working directory."
    except IsADirectoryError:
        problem, remedy = "this is a folder", "Give the path of a file."
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        problem, remedy = f"the file cannot be opened ({reason})", "Check its path and permissions."
    raise InputError(problem, path=path, remedy=remedy)


def _unpacked(stream: IO[bytes], stack: ExitStack, path: str | os.PathLike[str]) -> IO[bytes]:
    magic = cast(io.BufferedReader, stream).peek(10)
    if magic.startswith(b"\x1f\x8b"):
        return cast(IO[bytes], stack.enter_context(gzip.open(stream)))
    if _BZIP2.match(magic):
        return stack.enter_context(bz2.open(stream))
    if magic.startswith(b"\xfd7zXZ\0"):
        return stack.enter_context(lzma.open(stream))
    if magic.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        archive = stack.enter_context(zipfile.ZipFile(stream))
        return stack.enter_context(archive.open(_only_member(archive, path)))
    return stream


def _only_member(archive: zipfile.ZipFile, path: str | os.PathLike[str]) -> str:
    names = [
        name
        for name in archive.namelist()
        if not name.endswith(("/", ".DS_Store")) and not name.startswith("__MACOSX/")
    ]
    if "[Content_Types].xml" in names or "mimetype" in names:
        raise InputError(
            "this is a workbook or a word-processor document, not text",
            path=path,
            remedy="Save it as plain text, or a table as CSV or tab-separated text.",
        )
    if len(names) != 1:
        raise InputError(
            f"the zip archive holds {len(names)} files",
            path=path,
            remedy="Unpack it, and give the path of the file to read.",
        )
    return names[0]
