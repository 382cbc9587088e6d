import os

import pytest

from gensort.study import compiled_mark
from gensort.study.compiled_mark import is_compiled, mark_compiled


@pytest.fixture
def module(tmp_path, monkeypatch):
    """The one file of a package whose refined search is compiled."""
    monkeypatch.setattr(compiled_mark, "PACKAGE", tmp_path)
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    (tmp_path / "module.py").touch()
    assert not is_compiled("refined")
    mark_compiled("refined")
    assert is_compiled("refined")
    return tmp_path / "module.py"


def test_the_mark_holds_for_one_method_and_until_the_code_changes(module):
    assert not is_compiled("bader")
    os.utime(module, (0, 0))
    assert not is_compiled("refined")


@pytest.mark.parametrize("variable", ["NUMBA_CPU_NAME", "NUMBA_CACHE_DIR"])
def test_the_mark_holds_for_no_other_processor_or_cache(module, monkeypatch, variable):
    monkeypatch.setenv(variable, "other")
    assert not is_compiled("refined")
