import os
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from gensort.report.figures.painting import Painting
from gensort.report.files import FIGURES
from gensort.report.overview import Overview
from gensort.report.writing import write_report
from tests.builders import genome
from tests.report.studies import ODD_GENES, ORDERS, run_study

WRITE = "from gensort.report.writing import *; write_report(Results('.'), threads=2)"


def texts(path):
    return {node.text for node in ElementTree.parse(path).iterfind(".//{*}text")}


def test_another_process_with_other_settings_writes_the_same_bytes(results, tmp_path):
    written = shutil.ignore_patterns("report.html", "figures")
    copy = shutil.copytree(results.layout.folder, tmp_path / "elsewhere", ignore=written)
    (copy / "matplotlibrc").write_text("font.family: serif\ntext.usetex: True\n")
    changes = {"PYTHONHASHSEED": "7", "SOURCE_DATE_EPOCH": "86400"}
    subprocess.run([sys.executable, "-c", WRITE], cwd=copy, env=os.environ | changes, check=True)
    assert sorted(path.name for path in (copy / "figures").iterdir()) == sorted(FIGURES)
    for name in ["report.html", *(f"figures/{figure}" for figure in FIGURES)]:
        assert (copy / name).read_bytes() == (results.layout.folder / name).read_bytes(), name


@pytest.mark.parametrize("figure", ["tree", "distances", "gene_orders"])
def test_names_stay_text_in_figures(results, figure):
    assert set(ORDERS) <= texts(results.layout.figures / f"{figure}.svg")


def test_figures_name_genes_ancestors_and_types(results):
    assert {"Root", "Inner", *ODD_GENES} <= texts(results.layout.figures / "ancestors.svg")
    assert {"inversion (1)", "deletion (1)"} <= texts(results.layout.figures / "tree.svg")


def test_two_equal_genomes_without_measures_still_get_every_file(tmp_path):
    genomes = [genome("a b c @", name) for name in "AB"]
    results = run_study(tmp_path, genomes, measures=[], pairs="none")
    write_report(results)
    for name in FIGURES:
        assert (results.layout.figures / name).read_bytes().startswith((b"%PDF", b"<?xml"))


def test_an_ancestor_is_drawn_between_its_clades_and_a_leaf_at_its_count(results):
    spots = Overview(results).spots
    assert [spot.row for spot in spots] == [2.5, 0.5, 0, 1, 2, 3, 4]
    assert [spot.operations for spot in spots] == [0, 0, 0, 1, 1, 0, 0]


def test_support_follows_its_adjacency_when_a_circle_is_turned():
    painting = Painting(genome("a b c d @"))
    # The adjacencies are bc, ab, da and cd, in this order.
    (track,) = painting.tracks(genome("-c -b -a -d @"), [[0.2, 0.1, 0.4, 0.3]])
    assert track == (("a", "b", "c", "d"), [0.1, 0.2, 0.3, 0.4])
