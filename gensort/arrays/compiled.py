"""How gensort's inner loops are compiled: the one module that sets Numba's options."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from gensort.arrays.kernel_cache import KernelCache

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls: on first use, kept on disk, and free of the GIL."""
    dispatcher = numba.njit(**_options(function, nogil=True))(function)
    # With no writable folder at all Numba refuses to cache, and each process compiles for itself.
    with suppress(RuntimeError):
        dispatcher._cache = KernelCache(function)
    return cast(_Function, dispatcher)


def subroutine(function: _Function) -> _Function:
    """Let kernels call a function that may allocate arrays. From Python it runs uncompiled."""
    return cast(_Function, register_jitable(**_options(function))(function))


def inner(function: _Function) -> _Function:
    """Like `subroutine`, for a function that neither allocates nor returns an array.

    It does without reference counts, which otherwise dominate a small function that takes a named
    tuple of arrays.
    """
    return cast(_Function, register_jitable(**_options(function, _nrt=False))(function))


def inlined(function: _Function) -> _Function:
    """Like `inner`, for a short, hot function: its arguments are then never copied."""
    options = _options(function, _nrt=False, forceinline=True)
    return cast(_Function, register_jitable(**options)(function))


def _options(function: Callable[..., Any], **chosen: bool) -> dict[str, object]:
    """Numba's options, which are also noted on the function so that the cache sees a change."""
    options = {"error_model": "numpy", **chosen}
    vars(function).update(options)
    return options
