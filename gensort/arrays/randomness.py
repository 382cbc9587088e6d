"""Random numbers for kernels. Each stream is its own array, so threads cannot disturb a seed."""

import hashlib

import numpy as np
from numpy.typing import NDArray

from gensort.arrays.compiled import inlined, inner

Stream = NDArray[np.uint64]
_STRIDE = np.uint64(0x9E3779B97F4A7C15)


def new_stream(*keys: int | str) -> Stream:
    """The stream that belongs to a seed and to whatever else tells one task from another."""
    digest = hashlib.sha256(repr(tuple(map(str, keys))).encode()).digest()
    return np.array([int.from_bytes(digest[:8], "little")], dtype=np.uint64)


@inlined
def _mixed(bits: np.uint64) -> np.uint64:
    """The mixer of SplitMix64, by Steele, Lea and Flood."""
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inner
def scramble(value: int) -> int:
    """A number in [0, 2**61) that looks random, and is the same each time."""
    return int(np.int64(_mixed(np.uint64(value + 1) * _STRIDE) >> np.uint64(3)))


@inner
def uniform(stream: Stream) -> float:
    """The next number in [0, 1)."""
    stream[0] += _STRIDE
    return float(np.int64(_mixed(stream[0]) >> np.uint64(11))) / 2.0**53


@inner
def below(stream: Stream, limit: int) -> int:
    """The next whole number in [0, limit)."""
    return int(uniform(stream) * limit)
