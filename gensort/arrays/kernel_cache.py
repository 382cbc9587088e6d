"""Compiled kernels on disk.

This rests on private parts of Numba, so pyproject.toml bounds its version, and
tests/arrays/test_kernel_cache.py fails when they change.
"""

import hashlib
import sys
from collections.abc import Callable, Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.runtime import rtsys


class KernelCache(FunctionCache):  # type: ignore[misc]
    """Numba's cache, filed under all the code that a kernel reaches, and quicker to load.

    Numba's own stamp covers one file, and so would keep a kernel whose callee has changed.
    """

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Only now, and not when the kernel is defined, do all its callees exist.
        name = f"{self._py_func.__name__}-{digest(self._py_func)}.{sys.implementation.cache_tag}"
        self._cache_file = IndexDataCacheFile(self.cache_path, name, name)
        # Numba would first import all its compilers and SciPy's BLAS, half a second's work. Cached
        # kernels need only the runtime, as long as none of them calls linear algebra.
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


def digest(function: Callable[..., Any]) -> str:
    """Of a function's code, with that of the functions and the constants that it names."""
    return hashlib.sha256("\n".join(_described(function, set())).encode()).hexdigest()[:20]


def _described(value: Any, seen: set[object]) -> Iterator[str]:
    value = getattr(value, "py_func", value)
    if isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape} {value.tobytes().hex()}"
    elif isinstance(value, tuple):
        yield f"{type(value).__name__} {len(value)}"
        for item in value:
            yield from _described(item, seen)
    elif isinstance(value, ModuleType):
        yield value.__name__
    elif callable(value):
        members = getattr(value, "_fields", None) or getattr(value, "__members__", None)
        yield f"{getattr(value, '__module__', '')} {getattr(value, '__name__', '')} {members}"
        yield repr(getattr(value, "_field_defaults", None))
        if isinstance(value, FunctionType) and "error_model" in vars(value) and value not in seen:
            seen.add(value)
            yield repr(vars(value))
            for part in (value.__defaults__, *_parts(value.__code__, value)):
                yield from _described(part, seen)
    else:
        yield repr(sorted(value) if isinstance(value, frozenset) else value)


def _parts(code: CodeType, function: FunctionType) -> Iterator[object]:
    """What a piece of code is made of, and what its names stand for."""
    yield code.co_code, code.co_names, code.co_argcount
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _parts(constant, function)
        elif constant is None or constant is not function.__doc__:
            yield constant
    for value in (function.__globals__.get(name) for name in code.co_names):
        yield value
        if isinstance(value, ModuleType) and value.__name__.startswith("gensort"):
            yield from (vars(value).get(name) for name in code.co_names)
