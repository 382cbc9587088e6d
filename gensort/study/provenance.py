"""What a study was made from. It holds no time, host or output folder, so it is reproducible."""

import json
import platform
from collections.abc import Mapping
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from packaging.requirements import Requirement

from gensort.formats.atomic import write_text
from gensort.formats.stored import stamped
from gensort.study.files import ResultFiles
from gensort.study.inputs import checksum, files_read
from gensort.version import __version__


def library_versions() -> dict[str, str]:
    """The installed version of each library that gensort depends on."""
    required = map(Requirement, metadata.requires("gensort") or ())
    names = (one.name for one in required if not one.marker or one.marker.evaluate({"extra": ""}))
    # A conda environment for the jobs is made from this list, and needs the extra too.
    extras = ["pyrodigal"] if find_spec("pyrodigal") else []
    return {name: metadata.version(name) for name in sorted([*names, *extras])}


def write_provenance(config: Mapping[str, Any], files: ResultFiles) -> None:
    record = {
        "versions": {
            "gensort": __version__,
            "python": platform.python_version(),
            **library_versions(),
        },
        "seed": config["seed"],
        "config": config,
        "inputs": [
            {"path": path, "bytes": Path(path).stat().st_size, "sha256": checksum(path)}
            for path in files_read(config)
        ],
    }
    text = json.dumps(stamped("provenance", record), indent=2, ensure_ascii=False)
    write_text(files.provenance, text + "\n")
