"""What each release offered is still there, and what it stored still opens.

A folder here is named after a released commit, and was written by it. Never edit one.
"""

import json
import shutil

import pytest

import gensort
from tests.release import surface

POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@pytest.fixture(params=surface.RELEASES, ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture
def offered(release):
    return json.loads((release / "surface.json").read_text())


@pytest.fixture
def stored(release, tmp_path):
    return shutil.copytree(release / "study", tmp_path / "study")


def test_every_call_that_worked_still_binds_the_same_way(offered):
    today = surface.signatures()
    for name, released in offered["signatures"].items():
        now = today[name]
        positional = [one for one in released if one[1] in POSITIONAL]
        assert now[: len(positional)] == positional, name
        assert all(one in now for one in released), name
        assert all(one[2] != "required" for one in now if one not in released), name


@pytest.mark.parametrize(
    ("part", "read"), [("flags", surface.flags), ("config", surface.config_keys)]
)
def test_every_flag_and_key_still_takes_its_words(offered, part, read):
    today = read()
    for name, words in offered[part].items():
        assert set(words) <= set(today[name]), name


def test_the_released_types_keep_their_weights_and_their_order(offered):
    released = list(offered["weights"].items())
    assert list(gensort.WEIGHTS.items())[: len(released)] == released


def test_a_stored_study_opens_whole(stored):
    results = gensort.Results(stored)
    written = gensort.read_genomes(stored / "genomes.grimm")
    assert results.genomes == written
    ancestors = results.reconstruction.ancestors
    assert ancestors == gensort.read_genomes(stored / "ancestors" / "ancestors.grimm")
    assert all(len(results.places(name)) == one.gene_count for name, one in written.items())
    assert results.matrix("dcj").names == tuple(written)
    assert len(results.pairs) == 6
    assert len(results.branches) == len(results.reconstruction.tree.branches)
    for comparison in [*results.pairs, *results.branches]:
        scenario = results.scenario(comparison)
        assert scenario.counts == comparison.counts
        assert list(scenario.genomes())[-1].same_order((written | ancestors)[comparison.target])


def test_a_stored_study_gets_a_report(stored):
    gensort.write_report(gensort.Results(stored))
    assert "Alpha" in (stored / "report.html").read_text()
    assert (stored / "figures" / "tree.svg").is_file()
