import random
from itertools import combinations

import pytest

from gensort.model.errors import InputError
from gensort.study.batches import batch_tasks, solve_batch
from gensort.study.config import Config
from gensort.study.files import ResultFiles
from gensort.study.gathering import gather, merged_notices
from gensort.study.notices import Notice, read_notices
from gensort.study.plan import chosen_pairs, pair_workload
from gensort.study.schema import completed
from gensort.study.store import Entry, Placed, Store, write_store
from tests.builders import genome, rewritten

ORDERS = ["a b c d e f @", "a -c -b d e f @", "a d e b c f @", "a b c d e f @", "a b e f @"]


@pytest.fixture
def layout(tmp_path):
    rng, layout = random.Random(1), ResultFiles(tmp_path)
    genomes = (genome(text, f"G{number}") for number, text in enumerate(ORDERS))
    write_store(layout.store("pair"), [Placed(rewritten(one, rng)) for one in genomes])
    return layout


def test_genomes_share_an_order_only_if_they_differ_in_writing_alone(layout):
    entries = Store(layout.store("pair")).entries
    alike = [(a, b) for a, b in combinations(entries, 2) if entries[a].order == entries[b].order]
    assert alike == [("G0", "G3")]


def test_a_genome_is_entered_with_its_mean_breakpoints_against_the_others(layout):
    # All four others lack G2's ad, eb and cf. G4 also lacks its de and bc.
    assert Store(layout.store("pair")).entries["G2"].breakpoints == (3 + 3 + 3 + 5) // 4


@pytest.mark.parametrize("total", [1, 3, 50])
def test_each_pair_is_in_one_batch_and_each_pair_of_orders_in_one_task(total):
    entries = {f"G{number}": Entry(37, "xyz"[number % 3]) for number in range(9)}
    pairs = list(chosen_pairs("all", list(entries)))
    dealt = (batch_tasks(enumerate(pairs), entries, k + 1, total) for k in range(total))
    tasks = [task for batch in dealt for task in batch]
    assert sorted(item for task in tasks for item in task) == list(enumerate(pairs))
    assert len(tasks) == 9 == pair_workload(entries, "all").distinct
    assert all(len({(entries[a], entries[b]) for _, (a, b) in task}) == 1 for task in tasks)


def test_listed_pairs_are_taken_as_written_and_once():
    assert list(chosen_pairs([["B", "A"], ["A", "B"], ["B", "A"]], "AB")) == [
        ("B", "A"),
        ("A", "B"),
    ]
    assert not list(chosen_pairs("none", "AB"))


def test_the_number_of_batches_changes_no_byte(layout):
    config, outcomes = Config.of(completed({"scenarios": {"method": "bader"}})), []
    for total in (1, 4):
        for number in range(1, total + 1):
            solve_batch(config, layout, "pair", number, total)
        gather(
            config, layout, "pair", [layout.batch("pair", k + 1, total) for k in range(total)][::-1]
        )
        files = [layout.scenarios("pair"), layout.counts("pair"), layout.part("pair", "operations")]
        outcomes.append([path.read_bytes() for path in files])
    assert outcomes[0] == outcomes[1]
    assert outcomes[0][0].count(b"\n") == 10


def test_a_batch_of_a_later_version_is_refused(layout):
    config = Config.of(completed({"scenarios": {"method": "bader"}}))
    solve_batch(config, layout, "pair", 1, 1)
    batch = layout.batch("pair", 1, 1)
    batch.write_text(batch.read_text().replace('"format_version":1', '"format_version":99', 1))
    with pytest.raises(InputError, match=f"{batch.name}.*format version 99"):
        gather(config, layout, "pair", [batch])


def test_all_pairs_that_the_types_cannot_explain_are_named_and_no_batch_is_left(layout):
    with pytest.raises(InputError, match=r"(?s)'G0' to 'G4'.*'G1' to 'G4'"):
        solve_batch(
            Config.of(completed({"scenarios": {"types": ["reversal"]}})), layout, "pair", 1, 1
        )
    assert list(layout.work.iterdir()) == [layout.store("pair")]


def test_the_end_of_a_branch_is_entered_with_its_breakpoints_against_its_parent(layout):
    nodes = [Store(layout.store("pair")).placed(f"G{number}") for number in range(4)]
    write_store(layout.store("branch"), nodes, [("G0", "G1"), ("G0", "G2"), ("G2", "G3")])
    entries = Store(layout.store("branch")).entries
    assert [entry.breakpoints for entry in entries.values()] == [0, 2, 3, 3]


@pytest.mark.parametrize(("pairs", "notices"), [("auto", 1), ("none", 0)])
def test_pairs_that_the_user_did_not_skip_are_not_skipped_in_silence(
    layout, monkeypatch, pairs, notices
):
    monkeypatch.setattr("gensort.study.plan.MOST_AUTO_SECONDS", 0)
    gather(Config.of(completed({"pairs": pairs})), layout, "pair", [])
    told = [text for _, text in read_notices(layout.notices("pairs"))]
    assert len(told) == notices
    assert all("10 pairs" in text and "`pairs: all`" in text for text in told)


def test_measures_that_say_the_same_share_a_notice():
    texts = ["dcj: same", "dcj: own", "breakpoint: same", "Note: other"]
    merged = merged_notices(Notice("distances", text) for text in texts)
    assert [text for _, text in merged] == ["dcj, breakpoint: same", "dcj: own", "Note: other"]
