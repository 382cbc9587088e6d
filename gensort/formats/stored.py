"""The version of each kind of JSON that gensort stores, and the check that every reader makes."""

from collections.abc import Mapping
from os import PathLike
from typing import Any

from gensort.model.errors import InputError

# Raise a version when an earlier gensort would misread the file. All earlier ones stay readable.
FORMAT_VERSIONS = {
    "scenario": 2,
    "batch of scenarios": 1,
    "store of genomes": 2,
    "resolution": 1,
    "reconstruction": 1,
    "provenance": 1,
}


def stamped(kind: str, fields: Mapping[str, Any]) -> dict[str, Any]:
    return {"format_version": FORMAT_VERSIONS[kind], **fields}


def readable(kind: str, fields: Any, path: str | PathLike[str] | None = None) -> dict[str, Any]:
    """The fields of a stored record, if this gensort knows its version."""
    version = fields.get("format_version") if isinstance(fields, Mapping) else None
    if type(version) is not int or version < 1:
        remedy = "Give one that gensort wrote, or run the study again."
        raise InputError(f"this {kind} has no format version", path=path, remedy=remedy)
    if version > (latest := FORMAT_VERSIONS[kind]):
        raise InputError(
            f"this {kind} has format version {version}, and this gensort reads up to {latest}",
            path=path,
            remedy="Open it with the gensort that wrote it, or a later one.",
        )
    return dict(fields)
