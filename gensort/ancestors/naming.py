"""Fitting a species tree to the genomes at hand, and giving every node a name of its own."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import count
from os import PathLike
from typing import NamedTuple

from gensort.model.errors import InputError, raise_together
from gensort.model.tree import NO_PARENT, Tree
from gensort.model.wording import listing, nearest

_NUMBER = r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?%?"
_SUPPORT_VALUE = re.compile(rf"{_NUMBER}(/{_NUMBER})*")
_SUGGESTIONS = 50


class FittedTree(NamedTuple):
    tree: Tree
    notices: tuple[str, ...]


def tree_problems(
    tree: Tree, genome_names: Iterable[str], path: str | PathLike[str] | None = None
) -> list[InputError]:
    """All that keeps a tree from being used with these genomes. Spare leaves alone do not."""
    genomes = sorted(genome_names)
    leaves = Counter(_as_genome_names(tree.leaf_names, genomes))
    problems = [
        InputError(
            f"the tree has {leaves[name]} leaves named {name!r}",
            path=path,
            remedy="Give each genome one leaf.",
        )
        for name in genomes
        if leaves[name] > 1
    ]
    missing = [name for name in genomes if name not in leaves]
    spare = sorted(leaves.keys() - {*genomes, ""})
    for rank, name in enumerate(missing):
        close = nearest(name, spare) if rank < _SUGGESTIONS else None
        problem, remedy = f"genome {name!r} is not a leaf of the tree", "Add it, or leave it out."
        if close is not None:
            spare.remove(close)
            problem += f", and leaf {close!r} matches no genome"
            remedy = "If they are the same, give them the same name."
        problems.append(InputError(problem, path=path, remedy=remedy))
    # With every genome in place, the other leaves are simply pruned.
    if missing and spare:
        problems.append(
            InputError(
                f"these leaves of the tree match no genome: {', '.join(map(repr, spare))}",
                path=path,
                remedy="Name each leaf exactly as its genome is named.",
            )
        )
    return problems


def fit_tree(tree: Tree, genome_names: Iterable[str]) -> FittedTree:
    """The tree of just these genomes, in which no two nodes have the same name."""
    genomes = set(genome_names)
    raise_together(tree_problems(tree, genomes))
    names = list(tree.names)
    for leaf, name in zip(tree.leaves, _as_genome_names(tree.leaf_names, genomes), strict=True):
        names[leaf] = name
    tree = Tree(tuple(names), tree.parents, tree.lengths)
    notices = []
    if spare := [name or "(unnamed)" for name in tree.leaf_names if name not in genomes]:
        notices.append(f"Leaves without a genome were pruned from the tree: {listing(spare)}.")
        tree = _pruned(tree, genomes)
    named = _with_ancestors_named(tree)
    if lost := [
        old for old, new in zip(tree.names, named.names, strict=True) if old not in ("", new)
    ]:
        notices.append(
            "Labels of inner nodes that are support values, or that are not unique, were replaced "
            f"by new names: {listing(lost)}."
        )
    return FittedTree(named, tuple(notices))


def _spelling(name: str) -> str:
    """Newick writes a space as an underscore, and macOS an accent apart from its letter."""
    return unicodedata.normalize("NFC", name).replace(" ", "_")


def _as_genome_names(leaves: Sequence[str], genomes: Iterable[str]) -> list[str]:
    """Each leaf's name, as the one genome that it can stand for spells it."""
    exact = set(genomes)
    unplaced = exact.difference(leaves)
    spellings = Counter(map(_spelling, unplaced))
    loose = {_spelling(name): name for name in unplaced if spellings[_spelling(name)] == 1}
    return [leaf if leaf in exact else loose.get(_spelling(leaf), leaf) for leaf in leaves]


def _pruned(tree: Tree, genomes: set[str]) -> Tree:
    """Without the other leaves, and without the nodes at which only they branched off."""
    needed = [False] * len(tree.names)
    for node, children in reversed(list(enumerate(tree.children))):
        needed[node] = any(needed[c] for c in children) if children else tree.names[node] in genomes
    names: list[str] = []
    parents: list[int] = []
    lengths: list[float | None] = []
    # For each old node, the new node that its children hang from, and the length passed over.
    anchors = {NO_PARENT: (NO_PARENT, 0.0)}
    for node, children in enumerate(tree.children):
        if not needed[node]:
            continue
        parent, passed = anchors[tree.parents[node]]
        length = tree.lengths[node]
        if sum(needed[child] for child in children) == 1 < len(children):
            anchors[node] = parent, passed + (length or 0.0)
            continue
        anchors[node] = len(names), 0.0
        names.append(tree.names[node])
        parents.append(parent)
        lengths.append(None if length is None else length + passed)
    return Tree(tuple(names), tuple(parents), tuple(lengths))


def _with_ancestors_named(tree: Tree) -> Tree:
    """New names are A1, A2, ... in preorder. Case tells no names apart: they become file names."""
    uses = Counter(name.casefold() for name in tree.names)
    fresh = (f"A{number}" for number in count(1) if f"a{number}" not in uses)

    def is_name(label: str) -> bool:
        unique = uses[label.casefold()] == 1
        return bool(label.strip()) and unique and not _SUPPORT_VALUE.fullmatch(label)

    names = (
        label if not children or is_name(label) else next(fresh)
        for label, children in zip(tree.names, tree.children, strict=True)
    )
    return Tree(tuple(names), tree.parents, tree.lengths)
