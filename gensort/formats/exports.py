"""Files for other programs: a tree for tree viewers, and intervals for genome browsers."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count

from gensort.formats.newick import format_newick
from gensort.model.tree import Tree

_UNSAFE = re.compile(r"^[.-]|[^A-Za-z0-9_.-]")
_LONGEST_NAME = 200
_HIGHEST_SCORE = 1000


def plain_names(names: Sequence[str]) -> list[str]:
    """Names that every file system and tree viewer takes, and that differ in any letter case."""
    found, taken = [], set()
    for name in names:
        letters = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
        plain = stem = _UNSAFE.sub("_", "".join(letters))[:_LONGEST_NAME]
        numbers = count(2)
        while plain.lower() in taken:
            plain = f"{stem}_{next(numbers)}"
        taken.add(plain.lower())
        found.append(plain)
    return found


def format_annotated_tree(tree: Tree, values: Sequence[Mapping[str, float]]) -> str:
    """NEXUS with BEAST's comments: a mapping for each node, and its name as `node_name`.

    Viewers split such a tree at brackets and colons whatever the quotes, so names are made plain
    and every branch has a length.
    """
    labels = []
    for name, children, own in zip(plain_names(tree.names), tree.children, values, strict=True):
        cells = [f'node_name="{name}"', *(f"{key}={value:.6g}" for key, value in own.items())]
        labels.append(f"{'' if children else name}[&{','.join(cells)}]")
    skeleton = replace(
        tree,
        names=tuple(f"@{node}" for node in range(len(labels))),
        lengths=(None, *(length or 0.0 for length in tree.lengths[1:])),
    )
    newick = re.sub(r"@([0-9]+)", lambda mark: labels[int(mark[1])], format_newick(skeleton))
    rooting = "R" if tree.is_rooted else "U"
    return f"#NEXUS\n\nBegin trees;\n\ttree gensort = [&{rooting}] {newick}\nEnd;\n"


def format_bed(intervals: Iterable[tuple[str, int, int, str, int]]) -> str:
    """From a sequence, its first and last base counted from 1, a name and a score; sorted."""
    return "".join(
        f"{_word(sequence)}\t{start - 1}\t{end}\t{_word(name)}\t{min(score, _HIGHEST_SCORE)}\n"
        for sequence, start, end, name, score in sorted(intervals)
    )


def _word(text: str) -> str:
    return "_".join(text.split())
