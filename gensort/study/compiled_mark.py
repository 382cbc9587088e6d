"""A note that the scenarios' kernels are compiled, which spares a run from loading them to see.

A note that has outlived its kernels costs only time: each batch then compiles for itself.
"""

import hashlib
import os
import platform
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from gensort.formats.atomic import write_text
from gensort.study.installation import PACKAGE


def is_compiled(method: str) -> bool:
    with suppress(OSError):
        return _path(method).read_text() == _circumstances()
    return False


def mark_compiled(method: str) -> None:
    """A read-only installation goes without."""
    with suppress(OSError):
        write_text(_path(method), _circumstances())


def _path(method: str) -> Path:
    return Path(os.environ.get("NUMBA_CACHE_DIR") or PACKAGE / "__pycache__", f"{method}.compiled")


def _circumstances() -> str:
    """All that calls for compiling anew: the code, Numba, Python and the processor."""
    numba = find_spec("numba")
    files = [*sorted(PACKAGE.rglob("*.py")), Path(str(numba and numba.origin))]
    processor = os.environ.get("NUMBA_CPU_NAME") or platform.node()
    facts = sys.version, processor, [(str(file), file.stat().st_mtime_ns) for file in files]
    return hashlib.sha256(repr(facts).encode()).hexdigest()
