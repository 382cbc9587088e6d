"""A tree cut at its duplications into parts, each of which is an ordinary study.

In the part above a duplication, the genome before it is a leaf. In the part below, each gene is
named by its subgenome, and that genome, multiplied, is the outgroup.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from gensort.ancestors.result import Reconstruction
from gensort.history.markers import unmarked
from gensort.model.errors import InputError
from gensort.model.genome import Genome, family, flip
from gensort.model.polyploidy import Crossing, Duplication
from gensort.model.tree import NO_PARENT, Tree
from gensort.polyploidy.splitting import Split, by_locus, guide_from, halved_alone, split

# The ancestors of an ordinary study, under its markers' names.
Solver = Callable[[Mapping[str, Genome], Tree], Reconstruction]
# Of an adjacency from before a duplication that no search has weighed.
_UNWEIGHED = 0.5


def name_before(tree: Tree, node: str) -> str:
    """The name of the genome just before the duplication above a node."""
    name = f"{node}_before_duplication"
    while name.casefold() in map(str.casefold, tree.names):
        name += "_"
    return name


class Parts:
    """A part is known by its top: the root, or a node with a duplication on the branch above."""

    def __init__(
        self, genomes: Mapping[str, Genome], tree: Tree, duplications: Sequence[Duplication]
    ) -> None:
        self._genomes, self._tree = genomes, tree
        self._multiplicity = {tree.names.index(one.node): one.multiplicity for one in duplications}
        self._before_root = self._multiplicity.pop(0, None)
        self._tops = [0] * len(tree.names)
        for parent, child in tree.branches:
            self._tops[child] = child if child in self._multiplicity else self._tops[parent]
        # A relative is guide enough for a leaf of the part above, which then gives a better one.
        self._sketches: dict[int, Genome] = {}
        for top in sorted(self._multiplicity, reverse=True):
            guide = guide_from(self._relatives(top), self._leaves(top))
            self._sketches[top] = self._split(top, guide, ancestral=False).before

    def reconstruct(self, solve: Solver) -> tuple[Reconstruction, dict[str, Crossing]]:
        """All ancestors, those before duplications last, and the crossings by their child."""
        tree, crossings = self._tree, {}
        outer = by_locus(self._leaves(0)) if self._before_root else self._leaves(0)
        solved = {0: solve({genome.name: genome for genome in outer}, self._subtree(0))}
        support: dict[str, tuple[float, ...]] = {}
        for top, multiplicity in sorted(self._multiplicity.items()):
            above, parent = solved[self._tops[tree.parents[top]]], tree.names[tree.parents[top]]
            before, after, origins, leaves = self._split(
                top, above.ancestors[parent], ancestral=True
            )
            solved[top] = solve({one.name: one for one in (after, *leaves)}, self._subtree(top))
            after = solved[top].leaves[after.name]
            crossings[tree.names[top]] = Crossing(
                multiplicity, before, after, tuple(origins.tolist())
            )
            support[before.name] = tuple(_inherited(before, above, parent))
        parts = [solved[top] for top in self._tops]
        own = list(zip(tree.names, parts, tree.children, strict=True))
        ancestors = {name: part.ancestors[name] for name, part, children in own if children}
        support |= {name: part.support[name] for name, part, children in own if children}
        ancestors |= {one.before.name: one.before for one in crossings.values()}
        if oldest := self._oldest(ancestors[tree.names[0]]):
            ancestors[oldest.name] = oldest
            support[oldest.name] = (_UNWEIGHED,) * len(list(_neighbours(oldest)))
        lengths = (self._length(node, solved) for node in range(1, len(tree.names)))
        whole = Reconstruction(
            tree=replace(tree, lengths=(None, *lengths)),
            ancestors=ancestors,
            leaves={name: part.leaves[name] for name, part, children in own if not children},
            support={name: support[name] for name in ancestors},
            length=sum(part.length for part in solved.values()),
            lower_bound=sum(part.lower_bound for part in solved.values()),
            inferred_tree=False,
            notices=solved[0].notices,
        )
        return whole, crossings

    def _members(self, top: int) -> list[int]:
        """The nodes of a part, and the tops just below it, in preorder."""
        below = (child for parent, child in self._tree.branches if self._tops[parent] == top)
        return [top, *below]

    def _leaves(self, top: int) -> list[Genome]:
        names, leaves = self._tree.names, []
        for node in self._members(top):
            if self._tops[node] != top:
                leaves.append(replace(self._sketches[node], name=names[node]))
            elif not self._tree.children[node]:
                leaves.append(self._genomes[names[node]])
        return sorted(leaves, key=lambda genome: genome.name)

    def _relatives(self, top: int) -> list[Genome]:
        """The genomes with the ploidy from before a duplication; if there is none, its sisters."""
        tree, above = self._tree, self._tops[self._tree.parents[top]]
        leaves = [leaf for leaf in tree.leaves if self._tops[leaf] == above]
        others = [leaf for leaf in tree.leaves if top not in tree.lineage(leaf)]
        return [self._genomes[tree.names[leaf]] for leaf in leaves or others or tree.leaves]

    def _split(self, top: int, guide: Genome, *, ancestral: bool) -> Split:
        name, multiplicity = name_before(self._tree, self._tree.names[top]), self._multiplicity[top]
        if found := split(name, self._leaves(top), guide, multiplicity, ancestral=ancestral):
            return found
        raise InputError(
            f"the genomes below the duplication above {self._tree.names[top]} have no three genes "
            "in the order of a relative, so it cannot be traced",
            remedy="Set `genome_duplications: none`, or add a closer relative.",
        )

    def _subtree(self, top: int) -> Tree:
        """The outgroup hangs from the top, so that the top is a median and no root is guessed."""
        tree, members = self._tree, self._members(top)
        names = [tree.names[node] for node in members]
        parents = [NO_PARENT, *(members.index(tree.parents[node]) for node in members[1:])]
        if top and not tree.children[top]:
            names, parents = ["", *names], [NO_PARENT, 0]
        if top:
            names, parents = [*names, name_before(self._tree, self._tree.names[top])], [*parents, 0]
        return Tree(tuple(names), tuple(parents), (None,) * len(names))

    def _length(self, node: int, solved: Mapping[int, Reconstruction]) -> float:
        """A duplication's branch has a stretch in the part above and one in the part below."""
        above = solved[self._tops[self._tree.parents[node]]].tree
        stretches = [above.lengths[above.names.index(self._tree.names[node])]]
        if node in solved:
            stretches += solved[node].tree.lengths[-1 if self._tree.children[node] else 0 :]
        return sum(length or 0.0 for length in stretches)

    def _oldest(self, root: Genome) -> Genome | None:
        if not self._before_root:
            return None
        return halved_alone(
            name_before(self._tree, self._tree.names[0]), unmarked(root), self._before_root
        )


def _neighbours(genome: Genome) -> Iterator[tuple[str, str]]:
    for row in genome.chromosomes:
        yield from zip(row.genes, row.genes[1:] + row.genes[: row.circular], strict=False)


def _inherited(genome: Genome, above: Reconstruction, parent: str) -> Iterator[float]:
    """The support that each adjacency has in the parent: the least, where genes have gone."""
    held, known = genome.copies(), {}
    last, least, previous = None, 1.0, None
    for left, right, value in above.adjacencies(parent):
        if left != previous:
            last = None
        if family(left) in held:
            last, least = left, 1.0
        least, previous = min(least, value), right
        if last and family(right) in held:
            known[last, right] = known[flip(right), flip(last)] = least
    return (known.get(pair, _UNWEIGHED) for pair in _neighbours(genome))
