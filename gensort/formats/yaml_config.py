"""A YAML config, read so that a species named NO, 1e3 or 007 keeps its name."""

import re
from typing import Any

import yaml

from gensort.formats.text import FilePath, excerpt, line_at, read_text
from gensort.model import limits
from gensort.model.errors import InputError, raise_together

# Everything below these keys is a name or a path, and is kept letter for letter.
_TEXT_KEYS = frozenset(
    {
        "species",
        "gene_orders",
        "tree",
        "pairs",
        "outdir",
        "table",
        "reference",
        "synonyms",
        "names",
        "keep_sequences",
        "drop_sequences",
    }
)
_NULLS = ("", "~", "null")
_TRUTHS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_INTEGER = re.compile(r"[-+]?[0-9]{1,30}")
_DECIMAL = re.compile(r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]{1,2})?")
_MAX_DEPTH = 20
_REMEDY = (
    "Indent with spaces, put a space after each ':', and put 'single quotes' around a name or "
    "path that holds any of : # [ ] { } , & * ! % @ \\"
)


def read_config(path: FilePath) -> dict[str, Any]:
    """The settings in a YAML or JSON file, with the names of settings in lower case."""
    return parse_config(read_text(path, exact=True), path)


def parse_config(text: str, path: FilePath | None = None) -> dict[str, Any]:
    """Like `read_config`, from the file's text."""
    limits.check_limit(len(text), limits.MAX_CONFIG_CHARACTERS, "characters in the config", path)
    root = _compose(text, path)
    if root is None:
        raise InputError("the config is empty", path=path, remedy="List genomes under 'species:'.")
    if not isinstance(root, yaml.MappingNode):
        raise InputError("the config is not made of 'key: value' lines", path=path, remedy=_REMEDY)
    converter = _Converter(path)
    config = converter.mapping(root, as_text=False, depth=0)
    raise_together(converter.errors)
    return config


def _as_typed(text: str) -> str:
    """Undo what editors and pasting bring: tabs, no-break spaces and a Markdown fence."""
    text = re.sub(r"(?m)^```\w*$", "", text)
    step = min(map(len, re.findall(r"(?m)^ ++(?=[^\s#])", text)), default=2)
    text = re.sub(r"(?m)^[ \t\xa0]+", lambda found: " " * len(found[0].expandtabs(step)), text)
    return re.sub(r"(?<=[:,-])\xa0|\t", " ", text)


def _compose(text: str, path: FilePath | None) -> yaml.Node | None:
    try:
        root: yaml.Node | None = yaml.compose(_as_typed(text), yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        problem = ", ".join(filter(None, [error.context, error.problem]))
        line = mark.line + 1 if mark else None
    except yaml.reader.ReaderError as error:
        problem, line = "it holds a control character", line_at(text, error.position)
    except RecursionError:
        problem, line = "it is nested too deeply", None
    except (ValueError, OverflowError):
        problem, line = "a backslash within double quotes starts no character", None
    else:
        return root
    raise InputError(f"this is not valid YAML: {problem}", path=path, line=line, remedy=_REMEDY)


class _Converter:
    """Turns YAML's nodes into plain values, and gathers the repeated keys."""

    def __init__(self, path: FilePath | None) -> None:
        self.path = path
        self.errors: list[InputError] = []
        self.values = 0

    def value(self, node: yaml.Node, as_text: bool, depth: int) -> Any:
        # Aliases can make a short file endless.
        self.values += 1
        limits.check_limit(self.values, limits.MAX_CONFIG_VALUES, "values", self.path)
        limits.check_limit(depth, _MAX_DEPTH, "levels of nesting", self.path, _line(node))
        if isinstance(node, yaml.MappingNode):
            return self.mapping(node, as_text, depth)
        if isinstance(node, yaml.SequenceNode):
            return [self.item(item, as_text, depth + 1) for item in node.value]
        if getattr(node, "style", None):
            return node.value
        if node.value.lower() in _NULLS:
            return None
        return node.value if as_text else _scalar(node.value)

    def item(self, node: yaml.Node, as_text: bool, depth: int) -> Any:
        """Lists hold names, so an item is a number only if nothing of its spelling is lost."""
        value = self.value(node, as_text, depth)
        if isinstance(node, yaml.ScalarNode) and (value is None or str(value) != node.value):
            return node.value
        return value

    def mapping(self, node: yaml.MappingNode, as_text: bool, depth: int) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        lines: dict[str, int] = {}
        for key_node, value_node in node.value:
            if not isinstance(key_node, yaml.ScalarNode):
                self.report("a key is a list or a mapping", key_node, _REMEDY)
                continue
            key = key_node.value if as_text else key_node.value.lower()
            value = self.value(value_node, as_text or key in _TEXT_KEYS, depth + 1)
            if key == "<<" and isinstance(value, dict):
                merged = value | merged
            elif key in lines:
                problem = f"the key {excerpt(key)} is repeated from line {lines[key]}"
                self.report(problem, key_node, "Remove or rename one of the two.")
            else:
                merged[key], lines[key] = value, _line(key_node)
        return merged

    def report(self, problem: str, node: yaml.Node, remedy: str) -> None:
        self.errors.append(InputError(problem, path=self.path, line=_line(node), remedy=remedy))


def _line(node: yaml.Node) -> int:
    return int(node.start_mark.line) + 1


def _scalar(text: str) -> bool | int | float | str:
    if _INTEGER.fullmatch(text):
        return int(text)
    return float(text) if _DECIMAL.fullmatch(text) else _TRUTHS.get(text.lower(), text)
