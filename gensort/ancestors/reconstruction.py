"""From genomes and a tree to the genomes of their ancestors."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from gensort.ancestors.bound import lower_bound
from gensort.ancestors.joining import neighbour_joining
from gensort.ancestors.markers import Markers
from gensort.ancestors.medians import first_ancestors, improve_by_medians, neighbour_support
from gensort.ancestors.naming import fit_tree
from gensort.ancestors.reading import (
    cut,
    natural_ranks,
    natural_reading,
    support_as_read,
    unseen_ends,
)
from gensort.ancestors.refinement import Search, refine
from gensort.ancestors.result import METHODS, Reconstruction
from gensort.ancestors.shape import infer_shapes
from gensort.ancestors.topology import Unrooted, unroot
from gensort.arrays.adjacency_graph import distance
from gensort.arrays.compiled import Floats, Ints
from gensort.arrays.parallel import Progress, no_progress
from gensort.model.errors import InputError, raise_together
from gensort.model.genome import Genome
from gensort.model.tree import Tree

_SUPPORT_DIGITS = 3


def reconstruct(
    genomes: Mapping[str, Genome],
    tree: Tree | None,
    *,
    method: str = "refined",
    seed: int = 1,
    effort: float = 1.0,
    threads: int = 1,
    min_support: float = 0.0,
    progress: Progress = no_progress,
) -> Reconstruction:
    """The ancestors that make the tree shortest, as far as the search can tell.

    Args:
        genomes: two or more, by the names of their leaves.
        tree: the species tree. Leaves without a genome are pruned, and inner nodes are named. With
            None, a tree is built by neighbour joining.
        method: "pathgroups" is the published algorithm, and "refined" anneals its result.
        seed: fixes the random choices of "refined".
        effort: scales the work of "refined".
        threads: how many chains to anneal at once. The result does not depend on it.
        min_support: adjacencies with less support, from 0 to 1, are cut, which leaves contigs.
            Branch lengths are those before the cutting.
        progress: called with the sweeps that are done, and the most that there may be.

    Raises:
        InputError: if a genome is empty or not in the tree, or a setting is out of range.
    """
    raise_together(_problems(genomes, method, effort, min_support))
    leaves = {name: replace(genomes[name], name=name) for name in sorted(genomes)}
    fitted, notices = fit_tree(tree or _inferred_tree(leaves, seed, threads), leaves)
    unrooted = unroot(fitted, {name for name, genome in leaves.items() if genome.is_draft})
    topology, names = unrooted.topology, [fitted.names[node] for node in unrooted.nodes]
    markers = Markers(topology, {leaf: leaves[names[leaf]] for leaf in topology.leaves.tolist()})
    mates = markers.initial_mates()
    shapes = infer_shapes(topology, mates)
    bound = lower_bound(topology, mates, markers.single_copy)
    mates = first_ancestors(topology, shapes, mates)
    markers.rematch(mates)
    if method == "refined" and len(topology.ancestors):
        search = Search(topology, shapes, markers, bound, seed, effort, threads)
        mates, support = refine(search, mates, progress)
    else:
        improve_by_medians(topology, shapes, mates)
        markers.rematch(mates)
        support = neighbour_support(topology, mates)
    measured = _with_lengths(fitted, unrooted, mates)
    written = list(_ancestors(fitted, unrooted, markers, mates, support, min_support))
    return Reconstruction(
        tree=measured,
        ancestors={genome.name: genome for genome, _ in written},
        leaves=leaves,
        support={genome.name: values for genome, values in written},
        length=int(sum(length or 0 for length in measured.lengths)),
        lower_bound=bound,
        inferred_tree=tree is None,
        notices=(*notices, *_notices(fitted, tree is None, names, markers)),
    )


def _problems(
    genomes: Mapping[str, Genome], method: str, effort: float, min_support: float
) -> Iterator[InputError]:
    if method not in METHODS:
        yield InputError(f"there is no method {method!r}", remedy=f"Use {' or '.join(METHODS)}.")
    if not 0 < effort < float("inf"):
        yield InputError(f"the effort is {effort}", remedy="Give a number above 0.")
    if not 0 <= min_support <= 1:
        yield InputError(f"the least support is {min_support}", remedy="Give one from 0 to 1.")
    if len(genomes) < 2:
        yield InputError("ancestors need at least two genomes", remedy="Add another genome.")
    for name in sorted(genomes):
        if not genomes[name].chromosomes:
            yield InputError(f"genome {name!r} has no genes", remedy="Leave it out.")


def _inferred_tree(genomes: Mapping[str, Genome], seed: int, threads: int) -> Tree:
    from gensort.measures.matrix import distance_matrix

    matrix = distance_matrix(list(genomes.values()), "dcj-indel", threads=threads, seed=seed)
    return neighbour_joining(matrix.names, np.asarray(matrix.values, dtype=np.float64))


def _with_lengths(tree: Tree, unrooted: Unrooted, mates: Ints) -> Tree:
    ends = ((unrooted.stand_ins[parent], unrooted.stand_ins[k]) for parent, k in tree.branches)
    lengths = (distance(mates[up], mates[down]) if up != down else 0 for up, down in ends)
    return Tree(tree.names, tree.parents, (None, *map(float, lengths)))


def _ancestors(
    tree: Tree,
    unrooted: Unrooted,
    markers: Markers,
    mates: Ints,
    support: Floats,
    min_support: float,
) -> Iterator[tuple[Genome, tuple[float, ...]]]:
    """Each ancestor as it is written, with the support of its adjacencies."""
    ranks = natural_ranks(markers.numbering.families)[markers.families]
    unseen = unseen_ends(unrooted.topology, mates)
    support[unrooted.topology.leaves] = 1.0
    forks = set(unrooted.nodes)
    for node, name in enumerate(tree.names):
        if not tree.children[node]:
            continue
        own = unrooted.stand_ins[node]
        values = support[own]
        if node not in forks:
            # On a branch, an adjacency that only one end has is as likely there as not.
            far = unrooted.far_ends[node]
            values = (values + np.where(mates[far] == mates[own], support[far], 0.0)) / 2
        values = values.round(_SUPPORT_DIGITS)
        genome = natural_reading(cut(mates[own], values, min_support, unseen), ranks)
        decoded = markers.numbering.decode(name, markers.in_families(genome))
        yield decoded, support_as_read(genome, values)


def _notices(tree: Tree, inferred: bool, names: list[str], markers: Markers) -> Iterator[str]:
    if inferred:
        yield (
            "No tree was given, so one was inferred by neighbour joining from the DCJ-indel "
            "distances. It has no root: which way time runs on a branch is not known."
        )
    root = next(node for node, children in enumerate(tree.children) if len(children) > 1)
    if len(tree.children[root]) == 2:
        yield (
            f"The genomes cannot tell on which of the two branches below {tree.names[root]} an "
            f"operation happened; only an outgroup can. It is given the genome of {names[0]}, so "
            "the other branch carries the operations of both."
        )
    if markers.borrowers:
        yield (
            f"The genomes share too few families to give {len(markers.borrowers)} of the ancestors "
            f"any gene, {names[markers.borrowers[0]]} for one. Each was given the genes of a "
            "child. Check that the genomes name their families alike."
        )
