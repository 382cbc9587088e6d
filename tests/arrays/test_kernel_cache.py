"""Caching and linking use private parts of Numba. These tests fail if they change."""

import os
import subprocess
import sys

import numba
import numpy as np
import pytest

from gensort.arrays.compiled import inlined, inner, subroutine
from gensort.arrays.linking import KernelCompiler

KERNEL = """
from callee import shifted
from gensort.arrays.compiled import kernel

@kernel
def twice(number):
    return 2 * shifted(number)

print(twice(1), sum(twice.stats.cache_hits.values()))
"""
CALLEE = """
import numpy as np
from gensort.arrays.compiled import inner

SHIFTS = np.array([0, 10])

@inner
def shifted(number):
    "Adds a shift."
    return number + SHIFTS[number]
"""


def run(folder, callee):
    """The kernel's value, and whether it came from the cache."""
    (folder / "callee.py").write_text(callee)
    (folder / "main.py").write_text(KERNEL)
    environment = {key: value for key, value in os.environ.items() if "NUMBA" not in key}
    command = [sys.executable, "-B", "-c", "import main"]
    return subprocess.check_output(command, cwd=folder, env=environment, text=True).split()


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kernel")
    assert run(folder, CALLEE) == ["22", "0"]
    return folder


def test_a_kernel_is_not_compiled_again_for_a_change_of_prose(compiled):
    assert run(compiled, "# A comment.\n" + CALLEE.replace("Adds", "Makes")) == ["22", "1"]


@pytest.mark.parametrize(("old", "new", "value"), [("10", "20", "42"), ("+", "-", "-18")])
def test_a_kernel_follows_a_change_in_its_callee_or_a_constant(compiled, old, new, value):
    assert run(compiled, CALLEE.replace(old, new)) == [value, "0"]


def test_a_callee_is_translated_once_whatever_calls_it():
    @inner
    def square(number):
        return number * number

    @inlined
    def cube(number):
        return square(number) * number

    @subroutine
    def powers(number):
        return np.array([square(number), cube(number)])

    @numba.njit(pipeline_class=KernelCompiler)
    def total(number):
        return powers(number)[0] + powers(number)[1] + square(3) + cube(number)

    with numba.core.event.install_recorder("numba:compile") as recorder:
        assert total(2) == 4 + 8 + 9 + 8
    started = [event.data["dispatcher"].py_func for _, event in recorder.buffer if event.is_start]
    assert [started.count(function) for function in (square, cube, powers)] == [1, 1, 1]
