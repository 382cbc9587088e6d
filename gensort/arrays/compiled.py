"""How gensort's inner loops are compiled: the one module that sets Numba's options."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from gensort.arrays.kernel_cache import KernelCache
from gensort.arrays.linking import KernelCompiler, let_kernels_call

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls: on first use, kept on disk, and free of the GIL."""
    options = _options(function, nogil=True)
    dispatcher = numba.njit(pipeline_class=KernelCompiler, no_cfunc_wrapper=True, **options)(
        function
    )
    # With no writable folder at all Numba refuses to cache, and each process compiles for itself.
    with suppress(RuntimeError):
        dispatcher._cache = KernelCache(function)
    return cast(_Function, dispatcher)


def subroutine(function: _Function) -> _Function:
    """Let kernels call a function that may allocate arrays. From Python it runs uncompiled."""
    let_kernels_call(function, _options(function))
    return function


def inner(function: _Function) -> _Function:
    """Like `subroutine`, for a function that neither allocates nor returns an array.

    It does without reference counts, which otherwise dominate a small function that takes a named
    tuple of arrays.
    """
    let_kernels_call(function, _options(function, _nrt=False))
    return function


def inlined(function: _Function) -> _Function:
    """Like `inner`, for a short, hot function: its arguments are then never copied."""
    let_kernels_call(function, _options(function, _nrt=False, forceinline=True))
    return function


def _options(function: Callable[..., Any], **chosen: bool) -> dict[str, object]:
    """Numba's options, which are also noted on the function so that the cache sees a change."""
    options = {"error_model": "numpy", **chosen}
    vars(function).update(options)
    return options
