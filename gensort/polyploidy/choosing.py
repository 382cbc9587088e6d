"""Which duplications a study has, and on which tree: those found, as the user has amended them."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from gensort.ancestors.joining import neighbour_joining
from gensort.ancestors.naming import FittedTree, fit_tree
from gensort.arrays.numbering import Numbering
from gensort.model.genome import Genome
from gensort.model.polyploidy import Duplication, Statement
from gensort.model.tree import NO_PARENT, Tree
from gensort.polyploidy.detection import find_duplications
from gensort.polyploidy.splitting import split
from gensort.polyploidy.synteny import regions_along


def choose_duplications(
    genomes: Mapping[str, Genome], tree: Tree | None, statements: Sequence[Statement] = ()
) -> tuple[FittedTree, tuple[Duplication, ...]]:
    """Without a tree, one is built if there is any duplication."""
    fitted = fit_tree(tree or _star(sorted(genomes)), genomes)
    found = find_duplications(genomes, fitted.tree)
    raised = {one.node for one in found} | {name for one in statements for name in one.clade}
    if tree is None and raised:
        fitted = fit_tree(_inferred_tree(genomes, raised), genomes)
        found = find_duplications(genomes, fitted.tree)
    return fitted, _amended(fitted.tree, found, statements)


def of_one_ploidy(genomes: Mapping[str, Genome]) -> dict[str, Genome]:
    """Two or more genomes whose small differences are noise, and not the loss of spare copies."""
    found = find_duplications(genomes, fit_tree(_star(sorted(genomes)), genomes).tree)
    raised = {one.node: one.multiplicity for one in found if one.node in genomes}
    plain = {name: genome for name, genome in genomes.items() if name not in raised}
    if len(plain) > 1:
        return plain
    name, guide = min(raised), plain[min(plain)].canonical()
    parted = split(guide.name, [genomes[name]], guide, raised[name], ancestral=True)
    return {one.name: one for one in (parted.after, *parted.descendants)} if parted else {**genomes}


def _amended(
    tree: Tree, found: Sequence[Duplication], statements: Sequence[Statement]
) -> tuple[Duplication, ...]:
    """One stated where none was found has moved there from the branches above or below it."""
    chosen = {tree.names.index(one.node): one for one in found}
    stated = {_last_common(tree, one.clade): one.multiplicity for one in statements}
    moved = [node for node, times in stated.items() if node and times > 1 and node not in chosen]
    for node in chosen.keys() - {0}:
        if any(node in tree.lineage(other) or other in tree.lineage(node) for other in moved):
            del chosen[node]
    chosen |= {node: Duplication(tree.names[node], times) for node, times in stated.items()}
    return tuple(chosen[node] for node in sorted(chosen) if chosen[node].multiplicity > 1)


def _last_common(tree: Tree, leaves: Sequence[str]) -> int:
    lineages = [set(tree.lineage(tree.names.index(leaf))) for leaf in leaves]
    return max(set.intersection(*lineages))


def _star(names: Sequence[str]) -> Tree:
    return Tree(("", *names), (NO_PARENT, *[0] * len(names)), (None,) * (len(names) + 1))


def _inferred_tree(genomes: Mapping[str, Genome], polyploids: set[str]) -> Tree:
    """By the breaks between regions, which gene loss does not add to. No polyploid is outgroup."""
    names, numbering = sorted(genomes), Numbering.of(genomes.values())
    numbered = [numbering.encode(genomes[name].canonical()) for name in names]
    breaks = np.zeros((len(names), len(names)))
    for pair in combinations(range(len(names)), 2):
        for one, other in (pair, pair[::-1]):
            breaks[pair] += len(regions_along(numbered[one], numbered[other]).first)
    breaks += breaks.T
    # Sharing a duplication outweighs any number of breaks.
    raised = np.array([name in polyploids for name in names])
    breaks += breaks.max() * (raised[:, None] != raised)
    tree = neighbour_joining(names, breaks)
    outgroup = names[int(np.argmax(np.where(raised, -1, breaks[:, raised].sum(axis=1))))]
    return _hung_from(tree, tree.parents[tree.names.index(outgroup)])


def _hung_from(tree: Tree, root: int) -> Tree:
    names: list[str] = []
    parents: list[int] = []
    waiting = [(root, NO_PARENT, NO_PARENT)]
    while waiting:
        node, came_from, parent = waiting.pop()
        neighbours = {*tree.children[node], tree.parents[node]} - {came_from, NO_PARENT}
        waiting += [(other, node, len(names)) for other in sorted(neighbours, reverse=True)]
        names.append(tree.names[node])
        parents.append(parent)
    return Tree(tuple(names), tuple(parents), (None,) * len(names))
