import os
import re
import signal
import subprocess
from contextlib import suppress

import pytest

from tests.workflow.driving import (
    FILES,
    ORDERS,
    PATH_LIKE,
    REVERSED,
    SNAKEMAKE,
    contents,
    environment,
    gff3,
    newick,
    snakemake,
    table,
    write_study,
)


def rules_run(output):
    return set(re.findall(r"^\s*(?:local)?(?:rule|checkpoint) (\w+):", output, re.MULTILINE))


def test_a_second_run_does_nothing_even_with_other_cores(study_copy):
    assert "Nothing to be done" in snakemake(study_copy, "--cores", 64)


def test_changing_only_the_tree_reruns_no_pair(study_copy):
    (study_copy / "tree.nwk").write_text(newick(*reversed(ORDERS)))
    rules = rules_run(snakemake(study_copy, "--cores", 2))
    assert {"ancestors", "solve_branches", "tables", "write_report"} <= rules
    assert not rules & {"gene_orders", "distances", "solve_pairs", "gather_pairs"}
    rows = table(study_copy / "results/tables/operations_by_branch.tsv")
    assert [(row["parent"], row["child"]) for row in rows if row["reversal"] == "1"] == [
        ("Root", REVERSED)
    ]
    assert "Nothing to be done" in snakemake(study_copy, "--cores", 2)


@pytest.mark.parametrize(
    ("setting", "rerun", "kept"),
    [
        ("pairs=[[NO, '007']]", {"solve_pairs"}, {"solve_branches", "ancestors"}),
        ("scenarios={effort: 2}", {"solve_pairs", "solve_branches"}, {"ancestors"}),
    ],
)
def test_a_changed_setting_reruns_what_depends_on_it(study_copy, setting, rerun, kept):
    rules = rules_run(snakemake(study_copy, "--dry-run", "--config", setting))
    assert rerun <= rules
    assert not rules & {"gene_orders", "distances", *kept}


def test_a_change_is_noticed_in_a_file_whose_name_snakemake_cannot_follow(study_copy):
    (study_copy / FILES[PATH_LIKE]).write_text(gff3(ORDERS[REVERSED]))
    assert "gene_orders" in rules_run(snakemake(study_copy, "--dry-run"))


def kill_during(folder, rule):
    """Kill Snakemake and its jobs, with no chance to tidy up, once it has started this rule."""
    with subprocess.Popen(
        [*SNAKEMAKE, "--cores", "2"],
        cwd=folder,
        env=environment(),
        stderr=subprocess.STDOUT,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as run:
        try:
            assert any(rule in rules_run(line) for line in run.stdout), f"{rule} never ran"
            with suppress(subprocess.TimeoutExpired):
                run.wait(0.5)
        finally:
            os.killpg(run.pid, signal.SIGKILL)


def test_a_run_killed_at_each_stage_ends_with_the_same_bytes(study, tmp_path):
    folder = write_study(tmp_path)
    for rule in ("gene_orders", "ancestors", "solve_branches", "tables"):
        kill_during(folder, rule)
        snakemake(folder, "--unlock")
    (folder / "results/tables/.0123456789ab.partial").write_text("half a table")
    snakemake(folder, "--cores", 2)
    assert contents(folder / "results") == contents(study / "results")
