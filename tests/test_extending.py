"""The examples of docs/extending.md, added to a copy of the package just as the page says."""

import ast
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
EXAMPLE = re.compile(r"```\w+\n# (?:new file:|in) ([\w/.]+)(.*)\n((?s:.*?))```")
USE = """
import gensort
from gensort.formats.scenario_json import scenario_from_json, scenario_to_json
from gensort.formats.scenario_text import format_scenario_text
from gensort.study.schema import schema
from gensort.study.tables import COUNT_COLUMNS, count_row, operation_rows

one, other, short = gensort.read_genomes("rings.txt").values()
step = gensort.Operation("interchange", gensort.Segment(0, 0, 1), parts=(gensort.Segment(0, 2, 2),))
assert step.apply(one).same_order(other)
scenario = gensort.Scenario(one, other, (step,), 0, "refined")
assert scenario_from_json(scenario_to_json(scenario)) == scenario
assert "interchange: a on chromosome 1" in format_scenario_text(scenario)
assert (COUNT_COLUMNS[-1], count_row(scenario, one, other)[-1]) == ("interchange", 1)
assert next(operation_rows(scenario, one, other, (), ()))[:3] == [1, "interchange", 3]
assert gensort.distance_matrix([one, short], "content").between("one", "short") == 2
assert "content" in schema()["properties"]["measures"]["items"]["enum"]
"""


def with_row(text, instruction, row):
    """A row goes last among the types, and first in the other tables."""
    table, lines = instruction.split()[-1], text.splitlines(keepends=True)
    body = ast.parse(text).body
    (node,) = (one for one in body if re.match(rf"{table}\b", lines[one.lineno - 1]))
    lines.insert(node.end_lineno - 1 if table == "_ROWS" else node.lineno, row)
    imports = re.findall(r"import ([\w.]+)\.(\w+)", instruction)
    return "".join([f"from {package} import {name}\n" for package, name in imports] + lines)


def test_a_type_a_format_and_a_measure_each_take_one_file_and_one_row(tmp_path):
    # With their dates and caches, so that no kernel is compiled again.
    for folder in ("gensort", "workflow", "profiles", "envs"):
        shutil.copytree(CHECKOUT / folder, tmp_path / folder)
    examples = EXAMPLE.findall((CHECKOUT / "docs/extending.md").read_text())
    assert len(examples) == 6
    for name, instruction, code in examples:
        path = tmp_path / name
        assert path.exists() == bool(instruction)
        path.write_text(with_row(path.read_text(), instruction, code) if instruction else code)
    (tmp_path / "rings.txt").write_text("#rings\none a b c d e\nother c d b a e\nshort a b c\n")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path])}
    subprocess.run([sys.executable, "-c", USE], cwd=tmp_path, env=environment, check=True)
