"""The public API, and the direction of the imports."""

import ast
from pathlib import Path

import pytest

import gensort
from gensort.measures.table import MEASURES

PACKAGE = Path(gensort.__file__).parent
# A part may import only from those before it.
LAYERS = [
    *("version", "model", "arrays", "operations", "markers", "distance", "simulate", "estimates"),
    *(
        "scenario",
        "measures",
        "ancestors",
        "history",
        "polyploidy",
        "findings",
        "nomenclature",
        "formats",
        "genes",
    ),
    *("experiments", "study", "report", "cli", "__main__"),
]


@pytest.mark.parametrize("name", gensort.__all__)
def test_each_public_name_can_be_imported_and_is_in_the_manual(name):
    assert getattr(gensort, name) is not None
    assert f"`{name}" in (PACKAGE.parent / "docs" / "api.md").read_text()


def test_an_unknown_name_is_an_attribute_error():
    assert not hasattr(gensort, "no_such_thing")


def test_imports_run_one_way_and_never_reach_snakemake():
    upward = []
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}:
        part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                package, *rest = (getattr(node, "module", None) or node.names[0].name).split(".")
                is_later = (
                    package == "gensort"
                    and rest
                    and rest[0] not in LAYERS[: LAYERS.index(part) + 1]
                )
                if is_later or package == "snakemake":
                    upward.append((str(path.relative_to(PACKAGE)), ast.unparse(node)))
    assert not upward, "\n".join(map(" ".join, upward))


def test_the_table_of_measures_names_no_module_that_it_could_not_import():
    parts = {measure.module.split(".")[0] for measure in MEASURES.values()}
    assert parts <= set(LAYERS[: LAYERS.index("measures") + 1])
