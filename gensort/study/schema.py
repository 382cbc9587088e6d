"""The config against its schema: defaults, types, faults in plain words, and its input files."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any
from unicodedata import normalize

import yaml

from gensort.measures.table import MEASURES
from gensort.model.errors import InputError
from gensort.model.wording import suggestion
from gensort.operations import WEIGHTS
from gensort.study.installation import SCHEMA

if TYPE_CHECKING:
    from jsonschema import ValidationError

# A config as YAML has it. The stages are given a `Config`.
Values = dict[str, Any]
Key = tuple[str | int, ...]

_TYPE_WORDS = {
    "object": "a set of `key: value` lines",
    "array": "a list, such as [a, b]",
    "string": "text",
    "integer": "a whole number",
    "number": "a number",
    "boolean": "true or false",
}
_LIMIT_WORDS = {
    "minimum": "must be at least {}",
    "maximum": "must be at most {}",
    "exclusiveMinimum": "must be above {}",
    "minItems": "needs at least {} entries",
    "maxItems": "takes at most {} entries",
    "minProperties": "needs at least {} entries",
    "minLength": "cannot be empty",
}
_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


@cache
def schema() -> Values:
    """The schema's file, completed with the choices that the library's tables offer."""
    loaded: Values = yaml.load(SCHEMA.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    keys = loaded["properties"]
    keys["measures"]["items"] = {"enum": list(MEASURES)}
    keys["scenarios"]["properties"]["types"].update(items={"enum": [*WEIGHTS]}, default=[*WEIGHTS])
    return loaded


def completed(value: Any, rules: Mapping[str, Any] | None = None) -> Any:
    """The config with every default, and each value in the one spelling that the schema has."""
    rules = schema() if rules is None else rules
    if "if" in rules:
        rules = rules["then" if isinstance(value, list | tuple) else "else"]
    if isinstance(value, Mapping):
        known = rules.get("properties", {})
        spelled = {key: _spelling(key, known, value) for key in value}
        # A known key with nothing after it is the same as no key.
        given = {
            spelled[key]: item
            for key, item in value.items()
            if item is not None or spelled[key] not in known
        }
        defaults = {
            key: deepcopy(rule["default"]) for key, rule in known.items() if "default" in rule
        }
        entries = sorted((defaults | given).items(), key=lambda entry: str(entry[0]))
        return {key: completed(item, _rules_of(key, rules)) for key, item in entries}
    if isinstance(value, str) and rules.get("type") == "array":
        value = [value]
    if isinstance(value, list | tuple):
        as_names = rules.get("items", {}).get("type") == "string"
        # Lists hold names, and a family may well be named 5.
        items = (
            str(item) if isinstance(item, int | float) and as_names else item for item in value
        )
        return [completed(item, rules.get("items", {})) for item in items]
    return _scalar(value, rules)


def _rules_of(key: str | int, rules: Mapping[str, Any]) -> Mapping[str, Any]:
    found = rules.get("properties", {}).get(key, rules.get("additionalProperties"))
    return found if isinstance(found, Mapping) else {}


def _spelling(word: Any, known: Iterable[Any], taken: Iterable[Any] = ()) -> Any:
    """The known word that differs from this one in letter case alone, or else the word itself."""
    alike = (other for other in known if str(other).lower() == str(word).lower())
    return next((other for other in alike if other not in taken), word)


def _scalar(value: Any, rules: Mapping[str, Any]) -> Any:
    """`--config` gives nested values as text, and YAML reads 1e3 as text."""
    wanted = "integer" if "integer" in rules.get("type", ()) else rules.get("type")
    if "format" in rules and isinstance(value, str):
        return _as_on_disk(value)
    if "enum" in rules:
        return _spelling(value, rules["enum"])
    if wanted == "boolean" and isinstance(value, str):
        return _TRUTH.get(value.lower(), value)
    if wanted not in ("integer", "number") or type(value) not in (str, int, float):
        return value
    try:
        number = int(str(value)) if wanted == "integer" else float(value)
    except (ValueError, OverflowError):
        return int(value) if isinstance(value, float) and value.is_integer() else value
    return number if wanted == "integer" or math.isfinite(number) else str(value)


def _as_on_disk(path: str) -> str:
    """With `~` expanded. An accent is one character or two, and a Mac may use the other form."""
    if path.startswith("~/"):
        path = str(Path.home() / path[2:])
    if path.isascii():
        return path
    spellings = (path, normalize("NFC", path), normalize("NFD", path))
    return next(filter(os.path.exists, spellings), path)


def schema_faults(config: Values) -> Iterator[InputError]:
    # Here, because only the launcher checks, and every job would pay for the import.
    from jsonschema import Draft202012Validator

    errors = Draft202012Validator(schema()).iter_errors(config)
    for error in sorted(errors, key=lambda error: _dotted(error.absolute_path)):
        if error.validator == "additionalProperties":
            yield from _unknown_keys(tuple(error.absolute_path), error)
        else:
            yield _explained(_dotted(error.absolute_path), error)


def _dotted(key: Iterable[str | int]) -> str:
    return "".join(f"[{part + 1}]" if type(part) is int else f".{part}" for part in key)[1:]


def _all_keys(rules: Mapping[str, Any], above: Key = ()) -> Iterator[Key]:
    for name, below in rules.get("properties", {}).items():
        yield (*above, name)
        yield from _all_keys(below, (*above, name))


def _unknown_keys(above: Key, error: "ValidationError") -> Iterator[InputError]:
    assert isinstance(error.schema, Mapping)
    assert isinstance(error.instance, Mapping)
    known = error.schema["properties"]
    for name in map(str, error.instance):
        if name not in known:
            homes = [f"`{_dotted(key)}`" for key in _all_keys(schema()) if key[-1] == name]
            moved = f"Did you mean {' or '.join(homes)}?"
            remedy = moved if homes else suggestion(name, known, "`")
            problem = f"`{_dotted((*above, name))}` is not a key of the config"
            yield InputError(problem, remedy=remedy)


def _explained(key: str, error: "ValidationError") -> InputError:
    value, wanted = error.instance, error.validator_value
    if error.validator == "enum" and isinstance(wanted, list):
        remedy = suggestion(str(value), map(str, wanted), "`")
        return InputError(f"`{key}` cannot be {value!r}", remedy=remedy)
    if value is None:
        return InputError(f"`{key}` has no value", remedy="Give it one, or delete the line.")
    if isinstance(error.schema, Mapping) and "title" in error.schema:
        return InputError(f"`{key}` must be {error.schema['title']}, not {value!r:.80}.")
    if error.validator == "type":
        if wanted == "string" and not isinstance(value, Mapping | list):
            problem = f"`{key}` holds a name that was read as the value {value!r}"
            return InputError(problem, remedy="Put it in quotes.")
        hint = " Put a space after each colon." if ":" in str(value) and wanted == "object" else ""
        return InputError(f"`{key}` must be {_TYPE_WORDS[str(wanted)]}, not {value!r:.80}.{hint}")
    if key.startswith("pairs[") and error.validator in ("minItems", "maxItems"):
        remedy = "Write each pair in brackets of its own, as in `pairs: [[A, B]]`."
        return InputError(f"`{key}` must have two names, and is {value!r:.80}", remedy=remedy)
    if error.validator in _LIMIT_WORDS:
        limit = _LIMIT_WORDS[str(error.validator)].format(wanted).replace(" 1 entries", " 1 entry")
        return InputError(f"`{key}` {limit}, and is {value!r:.80}.")
    return InputError(f"`{key}`: {error.message}.")


def is_newick(tree: str) -> bool:
    """Whether the value of `tree` is a tree itself, rather than the name of a file."""
    text = tree.strip()
    looks_like_file = "," not in text or text.lower().endswith((".nwk", ".tre", ".tree", ".txt"))
    return text.startswith(("(", "[&")) and (text.endswith((";", ")")) or not looks_like_file)


def input_files(
    value: Any, rules: Mapping[str, Any] | None = None, key: Key = ()
) -> dict[str, str]:
    """The path of each input file in a config, by the dotted key that names it."""
    rules = schema() if rules is None else rules
    found = {}
    if isinstance(value, Mapping):
        for name, item in value.items():
            found.update(input_files(item, _rules_of(name, rules), (*key, str(name))))
    elif isinstance(value, str) and value:
        kind = rules.get("format")
        if kind == "path" or (kind == "path-or-newick" and not is_newick(value)):
            found[_dotted(key)] = value
    return found
