"""Files of one JSON value a line, any line of which can be read without the others."""

import json
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import accumulate, chain
from pathlib import Path
from typing import Any

from gensort.formats.atomic import write_text
from gensort.formats.resolution_json import resolution_from_json
from gensort.formats.stored import readable, stamped
from gensort.model.errors import InputError
from gensort.model.resolution import Resolution


def json_line(value: object) -> str:
    """ASCII alone, so that no reader finds a line end inside a name."""
    return json.dumps(value, separators=(",", ":")) + "\n"


def write_lines(path: Path, kind: str, header: Mapping[str, Any], lines: Iterable[object]) -> None:
    """A first line that has the format's version, and then a line a value."""
    write_text(path, map(json_line, chain([stamped(kind, header)], lines)))


class JsonLines:
    def __init__(self, path: Path) -> None:
        self.path = path

    @cached_property
    def _offsets(self) -> list[int]:
        with self.path.open("rb") as file:
            return list(accumulate(map(len, file), initial=0))

    def __getitem__(self, number: int) -> Any:
        with self.path.open("rb") as file:
            file.seek(self._offsets[min(number, len(self._offsets) - 1)] if number else 0)
            return _parsed(file.readline(), self.path, number + 1)


def read_record(kind: str, path: Path) -> dict[str, Any]:
    """A file that is one stored record."""
    return readable(kind, _parsed(path.read_bytes(), path), path)


def read_resolution(path: Path) -> Resolution:
    """A study that has stored none counted every gene."""
    return resolution_from_json(read_record("resolution", path)) if path.exists() else Resolution()


def _parsed(text: bytes, path: Path, line: int | None = None) -> Any:
    try:
        return json.loads(text)
    except ValueError as error:
        remedy = "Delete the file, and run the study again."
        raise InputError("this is not whole JSON", path=path, line=line, remedy=remedy) from error
