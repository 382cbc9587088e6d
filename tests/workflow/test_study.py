import hashlib
import json
import re
import zipfile
from itertools import combinations

import pytest
from Bio import Phylo

from gensort import __version__
from gensort.operations import UNASKED, WEIGHTS
from gensort.study.results import Results
from tests.release.surface import RELEASES
from tests.workflow.driving import (
    BACKWARDS,
    FILES,
    ORDERS,
    PAGE,
    PATH_LIKE,
    REVERSED,
    SHORTENED,
    snakemake,
    table,
)


@pytest.fixture(scope="module")
def results(study):
    return Results(study / "results")


def happened(comparison):
    return {kind: count for kind, count in comparison.counts.items() if count}


@pytest.mark.parametrize(
    "name",
    [
        "genomes.grimm",
        "distances/dcj.phy",
        "ancestors/ancestors.grimm",
        "ancestors/support.tsv",
        "figures/tree.svg",
        "figures/tree.pdf",
        "report.html",
    ],
)
def test_a_run_writes_every_kind_of_result(study, name):
    assert (study / "results" / name).stat().st_size > 0


def test_the_tables_have_a_column_for_each_type(study):
    ends = {"pair": ["source", "target"], "branch": ["parent", "child"]}
    for kind, names in ends.items():
        row = table(study / f"results/tables/operations_by_{kind}.tsv")[0]
        assert list(row)[:18] == [*names, *UNASKED, "weight", "lower_bound"]


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_every_released_table_still_starts_with_its_released_columns(study, release):
    def header(path):
        return path.read_text("utf-8").partition("\n")[0].split("\t")

    stored = release / "study"
    for path in [*stored.glob("tables/*.tsv"), stored / "ancestors/support.tsv"]:
        columns = header(path)
        assert header(study / "results" / path.relative_to(stored))[: len(columns)] == columns


def test_all_pairs_are_taken_once_with_the_first_name_as_source(results):
    pairs = [(pair.source, pair.target) for pair in results.pairs]
    assert pairs == list(combinations(sorted(ORDERS), 2))


def test_pairs_have_the_operations_worked_by_hand(results):
    found = {(pair.source, pair.target): happened(pair) for pair in results.pairs}
    assert found[BACKWARDS, PAGE] == {}
    assert found[BACKWARDS, REVERSED] == {"reversal": 1}
    assert found[PAGE, SHORTENED] == {"deletion": 1}
    assert found[SHORTENED, REVERSED] == {"insertion": 1, "reversal": 1}


def test_each_event_falls_on_the_branch_where_it_happened(results):
    assert {(one.source, one.target): happened(one) for one in results.branches} == {
        ("Root", "Inner"): {},
        ("Inner", PAGE): {},
        ("Inner", REVERSED): {"reversal": 1},
        ("Root", BACKWARDS): {},
        ("Root", SHORTENED): {"deletion": 1},
        ("Root", PATH_LIKE): {},
    }


def test_each_stored_scenario_leads_from_its_source_to_its_target(results):
    genomes = results.genomes | results.reconstruction.ancestors
    for comparison in results.pairs + results.branches:
        scenario = results.scenario(comparison)
        first, *_, last = scenario.source, *scenario.genomes()
        assert (scenario.source.name, scenario.target.name) == comparison[2:4]
        assert first.same_order(genomes[comparison.source])
        assert last.same_order(genomes[comparison.target])


def test_breakpoints_are_placed_in_each_genome_as_it_is_annotated(study):
    rows = table(study / "results/tables/operations.tsv")
    positions = {
        row["source"]: (
            sorted(row["source_breakpoints"].split("; ")),
            sorted(row["target_breakpoints"].split("; ")),
            row["gene_count"],
        )
        for row in rows
        if row["target"] == REVERSED and row["type"] == "reversal"
    }
    forwards = ["chr1:2600..3001", "chr1:5600..6001"]
    assert positions[PAGE] == (forwards, forwards, "3")
    # This pair shares its solution with the one above, though its source is read backwards.
    assert positions[BACKWARDS] == (["chr1:3600..4001", "chr1:6600..7001"], forwards, "3")
    assert positions["Inner"] == ([""], forwards, "3")


def test_estimates_cover_each_type_of_each_pair_and_branch(study):
    rows = table(study / "results/tables/estimates.tsv")
    assert len(rows) == (10 + 6) * len(WEIGHTS)
    assert all(float(row["low"]) <= float(row["estimate"]) <= float(row["high"]) for row in rows)
    assert sum(int(row["count"]) for row in rows if row["kind"] == "branch") == 2


def test_every_gene_is_accounted_for(study):
    rows = table(study / "results/tables/genomes.tsv")
    assert sorted(int(row["genes_kept"]) for row in rows) == [14, 16, 16, 16, 16]
    assert len(table(study / "results/tables/genes.tsv")) == 78


def test_the_matrix_has_the_distances_worked_by_hand(results):
    names, values = results.matrix("dcj")
    assert values.tolist() == [
        [int((a == REVERSED) != (b == REVERSED)) for b in names] for a in names
    ]


def test_identical_gene_orders_are_solved_once(study):
    # The ancestral order against itself and each of the two others, and those against each other.
    log = (study / "logs/results/solve_pairs/1-of-1.log").read_text()
    assert "4 scenarios to find, for 10 rows" in log


def test_names_stay_text_in_commands_files_newick_and_spreadsheets(study):
    assert not list(study.parent.rglob("hacked"))
    assert PAGE not in (study / "results/report.html").read_text(encoding="utf-8")
    made = [*(study / "results").rglob("*"), *(study / "logs").rglob("*")]
    assert all(re.fullmatch(r"[\w.-]+", path.name, re.ASCII) for path in made)
    tree = Phylo.read(study / "results/ancestors/tree.nwk", "newick")
    assert {leaf.name for leaf in tree.get_terminals()} == set(ORDERS)
    for path in (study / "results").glob("[dta]*/*.tsv"):
        cells = [cell for row in table(path) for item in row.items() for cell in item]
        assert not [cell for cell in cells if cell.startswith(("=", "+", "@"))], path


def test_provenance_has_versions_the_full_config_and_checksums(study):
    record = json.loads((study / "results/provenance.json").read_text())
    assert record["versions"]["gensort"] == __version__
    assert {"python", "snakemake", "numba"} <= set(record["versions"])
    assert record["seed"] == 1
    assert record["config"]["species"] == FILES
    assert record["config"]["scenarios"]["method"] == "refined"
    assert {one["path"]: one["sha256"] for one in record["inputs"]} == {
        name: hashlib.sha256((study / name).read_bytes()).hexdigest()
        for name in [*FILES.values(), "tree.nwk"]
    }


def test_the_run_ends_by_showing_its_notices(study, results):
    assert results.notices
    output = (study / "output.txt").read_text()
    assert all(f"Notice: {notice.text}" in output for notice in results.notices)


def test_snakemakes_own_report_holds_the_tables(study_copy):
    snakemake(study_copy, "--report", "report.zip")
    names = zipfile.ZipFile(study_copy / "report.zip").namelist()
    assert any(name.endswith("operations_by_branch.tsv") for name in names)
