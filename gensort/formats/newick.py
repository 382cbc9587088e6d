"""Trees in Newick, read and written without recursion."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from gensort.formats.escapes import Escapes
from gensort.formats.text import FilePath, excerpt, line_at
from gensort.model import limits
from gensort.model.errors import InputError
from gensort.model.tree import NO_PARENT, Tree

_EXAMPLE = "A tree looks like ((A,B),C);"
_SIGNS = "(),:;"
_QUOTES = {
    "'": re.compile(r"'((?:[^']++|'')*+)'"),
    '"': re.compile(r'"((?:[^"]++|"")*+)"'),
    "‘": re.compile(r"‘([^’]*+)’"),
    "“": re.compile(r"“([^”]*+)”"),
}
_BLANK = re.compile(r"\s*")
_WORD = re.compile(r"[^(),:;\[\]]+")
_BRACKETS = re.compile(r"[\[\]]")
_NUMBER = r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
# One value, or several as IQ-TREE writes them.
_VALUE = rf"(?:{_NUMBER}%?|(?i:nan?)(?=/)|(?<=/)(?i:nan?))"
_SUPPORT = re.compile(rf"/*+{_VALUE}(?:/++{_VALUE})*+/*+")
# ASTRAL's and others' values by name, which have to be quoted: '[q1=0.7;q2=0.2]'.
_NAMED_VALUES = r"(?:\[&?\w++=.*\]|\w++=[^;,=]*+(?:[;,] ?\w++=[^;,=]*+)++;?)\Z"
_PLAIN = re.compile(r"[^\s(),:;\[\]'\"‘“=#{}\\]+")
_FIRST_LINE = re.compile(r"^[^\S\n]*+(?:[0-9]++|[\w .]++=[^\S\n]*+)?(?=[(\[])", re.MULTILINE)
_ESCAPES = Escapes(rf"^(?={_NAMED_VALUES})[^=]*=")


class Token(NamedTuple):
    """`kind` is one of the signs "(),:;", or "word" or "quoted" for a label or a number."""

    kind: str
    text: str
    position: int


def parse_newick(text: str, path: FilePath | None = None) -> Tree:
    """The one tree in `text`. Comments and support values are dropped, and underscores kept."""
    if not text.strip():
        raise InputError("the tree is empty", path=path, remedy=_EXAMPLE)
    first_line = _FIRST_LINE.search(text)
    # What comes before that line is a title, unless it holds a tree too.
    start = first_line.end() if first_line and ");" not in text[: first_line.end()] else 0
    stream = tokens(text, path, start)
    tree = build_tree(stream, text, path)
    for extra in stream:
        if extra.kind == "(":
            problem, remedy = "there is more than one tree", "Keep only the one to use."
        elif extra.kind in ";,":
            continue
        else:
            problem, remedy = f"{excerpt(extra.text)} follows the tree's final ';'", "Remove it."
        raise InputError(problem, path=path, line=line_at(text, extra.position), remedy=remedy)
    return tree


def format_newick(tree: Tree) -> str:
    """The tree as one line that ends in ";", with no line end."""
    parts = []
    # A node's complement stands for its closing bracket.
    pending = [0]
    while pending:
        node = pending.pop()
        if node < 0:
            parts.append(")" + _label(tree, ~node))
            continue
        if node and tree.children[tree.parents[node]][0] != node:
            parts.append(",")
        if tree.children[node]:
            parts.append("(")
            pending += [~node, *reversed(tree.children[node])]
        else:
            parts.append(_label(tree, node))
    return "".join(parts) + ";"


def _label(tree: Tree, node: int) -> str:
    name, length = _ESCAPES.write(tree.names[node]), tree.lengths[node]
    like_support = tree.children[node] and _SUPPORT.fullmatch(name)
    if name and (like_support or not _PLAIN.fullmatch(name)):
        name = "'" + name.replace("'", "''") + "'"
    return name if length is None else f"{name}:{repr(float(length)).removesuffix('.0')}"


def tokens(text: str, path: FilePath | None, start: int = 0) -> Iterator[Token]:
    """The signs and words from `start` on, without blanks and [comments]."""
    position = start
    while (position := _end_of(_BLANK, text, position)) < len(text):
        first = text[position]
        if first in _SIGNS:
            yield Token(first, first, position)
            position += 1
        elif first in "[]":
            position = end_of_comment(text, position, path)
        elif first in _QUOTES:
            quoted = _QUOTES[first].match(text, position)
            if not quoted:
                raise _broken(f"the quote {first} is never closed", text, position, path)
            # Programs wrap long lines even within quotes.
            label = quoted[1].replace(first * 2, first).replace("\n", "")
            yield Token("quoted", label, position)
            position = quoted.end()
        else:
            end = _end_of(_WORD, text, position)
            yield Token("word", text[position:end].replace("\n", "").strip(), position)
            position = end


def end_of_comment(text: str, start: int, path: FilePath | None) -> int:
    """The position after the comment that opens at `start`; comments may nest."""
    if text[start] == "]":
        raise _broken("a ']' closes no comment", text, start, path)
    depth = 0
    for bracket in _BRACKETS.finditer(text, start):
        depth += 1 if bracket[0] == "[" else -1
        if not depth:
            return bracket.end()
    raise _broken("a comment's '[' is never closed", text, start, path)


def build_tree(stream: Iterator[Token], text: str, path: FilePath | None) -> Tree:
    """The tree that the tokens spell, up to and including its ";"."""
    builder = _Builder(text, path)
    token = next(stream, None)
    if token is None or token.kind != "(":
        position = token.position if token else 0
        raise _broken("it does not begin with '('", text, position, path)
    builder.take(token)
    for token in stream:
        if token.kind == ";":
            break
        builder.take(token)
    return builder.finish(token)


class _Builder:
    """A tree that grows token by token. `node` is the one whose label or length may come next."""

    def __init__(self, text: str, path: FilePath | None) -> None:
        self.text, self.path = text, path
        self.names = [""]
        self.parents = [NO_PARENT]
        self.lengths: list[float | None] = [None]
        self.node = self.depth = self.leaves = 0
        # What of the node was read last: "nothing", "children", "label", "colon" or "length".
        self.read = "nothing"

    def take(self, token: Token) -> None:
        if self.read == "colon":
            self.take_length(token)
        elif token.kind == "(" and self.read == "nothing":
            self.depth += 1
            limits.check_limit(self.depth, limits.MAX_TREE_DEPTH, "levels in the tree", self.path)
            self.add_child(self.node)
        elif token.kind in ",)":
            self.end_node(token)
        elif token.kind == ":" and self.read in ("children", "label"):
            self.read = "colon"
        elif token.kind in ("word", "quoted") and self.read in ("nothing", "children"):
            self.take_label(token)
        elif token.kind == ":" and self.read == "nothing":
            raise self.broken("a leaf has no name", token)
        else:
            raise self.broken(f"a comma or a quote is missing before {excerpt(token.text)}", token)

    def add_child(self, parent: int) -> None:
        self.node, self.read = len(self.names), "nothing"
        self.names.append("")
        self.parents.append(parent)
        self.lengths.append(None)

    def take_label(self, token: Token) -> None:
        if self.read == "nothing":
            if not token.text:
                raise self.broken("a leaf has no name", token)
            self.leaves += 1
            limits.check_limit(self.leaves, limits.MAX_GENOMES, "leaves in the tree", self.path)
        numbers = token.kind != "quoted" and _SUPPORT.fullmatch(token.text)
        if self.read == "nothing" or not (numbers or re.match(_NAMED_VALUES, token.text)):
            self.names[self.node] = _ESCAPES.read(token.text)
        self.read = "label"

    def take_length(self, token: Token) -> None:
        if not re.fullmatch(_NUMBER, token.text) or not math.isfinite(float(token.text)):
            raise self.broken(f"{excerpt(token.text)} follows a ':' but is not a length", token)
        self.lengths[self.node], self.read = float(token.text), "length"

    def end_node(self, token: Token) -> None:
        if not self.depth:
            raise self.broken(f"a '{token.kind}' stands outside all brackets", token)
        if self.read == "nothing":
            raise self.broken("a leaf has no name", token)
        parent = self.parents[self.node]
        if token.kind == ",":
            self.add_child(parent)
        else:
            self.node, self.read, self.depth = parent, "children", self.depth - 1

    def finish(self, last: Token) -> Tree:
        if self.depth:
            raise self.broken(f"it ends with {self.depth} '(' left open, as if truncated", last)
        if self.read == "colon":
            raise self.broken("it ends after a ':', as if truncated", last)
        self.check_decimal_commas()
        return Tree(tuple(self.names), tuple(self.parents), tuple(self.lengths))

    def check_decimal_commas(self) -> None:
        """Unnoticed, "A:0,5" would be a leaf A beside a leaf named 5."""
        split = re.findall(r":[0-9]++,[0-9]++(?:[eE]-?[0-9]++)?[,)]", self.text)
        if 2 * len(split) > sum(length is not None for length in self.lengths) > 1:
            raise InputError(
                f"the tree's branch lengths have decimal commas, as in {excerpt(split[0][:-1])}",
                path=self.path,
                remedy="Write them with decimal points.",
            )

    def broken(self, problem: str, token: Token) -> InputError:
        return _broken(problem, self.text, token.position, self.path)


def _end_of(pattern: re.Pattern[str], text: str, position: int) -> int:
    found = pattern.match(text, position)
    return found.end() if found else position


def _broken(problem: str, text: str, position: int, path: FilePath | None) -> InputError:
    column = position - text.rfind("\n", 0, position)
    near = excerpt(text[max(position - 20, 0) : position + 20].strip())
    return InputError(
        f"the Newick tree is broken at column {column}, near {near}: {problem}",
        path=path,
        line=line_at(text, position),
        remedy=f"Mend it or export it again. {_EXAMPLE}",
    )
