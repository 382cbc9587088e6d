"""Whole studies, from gene orders to the tables."""

import pytest

from gensort.formats.newick import parse_newick
from gensort.model.errors import InputError
from gensort.report.writing import write_report
from gensort.study.checks import checked
from tests.builders import genome
from tests.polyploidy.worlds import TREE, history, leaves
from tests.report.studies import run_study

SMALL = {"genes": 600, "operations": 2}


def table(results, name):
    header, *rows = results.table(name)
    return [dict(zip(header, row, strict=True)) for row in rows]


def run(folder, known, tree=TREE, **config):
    return run_study(folder, leaves(known).values(), tree, pairs="none", measures=[], **config)


@pytest.mark.parametrize(
    ("duplications", "loss", "seed"),
    [({"ABC": 2}, 0.5, 1), ({"AB": 3}, 1, 1), ({"ABC": 2, "A": 2}, 0.4, 2), ({"C": 4}, 0.5, 1)],
)
def test_each_branch_gets_its_true_events_and_replays(tmp_path, duplications, loss, seed):
    known = history(duplications, loss, seed=seed, **SMALL)
    results = run(tmp_path, known)
    assert [branch.target for branch in results.branches] == list(TREE.names[1:])
    missed = 0
    for branch in results.branches:
        times = duplications.get(branch.target, 1)
        assert branch.counts["genome_duplication"] == {1: 0, 2: 1, 3: 1, 4: 2}[times]
        assert branch.counts["deletion"] == 0
        true = known.counts[branch.target]
        missed += sum(abs(branch.counts[k] - true[k]) for k in ("reversal", "translocation"))
        scenario = results.scenario(branch)
        assert list(scenario.genomes())[-1].same_order(scenario.target)
    assert missed <= 2
    before = {f"{node}_before_duplication" for node in duplications}
    assert before <= results.reconstruction.ancestors.keys()


def test_a_duplication_on_a_tip_has_its_losses_its_ancestor_and_its_subgenomes(tmp_path):
    known = history({"C": 2}, **SMALL)
    results = run(tmp_path, known)
    row = next(row for row in table(results, "operations_by_branch") if row["child"] == "C")
    assert (int(row["genes_lost"]), row["genes_gained"]) == (known.copies_lost["C"], "0")
    local = [row for row in table(results, "local_changes") if row["kind"] == "copy_lost"]
    assert sum(int(row["gene_count"]) for row in local) == known.copies_lost["C"]
    (found,) = table(results, "genome_duplications")
    assert (found["parent"], found["child"], found["multiplicity"]) == ("ABC", "C", "2")
    assert results.reconstruction.ancestors[found["genome_before"]].same_order(known.before["C"])
    genes = table(results, "subgenomes")
    assert [row["gene"] for row in genes] == list(results.genomes["C"].genes())
    assert len({(row["gene"].lstrip("-"), row["subgenome"]) for row in genes}) == len(genes)
    write_report(results)
    assert "doubled on the branch to C" in results.layout.report.read_text()


def test_a_duplication_before_the_root_is_told_of_and_lies_on_no_branch(tmp_path):
    results = run(tmp_path, history({"Root": 2}, 0.15, **SMALL))
    (found,) = table(results, "genome_duplications")
    assert (found["parent"], found["child"]) == ("", "Root")
    assert found["genome_before"] in results.reconstruction.ancestors
    for branch in results.branches:
        assert branch.counts["genome_duplication"] == branch.counts["deletion"] == 0


def test_two_genomes_without_a_tree_are_enough(tmp_path):
    known = history({"A": 2}, **SMALL)
    results = run_study(tmp_path, [known.genomes[name] for name in "AB"], pairs="none", measures=[])
    counts = {branch.target: branch.counts["genome_duplication"] for branch in results.branches}
    assert counts == {"A": 1, "B": 0}


@pytest.mark.parametrize("setting", ["none", [{"clade": ["C"], "multiplicity": 1}]])
def test_a_forbidden_duplication_is_on_no_branch(tmp_path, setting):
    results = run(
        tmp_path, history({"C": 2}, 0, genes=80, operations=0), genome_duplications=setting
    )
    assert not any(branch.counts["genome_duplication"] for branch in results.branches)


def test_a_stated_duplication_is_traced_in_genomes_too_small_to_show_one(tmp_path):
    orders = {"A": "a b d f g $ a c e f h", "B": "a b c d e f g h", "C": "a b c d e f g h"}
    genomes, tree = [genome(text, name) for name, text in orders.items()], parse_newick("(A,B,C);")
    results = run_study(tmp_path, genomes, tree, genome_duplications=[{"clade": "A"}])
    assert [(b.target, b.weight) for b in results.branches] == [("A", 1), ("B", 0), ("C", 0)]
    assert table(results, "operations_by_branch")[0]["genes_lost"] == "6"


@pytest.mark.parametrize(
    ("config", "words"),
    [
        ({"genome_duplications": [{"clade": ["Maise"]}]}, "Did you mean `Maize`"),
        ({"genome_duplications": [{"clade": ["Maize"], "multiplicity": 5}]}, "cannot be 5"),
        ({"genome_duplications": [{"multiplicity": 2}]}, "clade"),
        ({"genome_duplications": ["Maize"]}, "genome_duplications"),
        (
            {"genome_duplications": [{"clade": ["Maize"]}], "scenarios": {"method": "bader"}},
            "allows none",
        ),
    ],
)
def test_a_faulty_statement_is_refused(config, words):
    with pytest.raises(InputError, match=words):
        checked({"species": {"Maize": "m.bed", "Rice": "r.bed"}, **config}, files_exist=False)


@pytest.mark.parametrize("scenarios", [{"method": "bader"}, {"types": ["reversal"]}])
def test_the_types_of_scenarios_overrule_the_search(scenarios):
    config = {"species": {"Maize": "m.bed", "Rice": "r.bed"}, "scenarios": scenarios}
    assert checked(config, files_exist=False)["genome_duplications"] == "none"
