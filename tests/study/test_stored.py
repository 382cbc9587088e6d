"""Stored JSON of an unknown version is refused, and never misread."""

import re
import shutil

import pytest

from gensort import InputError, Results
from tests.release.surface import RELEASES

STORED = sorted(path.relative_to(RELEASES[0]) for path in RELEASES[0].glob("study/**/*.json*"))


def open_whole(folder):
    results = Results(folder)
    return results.reconstruction, *map(results.scenario, results.pairs + results.branches)


@pytest.mark.parametrize("name", STORED, ids=lambda path: path.name)
@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ('"format_version":999', "has format version 999.*a later one"),
        ('"format":1', "has no format version"),
        ("", "not whole JSON"),
    ],
)
def test_the_error_names_the_file(tmp_path, name, field, expected):
    shutil.copytree(RELEASES[0] / "study", tmp_path / "study")
    path = tmp_path / name
    path.write_text(re.sub(r'"format_version": ?1', field, path.read_text()))
    with pytest.raises(InputError, match=f"{path.name}.*{expected}"):
        open_whole(tmp_path / "study")
