import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gensort.formats.yaml_config import parse_config, read_config
from gensort.model import limits
from gensort.model.errors import InputError


@pytest.mark.parametrize("name", ["NO", "1e3", "007", "12", "1.10", "null", "2024-01-02", "1_000"])
def test_a_species_keeps_its_name(name):
    config = parse_config(f"species:\n  {name}: a.gb\npairs: [[{name}, B]]\n")
    assert config == {"species": {name: "a.gb"}, "pairs": [[name, "B"]]}


@given(st.dictionaries(st.text("aA1 é:#'\"\\{}", min_size=1), st.text("a1/. \\")))
def test_json_is_read_as_json_reads_it(species):
    assert parse_config(json.dumps({"species": species})) == {"species": species}


def test_settings_have_their_types():
    text = "Seed: 3\neffort: 1e-1\nblocks: {tandem: Yes}\ntree:\nsizes: [10, 007]\noutdir: 2024\n"
    assert parse_config(text) == {
        "seed": 3,
        "effort": 0.1,
        "blocks": {"tandem": True},
        "tree": None,
        "sizes": [10, "007"],
        "outdir": "2024",
    }


def test_tabs_pasted_text_and_utf16_change_nothing(tmp_path):
    text = "```yaml\r\nspecies:\r\n\tÉ:\ta b.gb\r\n  B:\xa0b.gb\r\n```\r\n"
    (tmp_path / "config").write_bytes(text.encode("utf-16"))
    assert read_config(tmp_path / "config") == {"species": {"É": "a b.gb", "B": "b.gb"}}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("species:\n  A: a\n  A: b\n", "line 3: the key 'A' is repeated from line 2"),
        ("seed: 1\nSEED: 2\n", "'seed' is repeated"),
        ("# nothing\n", "empty"),
        ("- a\n", "key: value"),
        ("seed: 1\nspecies: [a\n", "not valid YAML"),
        ('tree: "C:\\Users\\tree"\n', "single quotes"),
        ("a: &a [*a]\n", "levels of nesting"),
        ("a: " + "[" * 600, "nested too deeply"),
    ],
)
def test_a_fault_is_named(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_config(text)


def test_aliases_count_toward_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_CONFIG_VALUES", 30)
    with pytest.raises(InputError, match="more than 30 values"):
        parse_config("a: &a [1, 1, 1]\nb: &b [*a, *a, *a]\nc: [*b, *b, *b]\n")
