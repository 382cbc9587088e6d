"""The warnings and the methods paragraph."""

import random
from dataclasses import replace

from gensort.formats.newick import parse_newick
from gensort.report.cautions import cautions
from gensort.report.methods import methods
from gensort.report.overview import Overview
from gensort.study.results import Results
from tests.builders import genome
from tests.report.studies import hand_worked, run_study


def headlines(results):
    return [caution.headline for caution in cautions(Overview(results))]


def test_a_clean_study_warns_only_of_its_root(results):
    assert headlines(results) == ["The tree may be unrooted"]


def test_shuffled_genomes_are_saturated_and_their_root_uncertain(tmp_path):
    rng = random.Random(1)
    orders = (
        rng.sample([rng.choice("-+").strip("+") + f"g{k}" for k in range(60)], 60) for _ in "AB"
    )
    genomes = [genome(" ".join(order), name) for order, name in zip(orders, "AB", strict=True)]
    found = headlines(run_study(tmp_path, genomes, parse_newick("(A,B);")))
    assert found[:3] == [
        "Saturated: 1 of 2 branches",
        "Saturated: 1 of 1 pairs",
        "The root is uncertain",
    ]


def test_low_support_names_the_ancestor_and_its_share(results):
    changed = Results(results.layout.folder)
    support = {"Root": (1.0,) * 12, "Inner": (0.5,) * 3 + (1.0,) * 9}
    changed.reconstruction = replace(results.reconstruction, support=support)
    last = cautions(Overview(changed))[-1]
    assert last.headline == "Low support: 1 of 2 ancestors"
    assert "25% in Inner" in last.text


def test_the_warnings_and_the_methods_follow_the_settings(tmp_path):
    results = hand_worked(
        tmp_path,
        tree=None,
        seed=5,
        measures=["reversal"],
        pairs="none",
        families={"min_genomes": "all"},
        scenarios={"method": "bader"},
        ancestors={"method": "pathgroups"},
    )
    assert headlines(results)[0] == "The tree was inferred, and has no root"
    # Four genomes lose 2 of their 14 genes.
    assert "Many genes left out: 4 of 5 genomes" in headlines(results)
    paragraph, references = methods(results)
    assert all(words in paragraph for words in ("seed 5", "in all genomes", "neighbour joining"))
    assert not any(words in paragraph for words in ("annealing", "90% interval", "pair"))
    authors = [reference.split()[0] for reference in references]
    assert authors == ["Bader", "Braga", "Hannenhalli", "Mölder", "Saitou", "Zheng"]


def test_the_default_methods_cite_only_what_ran(results):
    paragraph, references = methods(results)
    assert all(words in paragraph for words in ("annealing", "90% interval", "10 pairs"))
    authors = [reference.split()[0] for reference in references]
    assert authors == ["Bader", "Mölder", "Yancopoulos", "Zheng"]


def test_an_unclear_assembly_is_the_first_warning_and_names_its_key(results):
    changed = Results(results.layout.folder)
    header, first, *rest = results.table("genomes")
    first = list(first)
    first[header.index("assembly")] = "draft, unclear"
    changed.table = lambda name: (
        [header, first, *rest] if name == "genomes" else results.table(name)
    )
    headline, text = cautions(Overview(changed))[0]
    assert headline.startswith("Chromosomes or contigs? Unclear in 1 of")
    assert f"{first[0]} (draft)" in text and "reading.drafts" in text
