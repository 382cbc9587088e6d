"""Finding genome duplications, and their branches, from the depth of synteny."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product

import numpy as np

from gensort.arrays.compiled import Floats, Longs
from gensort.arrays.numbering import Numbered, Numbering
from gensort.model.genome import Genome
from gensort.model.polyploidy import ROUNDS, Duplication
from gensort.model.tree import Tree
from gensort.polyploidy.synteny import (
    LONGEST_GAP,
    Regions,
    beyond_chance,
    homologous_pairs,
    regions_of,
)

# A duplication is the genome's if it holds clearly more than half of it.
_LEAST_SHARE = 0.55
# Two regions of one genome are seen to be sisters only where both kept several genes, so less of
# a duplication shows without a relative that lacks it.
_LEAST_SHARE_ALONE = 0.4
# A relative that is itself this deep along the genome has had a duplication of its own.
_MOST_SHARE_BACK = 0.25
# Genomes say nothing of each other unless so many genes, and such a share, make up regions.
_LEAST_GENES, _LEAST_IN_REGIONS = 30, 0.1
# How many genomes speak for a clade.
_SPEAKERS = 2
# Lineages have had their own duplications if this many genes that both hold once show no common
# losses, at this many standard errors. Each is compared with the `_REACH` genes that follow it.
_LEAST_SINGLE_GENES, _STANDARD_ERRORS, _REACH = 400, 3.0, 10
# For each multiplicity, how much of what lies two deep must lie that deep.
_LEAST_DEEPER = {2: 0.0, 3: 0.4, 4: 0.35, 6: 0.3}
_DEEPEST = max(ROUNDS)


def find_duplications(genomes: Mapping[str, Genome], tree: Tree) -> tuple[Duplication, ...]:
    """The duplications on a tree whose nodes all have names, in the order of its nodes.

    Circular genomes are passed over: in them, a repeat of most of the genome is not polyploidy.
    """
    if any(all(c.circular for c in genome.chromosomes) for genome in genomes.values()):
        return ()
    search = _Search(genomes, tree)
    found: list[Duplication] = []
    for node in reversed(range(len(tree.names))):
        found += search.below(node)
    found += search.before_root()
    return tuple(sorted(found, key=lambda one: tree.names.index(one.node)))


class _Search:
    """Goes up the tree. A node's speakers are leaves with no duplication since that node."""

    def __init__(self, genomes: Mapping[str, Genome], tree: Tree) -> None:
        numbering = Numbering.of(genomes.values())
        self._tree = tree
        self._genomes = {name: numbering.encode(one.canonical()) for name, one in genomes.items()}
        self._speakers: dict[int, list[str]] = {}
        self._plain_children: dict[int, list[int]] = {}
        self._regions: dict[tuple[str, str], Regions] = {}

    def below(self, node: int) -> list[Duplication]:
        """Those that set a child of the node apart from its sisters."""
        children = self._tree.children[node]
        if not children:
            self._speakers[node], self._plain_children[node] = [self._tree.names[node]], []
            return []
        ordered = sorted(children, key=lambda child: self._rank(self._speakers[child][0]))
        lowest = ordered[0]
        for child in ordered[1:]:
            if self._duplication(lowest, self._speakers[child]):
                lowest = child
        guides = self._speakers[lowest]
        raised = [c for c in ordered if c != lowest and self._duplication(c, guides)]
        plain = self._plain_children[node] = [child for child in ordered if child not in raised]
        by_turns = (self._speakers[c][k : k + 1] for k in range(_SPEAKERS) for c in plain)
        self._speakers[node] = [name for turn in by_turns for name in turn][:_SPEAKERS]
        return [one for child in raised for one in self._placed(child, guides)]

    def before_root(self) -> list[Duplication]:
        """The one that even the least duplicated genomes show, against themselves."""
        depths = (_depth_within(self._genomes[name]) for name in self._speakers[0])
        shares = max((_shares(depth) for depth in depths), key=lambda shares: shares[2])
        if shares[2] < _LEAST_SHARE_ALONE:
            return []
        # Still older duplications add depth too, so more than three cannot be told.
        return [Duplication(self._tree.names[0], min(_multiplicity(shares), 3), float(shares[2]))]

    def _rank(self, name: str) -> tuple[int, str]:
        return int(self._genomes[name].contig.sum()), name

    def _along(self, name: str, guide: str) -> Regions:
        if (name, guide) not in self._regions:
            pairs = homologous_pairs(self._genomes[name], self._genomes[guide])
            self._regions[name, guide] = beyond_chance(pairs)
        return self._regions[name, guide]

    def _depth(self, name: str, guide: str) -> Longs:
        """Only where the guide has a counterpart, so that missing data do not lower it."""
        size, along = len(self._genomes[guide].genes), self._along(name, guide)
        smaller = min(size, len(self._genomes[name].genes))
        is_related = len(along.genes) >= max(_LEAST_GENES, _LEAST_IN_REGIONS * smaller)
        return along.depth(size)[self._along(guide, name).covered(size) & is_related]

    def _duplication(self, node: int, guides: Sequence[str]) -> Duplication | None:
        best = np.zeros(_DEEPEST + 1)
        for name, guide in product(self._speakers[node], guides):
            back = _shares(self._depth(guide, name))
            if back[2] <= _MOST_SHARE_BACK * back[1]:
                best = max(best, _shares(self._depth(name, guide)), key=lambda shares: shares[2])
        if best[2] < _LEAST_SHARE:
            return None
        return Duplication(self._tree.names[node], _multiplicity(best), float(best[2]))

    def _placed(self, node: int, guides: Sequence[str]) -> Iterator[Duplication]:
        """On the node's branch, unless its lineages lost their copies independently."""
        waiting = [node]
        while waiting:
            node = waiting.pop()
            children = self._plain_children[node]
            guide = guides[0]
            size = len(self._genomes[guide].genes)
            regions = [self._along(self._speakers[child][0], guide) for child in children]
            if len(regions) > 1 and all(
                _independent(*two, size) for two in combinations(regions, 2)
            ):
                waiting += children
            elif found := self._duplication(node, guides):
                yield found


def _shares(depth: Longs) -> Floats:
    """The share of genes that lie at each depth or deeper."""
    counts = np.bincount(np.minimum(depth, _DEEPEST), minlength=_DEEPEST + 1)
    deeper = np.cumsum(counts[::-1])[::-1]
    return deeper / len(depth) if deeper[2] >= _LEAST_GENES else np.zeros(len(counts))


def _multiplicity(shares: Floats) -> int:
    """Regions go missing more often than they count twice, the more so the more there are."""
    return max(depth for depth, least in _LEAST_DEEPER.items() if shares[depth] > least * shares[2])


def _depth_within(genome: Numbered) -> Longs:
    """How many regions of the genome, its own among them, each gene lies in."""
    pairs, size = homologous_pairs(genome, genome, itself=True), len(genome.genes)
    sisters = beyond_chance(pairs)
    if len(sisters.genes) < 2 * _LEAST_GENES:
        return np.ones(size, np.int64)
    seen = np.interp(pairs.genes, sisters.genes, sisters.places)
    cousins = regions_of(pairs.where(np.abs(pairs.places - seen) > LONGEST_GAP))
    twice = sisters.covered(size)
    return 1 + twice.astype(np.int64) + (twice & cousins.covered(size))


def _independent(one: Regions, other: Regions, size: int) -> bool:
    """Whether genes that stayed in one region in one genome are no likelier to in the other."""
    once = np.flatnonzero(
        (np.bincount(one.places, minlength=size) == 1)
        & (np.bincount(other.places, minlength=size) == 1)
        & (one.depth(size) > 1)
        & (other.depth(size) > 1)
    )
    if len(once) < _LEAST_SINGLE_GENES:
        return False
    left = np.concatenate([once[:-step] for step in range(1, _REACH + 1)])
    right = np.concatenate([once[step:] for step in range(1, _REACH + 1)])
    together, unbroken = [], np.ones(len(left), np.bool_)
    for regions in (one, other):
        region = np.zeros(size, np.int64)
        region[regions.places] = regions.region
        low, high = regions.spans
        unbroken &= (high[region[left]] >= right) & (low[region[right]] <= left)
        together.append(region[left] == region[right])
    if not unbroken.any():
        return False
    ours, theirs = (same[unbroken] - same[unbroken].mean() for same in together)
    agreement = ours * theirs
    return bool(agreement.sum() < _STANDARD_ERRORS * np.sqrt((agreement**2).sum()))
