import math
import random
import subprocess
import sys

import pytest

from gensort.genes.settings import Settings
from gensort.study import needs
from gensort.study.job import logged_progress
from gensort.study.plan import (
    Workload,
    branch_batches,
    early_pairs_notice,
    pair_batches,
    pair_workload,
    pairs_notice,
)
from gensort.study.store import Entry


def genomes(count, genes, breakpoints):
    return {f"G{number}": Entry(genes, str(number), breakpoints) for number in range(count)}


def star(breakpoints, genes=20_000):
    """The entries and the branches of a tree with one ancestor."""
    entries = {f"G{k}": Entry(genes, str(k), count) for k, count in enumerate(breakpoints)}
    return entries | {"Root": Entry(genes, "root")}, [("Root", name) for name in entries]


def test_work_fills_a_workstation_or_a_cluster_with_few_jobs():
    assert not pair_batches(Workload(0, 0, 37, 25))
    assert len(pair_batches(Workload(28, 28, 37, 25))) == 1
    assert 8 <= len(pair_batches(Workload(19_900, 19_900, 37, 25))) <= 200
    assert len(pair_batches(Workload(499_500, 499_500, 4000, 450))) == 800
    (large,) = pair_batches(Workload(1, 1, 50_000, 20_000))
    assert large.threads == 8


@pytest.mark.parametrize("seed", range(20))
def test_each_branch_is_in_one_batch_and_no_batch_is_empty(seed):
    rng = random.Random(seed)
    count, genes = rng.choice([2, 3, 40, 2000]), rng.choice([1, 37, 20_000])
    batches = branch_batches(*star([int(genes ** rng.random()) - 1 for _ in range(count)], genes))
    assert sorted(row for batch in batches for row in batch.rows) == list(range(count))
    assert all(batch.rows for batch in batches)
    assert len(batches) <= 800


def test_a_long_branch_is_first_and_alone_and_has_the_most_threads():
    long, *others = branch_batches(*star([10] * 17 + [15_000] + [10] * 40), effort=4)
    assert (long.rows, long.threads) == ((17,), 8)
    assert {batch.threads for batch in others} == {1}
    assert max(len(batch.rows) for batch in others) <= min(len(batch.rows) for batch in others) + 1


@pytest.mark.parametrize("study", [(8, 300, 50), (200, 37, 25), (20, 4000, 250), (3, 20_000, 2000)])
def test_by_default_a_study_of_ordinary_size_has_all_its_pairs(study):
    assert pair_workload(genomes(*study), "auto").pairs == math.comb(study[0], 2)
    assert pair_workload(genomes(*study), "auto", effort=100).pairs == math.comb(study[0], 2)


@pytest.mark.parametrize("study", [(1000, 37, 25), (100, 4000, 450), (9, 5500, 1700)])
def test_a_large_study_has_its_pairs_only_if_it_asks_and_is_told_either_way(study):
    entries, count = genomes(*study), math.comb(study[0], 2)
    assert (pair_workload(entries, "auto").pairs, pair_workload(entries, "all").pairs) == (0, count)
    for pairs, remedy in (("auto", "`pairs: all`"), ("all", "`pairs: none`")):
        assert f"{count:,} pairs" in pairs_notice(entries, pairs)
        assert remedy in pairs_notice(entries, pairs)
    assert pairs_notice(entries, "none") is pairs_notice(entries, (("G0", "G1"),)) is None


def test_a_small_study_is_told_nothing():
    assert pairs_notice(genomes(20, 37, 25), "auto") is early_pairs_notice(20, "all") is None


def test_needs_grow_with_the_input_and_with_the_attempt():
    small, large = (needs.ancestors(genomes(100, genes, 0), 1.0) for genes in (37, 50_000))
    assert small.mem_mb(1) < large.mem_mb(1) < large.mem_mb(2)
    assert small.runtime(1) < large.runtime(1) < large.runtime(2)


@pytest.mark.parametrize(
    ("asked", "megabytes", "seconds"),
    [
        (needs.ancestors(genomes(100, 20_000, 3000), 1.0), 1790, 42),
        (needs.ancestors(genomes(1000, 37, 25), 1.0), 284, 11),
        (needs.distances(genomes(1000, 37, 25), ["dcj", "breakpoint"], 1.0), 222, 38),
        (needs.reading([(".gff3", 392e6)], 1, Settings(method="names")), 265, 32),
        (needs.reading([(".gb", 3.7e6)] * 50, 50, Settings(method="names")), 176, 14),
    ],
)
def test_a_request_covers_the_measured_use_and_is_at_most_thrice_that(asked, megabytes, seconds):
    """The uses are those that the benchmarks measured, on two threads."""
    assert megabytes < asked.mem_mb(1) <= max(3 * megabytes, 600)
    assert seconds < 60 * asked.runtime(1, 2) <= max(3 * seconds, 360)


def test_progress_is_logged_now_and_then_with_the_time_that_is_left(capsys):
    report = logged_progress("Work", iter([0, 1, 12, 13, 600]).__next__)
    for done in (1, 10, 11, 25):
        report(done, 100)
    assert capsys.readouterr().out.splitlines() == [
        "Work: 10% after 12 s, about 108 s to go.",
        "Work: 25% after 10 minutes, about 30 minutes to go.",
    ]


def test_the_launcher_and_the_jobs_that_only_gather_do_not_load_numpy():
    modules = ("checks", "conda", "gathering", "job", "needs", "provenance")
    code = "".join(f"import gensort.study.{name}\n" for name in modules)
    subprocess.run(
        [sys.executable, "-c", code + "import sys; sys.exit('numpy' in sys.modules)"], check=True
    )
