"""The tree in a NEXUS file."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from gensort.formats.newick import build_tree, end_of_comment, tokens
from gensort.formats.text import FilePath, line_at
from gensort.model.errors import InputError
from gensort.model.tree import Tree

_START = re.compile(r"^[^\S\n]*+#NEXUS\b", re.IGNORECASE | re.MULTILINE)
_WORD = re.compile(r"""'((?:[^']++|'')*+)'|"([^"]*+)"|[\[;=,*]|[^\s\[;=,*]++""")


class _Word(NamedTuple):
    text: str
    end: int
    quoted: bool

    def is_sign(self, sign: str) -> bool:
        return self.text == sign and not self.quoted


def is_nexus(text: str) -> bool:
    return bool(_START.search(text, 0, 4096))


def parse_nexus(text: str, path: FilePath | None = None) -> Tree:
    """The file's only tree, or the one marked with "*", with its leaves' names translated."""
    taxa: dict[str, str] = {}
    translation: dict[str, str] = {}
    trees: list[tuple[bool, int]] = []
    for keyword, *words in _commands(text, path):
        command = keyword.text.lower()
        if command == "taxlabels":
            taxa = {str(number): word.text for number, word in enumerate(words, 1)}
        elif command == "translate":
            translation = _translation(words, text, path)
        elif command in ("tree", "utree"):
            starts = [word.end for word in words if word.is_sign("=")]
            trees += [(words[0].is_sign("*"), start) for start in starts[:1]]
    chosen = [start for default, start in trees if default] or [start for _, start in trees]
    if len(chosen) != 1:
        raise InputError(
            f"the NEXUS file holds {len(trees) or 'no'} trees",
            path=path,
            remedy="Give a file with one tree, such as the consensus, or mark one as 'tree *'.",
        )
    tree = build_tree(tokens(text, path, chosen[0]), text, path)
    # Without a translation, a number stands for the taxon in that place, unless it is a name.
    if not translation and not set(taxa.values()).issuperset(tree.leaf_names):
        translation = taxa
    names = (
        name if below else translation.get(name, name)
        for name, below in zip(tree.names, tree.children, strict=True)
    )
    return replace(tree, names=tuple(names))


def _commands(text: str, path: FilePath | None) -> Iterator[list[_Word]]:
    """The words of each command, without comments. The last command may lack its ";"."""
    start = _START.search(text)
    position = start.end() if start else 0
    words: list[_Word] = []
    while found := _WORD.search(text, position):
        position = found.end()
        if found[0] == "[":
            position = end_of_comment(text, found.start(), path)
        elif found[0] != ";":
            inside = found[1].replace("''", "'") if found[1] is not None else found[2]
            words.append(_Word(inside or found[0], position, inside is not None))
        elif words:
            yield words
            words = []
    if words:
        yield words


def _translation(words: list[_Word], text: str, path: FilePath | None) -> dict[str, str]:
    entries: list[list[_Word]] = [[]]
    for word in words:
        if word.is_sign(","):
            entries.append([])
        else:
            entries[-1].append(word)
    translation: dict[str, str] = {}
    for key, *name in filter(None, entries):
        if len(name) != 1 or key.text in translation:
            raise InputError(
                "an entry of the translate table is not a new key followed by one name",
                path=path,
                line=line_at(text, key.end),
                remedy="Put commas between entries, and quotes around a name with spaces.",
            )
        translation[key.text] = name[0].text
    return translation
