import re
from dataclasses import FrozenInstanceError, fields
from pathlib import Path

import pytest

from gensort.ancestors.result import METHODS
from gensort.genes.settings import Settings
from gensort.measures.table import MEASURES
from gensort.model.errors import InputError
from gensort.operations import WEIGHTS
from gensort.study.checks import checked, reread, with_genomes
from gensort.study.config import Config
from gensort.study.installation import ROOT
from gensort.study.schema import completed, is_newick, schema

SPECIES = {"Human": "human.gb", "Mouse": "mouse.gb", "Rat": "rat.gb"}


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in SPECIES.values():
        Path(name).touch()
    Path("orders.grimm").write_text(">Human\n1 2 $\n>Mouse\n2 1 $\n")


def fault(**config):
    with pytest.raises(InputError) as caught:
        checked({"species": SPECIES} | config)
    return str(caught.value)


def test_only_the_genomes_are_required():
    config = checked({"species": SPECIES})
    assert config["pairs"] == "auto"
    assert config["measures"] == ["dcj", "breakpoint"]
    assert config["features"] == ["CDS", "tRNA", "rRNA"]
    assert (config["seed"], config["outdir"], config["families"]["method"]) == (
        1,
        "results",
        "auto",
    )
    assert config["scenarios"]["method"] == config["ancestors"]["method"] == "refined"


def test_the_schema_offers_what_the_library_has():
    keys = schema()["properties"]
    assert set(keys["measures"]["items"]["enum"]) == set(MEASURES)
    assert keys["scenarios"]["properties"]["types"]["items"]["enum"] == list(WEIGHTS)
    assert set(keys["ancestors"]["properties"]["method"]["enum"]) == set(METHODS)
    assert Settings.from_config(completed({})) == Settings()


def test_each_key_of_the_schema_is_one_field_and_each_field_a_key():
    config = Config.of(completed({}))
    keys = {key: list(rules.get("properties", ())) for key, rules in schema()["properties"].items()}
    keys["genes"] = [
        name
        for key in ("features", "families", "reading", "blocks")
        for name in keys.pop(key) or [key]
    ]
    assert sorted(keys) == sorted(field.name for field in fields(config))
    for key, names in keys.items():
        if names:
            assert sorted(names) == sorted(field.name for field in fields(getattr(config, key)))


def test_the_config_is_frozen_all_the_way_down():
    given = {"species": SPECIES, "pairs": [["Rat", "Human"]], "families": {"synonyms": {"a": "b"}}}
    config = Config.of(checked(given))
    assert config.species[0] == ("Human", Path("human.gb"))
    assert (config.pairs, config.genes.synonyms) == ((("Rat", "Human"),), (("a", "b"),))
    assert hash(config) == hash(Config.of(checked(given)))
    with pytest.raises(FrozenInstanceError):
        config.scenarios.effort = 2


def test_a_stage_cannot_read_a_key_that_its_rule_does_not_depend_on():
    part = Config.of({"seed": 3})
    assert part.seed == 3
    assert not any(hasattr(part, key) for key in ("genes", "pairs", "scenarios"))


def test_the_manual_of_the_config_has_every_key():
    manual = (ROOT / "config/README.md").read_text(encoding="utf-8")
    for key, rules in schema()["properties"].items():
        for name in [f"{key}.{inner}" for inner in rules.get("properties", ())] or [key]:
            assert f"`{name}`" in manual


def test_other_spellings_of_a_config_come_to_the_same():
    plain = {"measures": ["dcj"], "pairs": "none", "seed": 7, "ancestors": {"effort": 1000.0}}
    plain |= {"features": ["tRNA"], "blocks": {"collapse_tandem": True}}
    other = {"Measures": "DCJ", "pairs": "None", "seed": "7", "ancestors": {"effort": "1e3"}}
    other |= {"features": ["trna"], "blocks": {"collapse_tandem": "yes"}, "scenarios": None}
    assert repr(completed(other)) == repr(completed(plain))


@pytest.mark.parametrize(
    ("config", "expected"),
    [
        ({"measure": ["dcj"]}, "Did you mean `measures`"),
        ({"families": {"metod": "names"}}, "`families.metod` is not a key.*`method`"),
        ({"min_support": 0.5}, "Did you mean `ancestors.min_support`"),
        ({"measures": ["dcj", "breakpoints"]}, r"`measures\[2\]` cannot be.*`breakpoint`"),
        ({"scenarios": {"types": ["inversion"]}}, "'inversion'.*`reversal`"),
        ({"scenarios": {"effort": 0}}, "must be above 0"),
        ({"scenarios": {"effort": "nan"}}, "must be a number"),
        ({"scenarios": "bader"}, "`scenarios` must be a set of"),
        ({"seed": 1.5}, "must be a whole number"),
        ({"families": {"min_genomes": "most"}}, "whole number above 0, or `all`"),
        ({"families": {"method": "table"}}, "`families.table` is not set"),
        ({"families": {"table": "groups.tsv"}}, "groups.tsv: .*`families.table` does not exist"),
        ({"pairs": [["Human", "Mose"]]}, "'Mose'.*Did you mean `Mouse`"),
        ({"pairs": [["Human"]]}, r"two names.*\[\[A, B"),
        ({"species": "A:a.gb B:b.gb"}, "space after each colon"),
        ({"tree": "~/absent.nwk"}, f"^{re.escape(str(Path.home()))}/absent.nwk"),
        ({"pairs": ["Human", "Mouse"]}, r"`pairs\[1\]`"),
        ({"reading": {"drafts": ["rat"]}}, "Did you mean `Rat`"),
        ({"species": SPECIES | {"Rat": "rats.gb"}}, "Did you mean `rat.gb`"),
        ({"species": SPECIES | {"Rat": None}}, "`species.Rat` has no value"),
        ({"species": SPECIES | {False: "rat.gb"}}, "read as the value False.*quotes"),
        ({"species": {"Human": "human.gb"}}, "at least 2"),
        ({"species": ["human.gb", "mouse.gb"]}, "`species` must be a set of"),
        ({"gene_orders": "orders.grimm"}, "both `species` and `gene_orders`"),
        ({"tree": "((Human,Mouse),Ratt);"}, "'Rat' is not a leaf.*'Ratt'"),
        ({"tree": "((Human,Mouse),Rat;"}, "`tree`"),
        ({"tree": "."}, "is a folder"),
        ({"outdir": "human.gb"}, "`outdir` is a file"),
        ({"outdir": "{run}"}, "for a pattern or a command"),
        ({"outdir": "$(date)"}, "for a pattern or a command"),
    ],
)
def test_a_fault_is_named_with_its_remedy(config, expected):
    assert re.search(expected, fault(**config))


def test_faults_of_all_kinds_are_told_together():
    message = fault(
        species=SPECIES | {"Rat": "x.gb"}, sed=1, tree="(Human,Mous,Rat);", pairs=[["Rat", "Cat"]]
    )
    assert message.startswith("4 problems")


@pytest.mark.parametrize("value", [None, 3, "x", "\0", [], [[None, {}]], {}, {1: []}, True])
def test_no_value_of_any_key_ends_in_a_traceback(value):
    for key, rules in schema()["properties"].items():
        for given in (value, *({inner: value} for inner in rules.get("properties", ()))):
            try:
                assert checked({"species": SPECIES, key: given})["seed"] in (1, 3)
            except InputError as error:
                assert "`" in str(error) or "genome" in str(error)


def test_the_names_of_ready_gene_orders_are_checked_too():
    with pytest.raises(InputError, match="'Mouse' is not a leaf"):
        checked({"gene_orders": "orders.grimm", "tree": "(Human,Rat);"})


def test_a_file_is_found_however_its_accents_are_encoded():
    Path("e\u0301.gb").touch()
    assert Path(checked({"species": SPECIES | {"Rat": "\xe9.gb"}})["species"]["Rat"]).exists()


def test_inputs_may_be_absent_where_other_rules_can_make_them():
    assert (
        checked({"gene_orders": "later.grimm"}, files_exist=False)["gene_orders"] == "later.grimm"
    )


@pytest.mark.parametrize("text", ["(A,B);", " (A,B)", "[&R] (A,B)R;", "(A,B)Root", "(A,(B,C);"])
def test_newick_text_is_told_from_a_path(text):
    assert is_newick(text)
    assert not any(map(is_newick, ["tree.nwk", "(old) tree.nwk", "(a,b).nwk", "data/(1)"]))


def test_what_snakemake_misread_is_read_again_but_a_snakefiles_own_changes_stay():
    Path("c.yaml").write_text("species: {NO: a.gb, 007: b.gb}\nseed: 2\noutdir: x\n")
    parsed = {"species": {False: "a.gb", 7: "b.gb"}, "seed": 3, "outdir": "x"}
    assert reread(parsed | {"outdir": "y"}, parsed, [Path("c.yaml")], {"seed": 3}) == {
        "species": {"NO": "a.gb", "007": "b.gb"},
        "seed": 3,
        "outdir": "y",
    }


def test_the_default_config_is_used_only_without_genomes():
    Path("config").mkdir()
    Path("config/config.yaml").write_text("species: {A: a.gb}\nscenarios: {effort: 2}\n")
    assert with_genomes({"gene_orders": "g"}) == {"gene_orders": "g"}
    assert with_genomes({"scenarios": {"method": "bader"}}) == {
        "species": {"A": "a.gb"},
        "scenarios": {"effort": 2, "method": "bader"},
    }
