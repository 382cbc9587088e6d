"""Ancestors of plastomes, whose repeats have two equal copies.

The order of the genes is reconstructed with one copy left out. The repeat's presence and its
borders are inferred by parsimony, and the second copy is put back.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import accumulate

import numpy as np

from gensort.ancestors.content import COPY, Costs, evidence
from gensort.ancestors.result import Reconstruction
from gensort.ancestors.topology import topology_of, unroot
from gensort.markers.plastome import (
    FEWEST_PAIRS,
    Plastome,
    adjacencies,
    circle_distance,
    is_one_circle,
    read_plastome,
    spanning_tree,
)
from gensort.model.genome import Chromosome, Genes, Genome, family, flip
from gensort.model.tree import Tree
from gensort.scenario.plastomes.borders import shift_distance, shifted

# A copy has been lost many times among plants and algae, and has hardly ever come back.
_REPEAT = Costs(gain=9, loss=2, at_root=0)
_MOST_VISITS = 8


def reconstruct_plastomes(
    genomes: Mapping[str, Genome], reconstruct: Callable[[dict[str, Genome]], Reconstruction]
) -> Reconstruction:
    """`genomes` are single circles, and `reconstruct` knows nothing of repeats.

    Branch lengths are those between the genomes with one copy.
    """
    readings = {name: read_plastome(genome) for name, genome in genomes.items()}
    plastomes = {name: reading.plastome for name, reading in readings.items() if reading}
    found = reconstruct(_folded(genomes, plastomes))
    tree = found.tree
    circles = {
        name: one.chromosomes[0].genes for name, one in {**found.ancestors, **genomes}.items()
    }
    for name, in_repeat, in_small in _regions(tree, plastomes):
        if is_one_circle(found.ancestors[name]) and (
            plastome := _unfolded(circles[name], in_repeat, in_small)
        ):
            plastomes[name] = plastome
    _move_borders(tree, plastomes, circles)
    ancestors, support = dict(found.ancestors), dict(found.support)
    for name, children in reversed(list(zip(tree.names, tree.children, strict=True))):
        if children and name in plastomes:
            below = [circles[tree.names[child]] for child in children]
            circles[name] = min(
                (one.circle() for one in (plastomes[name], plastomes[name].flipped())),
                key=lambda circle: sum(circle_distance(circle, genes) for genes in below),
            )
            ancestors[name] = _circle(name, circles[name])
            support[name] = _support(found, name, circles[name])
    leaves = {name: replace(genomes[name], name=name) for name in found.leaves}
    return replace(found, ancestors=ancestors, leaves=leaves, support=support)


def _circle(name: str, genes: Genes) -> Genome:
    return Genome(name, (Chromosome(genes, circular=True),))


def _folded(genomes: Mapping[str, Genome], plastomes: Mapping[str, Plastome]) -> dict[str, Genome]:
    """Each genome with one copy, read as its nearest relative is. Those that have one lead."""
    forms = {
        name: [fold.folded() for fold in plastomes[name].folds()]
        if name in plastomes
        else [genome.chromosomes[0].canonical().genes]
        for name, genome in genomes.items()
    }
    names = sorted(forms, key=lambda name: (len(forms[name]), forms[name], name))
    chosen = {0: forms[names[0]][0]}
    joins = [adjacencies(genomes[name].chromosomes[0].genes) for name in names]
    for parent, child in spanning_tree(joins):
        chosen[child] = min(
            forms[names[child]], key=lambda one: circle_distance(one, chosen[parent])
        )
    return {name: _circle(name, chosen[k]) for k, name in enumerate(names)}


def _regions(
    tree: Tree, plastomes: Mapping[str, Plastome]
) -> Iterator[tuple[str, dict[str, int], dict[str, int]]]:
    """Each ancestor with a repeat, and by family 1 or -1 for being in the repeat,
    and for being in the small region and not the large one.
    """
    topology = topology_of(tree.parents)
    families = sorted({family(gene) for one in plastomes.values() for gene in one.folded()})
    column = {name: k for k, name in enumerate(families)}
    large, repeat, small = holds = np.zeros((3, len(tree.names), len(families)), dtype=np.bool_)
    for leaf in tree.leaves:
        for region, genes in zip(holds, plastomes.get(tree.names[leaf], ()), strict=False):
            region[leaf, [column[family(gene)] for gene in genes]] = True
    has = repeat.sum(axis=1, keepdims=True) > 0
    has_repeat = evidence(topology, has, ~has, _REPEAT)[:, 0] > 0
    signs = [
        np.where(evidence(topology, yes & ~no, no & ~yes, COPY) > 0, 1, -1) * (yes ^ no).any(axis=0)
        for yes, no in ((repeat, large | small), (small, large))
    ]
    for node, name in enumerate(tree.names):
        if tree.children[node] and has_repeat[node]:
            rows = (dict(zip(families, one[node].tolist(), strict=True)) for one in signs)
            yield name, next(rows), next(rows)


def _move_borders(tree: Tree, plastomes: dict[str, Plastome], circles: Mapping[str, Genes]) -> None:
    """Parsimony takes each gene alone, though a shift of many is one event. So move each ancestor's
    borders to a neighbour's, as long as that saves events.
    """
    unrooted = unroot(tree)
    names = [tree.names[node] for node in unrooted.nodes]
    topology = unrooted.topology

    @cache
    def apart(ours: Plastome, theirs: Plastome | None, genes: Genes) -> int:
        if theirs:
            return shift_distance(ours, theirs)
        return min(circle_distance(fold.folded(), genes) for fold in ours.folds())

    def best(ours: Plastome, around: list[str]) -> Plastome:
        others = [plastomes[name] for name in around if name in plastomes]
        edges = {family(one.repeat[end]) for one in others for end in (0, -1)}
        content = sorted(map(family, ours.folded()))
        alike = (one for one in others if sorted(map(family, one.folded())) == content)
        return min(
            dict.fromkeys((ours, *shifted(ours, edges), *alike)),
            key=lambda one: sum(apart(one, plastomes.get(name), circles[name]) for name in around),
        )

    waiting = [node for node in topology.ancestors.tolist() if names[node] in plastomes]
    # The measure is not quite symmetric, so the moves might go round in a circle.
    visits = _MOST_VISITS * len(waiting)
    while waiting and (visits := visits - 1):
        node = waiting.pop(0)
        near = topology.neighbour[topology.first_arc[node] : topology.first_arc[node + 1]].tolist()
        better = best(plastomes[names[node]], [names[k] for k in near])
        if better != plastomes[names[node]]:
            plastomes[names[node]] = better
            waiting += [k for k in near if k in topology.ancestors and names[k] in plastomes]
    for name, own in zip(tree.names, unrooted.stand_ins, strict=True):
        if name in plastomes and names[own] in plastomes:
            plastomes[name] = plastomes[names[own]]


def _unfolded(
    genes: Genes, in_repeat: Mapping[str, int], in_small: Mapping[str, int]
) -> Plastome | None:
    """The arc that best fits the repeat, and the best place in the rest for its second copy."""
    start, length = _best_arc([in_repeat.get(family(gene), 0) for gene in genes])
    if length < FEWEST_PAIRS:
        return None
    genes = genes[start:] + genes[:start]
    repeat, rest = genes[:length], genes[length:]
    sums = [0, *accumulate(in_small.get(family(gene), 0) for gene in rest)]
    cut = max(range(len(sums)), key=lambda k: abs(2 * sums[k] - sums[-1]))
    plastome = Plastome(rest[cut:], repeat, rest[:cut])
    return plastome if len(plastome.large) >= len(plastome.small) else plastome.backwards()


def _best_arc(scores: Sequence[int]) -> tuple[int, int]:
    """The start and the length of the stretch of a circle with the highest sum."""
    best, total, start = (0, 0, 0), 0, 0
    for place, score in enumerate([*scores, *scores]):
        if total <= 0:
            total, start = 0, place
        total += score
        if total > best[0] and place - start < len(scores):
            best = total, start % len(scores), place - start + 1
    return best[1:]


def _support(found: Reconstruction, name: str, circle: Genes) -> tuple[float, ...]:
    """Where a repeat's end makes a new adjacency, that has the support of those it takes over."""
    at_end: dict[str, float] = {}
    for left, right, value in found.adjacencies(name):
        at_end[left] = at_end[flip(right)] = value
    pairs = zip(circle, circle[1:] + circle[:1], strict=True)
    return tuple(min(at_end.get(left, 0.0), at_end.get(flip(right), 0.0)) for left, right in pairs)
