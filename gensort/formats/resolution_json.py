"""A study's resolution, as it is stored."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from gensort.formats.stored import stamped
from gensort.model.resolution import Resolution


def resolution_to_json(resolution: Resolution) -> dict[str, Any]:
    return stamped("resolution", asdict(resolution))


def resolution_from_json(fields: Mapping[str, Any]) -> Resolution:
    """From a record whose version has been checked."""
    own = {key: value for key, value in fields.items() if key != "format_version"}
    own["curve"] = tuple(map(tuple, own["curve"]))
    return Resolution(**own)
