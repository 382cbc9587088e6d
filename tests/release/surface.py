"""What a release offers to programs: its names, arguments, flags and config keys.

`python -m tests.release.surface > tests/release/COMMIT/surface.json` records a release.
"""

import dataclasses
import inspect
import json
from importlib import import_module
from pathlib import Path

import gensort
from gensort.cli import COMMANDS
from gensort.study.schema import schema

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.json"))


def _parameters(function):
    """Each as [name, kind, default]. A default that is no plain value is only marked as there."""

    def default(value):
        if value is inspect.Parameter.empty:
            return "required"
        return repr(value) if isinstance(value, str | int | float | tuple | None) else "optional"

    found = inspect.signature(function).parameters.values()
    return [[one.name, one.kind.name, default(one.default)] for one in found]


def signatures():
    """The parameters of each public function, class and method. Other names have none."""
    found = {}
    for name in gensort.__all__:
        value = getattr(gensort, name)
        found[name] = _parameters(value) if callable(value) else []
        if not inspect.isclass(value):
            continue
        fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else ()
        found |= {f"{name}.{field.name}": [] for field in fields}
        for member, item in vars(value).items():
            if not member.startswith("_"):
                found[f"{name}.{member}"] = _parameters(item) if inspect.isfunction(item) else []
    return found


def flags():
    """Each command's arguments and flags, with the choices of those that have some."""
    found = {}
    for name in COMMANDS:
        for parameter in import_module(f"gensort.cli.{name}").command.params:
            for flag in [*parameter.opts, *parameter.secondary_opts]:
                found[f"{name} {flag}"] = list(getattr(parameter.type, "choices", ()))
    return found


def config_keys(rules=None, prefix=""):
    """Each key, with the words that it takes."""
    found = {}
    for key, rule in (schema() if rules is None else rules).get("properties", {}).items():
        parts = (rule, rule.get("items", {}), rule.get("else", {}))
        found[prefix + key] = [word for part in parts for word in part.get("enum", ())]
        found |= config_keys(rule, f"{prefix}{key}.")
    return found


if __name__ == "__main__":
    parts = {
        "signatures": signatures(),
        "flags": flags(),
        "config": config_keys(),
        "weights": dict(gensort.WEIGHTS),
    }
    lines = (
        f'"{part}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        + "\n}"
        for part, entries in parts.items()
    )
    print("{" + ",\n".join(lines) + "}")
