"""The ancestors of a study with genome duplications, and what is told about these."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from gensort.ancestors.result import Reconstruction
from gensort.history.inference import infer_ancestors
from gensort.history.marking import mark
from gensort.model.genome import Genome
from gensort.model.polyploidy import ROUNDS, Crossing, Duplication
from gensort.model.tree import Tree
from gensort.model.wording import listing
from gensort.polyploidy.choosing import choose_duplications
from gensort.polyploidy.parts import Parts, name_before
from gensort.polyploidy.splitting import subgenome
from gensort.study.config import Config
from gensort.study.files import ResultFiles
from gensort.study.inputs import study_tree
from gensort.study.lines import read_resolution
from gensort.study.store import Placed
from gensort.study.tables import Row

_WORDS = {2: "doubled", 3: "tripled"}
_ALONG = "a relative's genome is matched by several regions"
_NO_TREE = (
    "No tree was given, so one was inferred by neighbour joining from the breaks in synteny. Which "
    "way time runs is known only on the branch of a genome duplication."
)


class Polyploids(NamedTuple):
    """`found` is in markers' names, and `crossings` are by the name of a branch's child."""

    found: Reconstruction
    duplications: tuple[Duplication, ...]
    crossings: Mapping[str, Crossing]

    def last_above(self, name: str) -> Duplication | None:
        """The latest duplication in a node's lineage."""
        tree, known = self.found.tree, {one.node: one for one in self.duplications}
        lineage = (tree.names[node] for node in tree.lineage(tree.names.index(name)))
        return next((known[node] for node in lineage if node in known), None)

    def placed(self, node: Placed) -> Placed:
        """A leaf or an ancestor, with what the branch above it needs to know."""
        name = node.genome.name
        return node._replace(
            markers=self.found.leaves.get(name, node.markers),
            is_polyploid=self.last_above(name) is not None,
            crossing=self.crossings.get(name),
        )


def trace_duplications(
    config: Config, files: ResultFiles, leaves: Mapping[str, Placed], search: Mapping[str, Any]
) -> Polyploids | None:
    """None for a study that has no duplication, or may have none. `search` is the solver's."""
    wanted = config.genome_duplications
    if wanted == "none":
        return None
    genomes, tree = {name: leaf.genome for name, leaf in leaves.items()}, study_tree(config.tree)
    statements = () if isinstance(wanted, str) else wanted
    fitted, duplications = choose_duplications(genomes, tree, statements)
    if not duplications:
        return None
    resolution = read_resolution(files.resolution)

    def solve(genomes: Mapping[str, Genome], tree: Tree) -> Reconstruction:
        return infer_ancestors(mark(genomes), tree, resolution, **search)

    found, crossings = Parts(genomes, fitted.tree, duplications).reconstruct(solve)
    told = [_sentence(one, found) for one in duplications] + [_NO_TREE] * (tree is None)
    if crossings:
        told.append(
            "Distances and the scenarios of pairs take no account of genome duplications: across "
            "one, they count its lost copies as rearrangements. Use the table of branches."
        )
    notices = (*told, *fitted.notices, *found.notices)
    return Polyploids(
        replace(found, inferred_tree=tree is None, notices=notices), duplications, crossings
    )


def _clade(tree: Tree, name: str) -> list[str]:
    node = tree.names.index(name)
    return sorted(tree.names[leaf] for leaf in tree.leaves if node in tree.lineage(leaf))


def _sentence(duplication: Duplication, found: Reconstruction) -> str:
    node, share, tree = duplication.node, duplication.share, found.tree
    what = " and then ".join(_WORDS[times] for times in ROUNDS[duplication.multiplicity])
    clade = _clade(tree, node)
    where = f"on the branch to {node}" + f" ({listing(clade)})" * (clade != [node])
    why = "the config says so"
    if node == tree.names[0]:
        where = "before the root of the tree, and so on none of its branches"
    if share is not None:
        whose = "a genome has a sister region" if node == tree.names[0] else _ALONG
        why = f"{share:.0%} of {whose}; `genome_duplications` can overrule that"
    before = name_before(tree, node)
    ancestor = f" The genome just before is {before}." * (before in found.ancestors)
    return f"The whole genome was {what} {where}: {why}.{ancestor}"


def duplication_rows(polyploids: Polyploids | None) -> Iterator[Row]:
    yield ["parent", "child", "multiplicity", "share", "genome_before", "genomes"]
    if not polyploids:
        return
    tree = polyploids.found.tree
    for one in polyploids.duplications:
        node, before = tree.names.index(one.node), name_before(tree, one.node)
        yield [
            tree.names[tree.parents[node]] if node else "",
            one.node,
            one.multiplicity,
            "" if one.share is None else f"{one.share:.2f}",
            before if before in polyploids.found.ancestors else "",
            ", ".join(_clade(tree, one.node)),
        ]


def subgenome_rows(polyploids: Polyploids | None, leaves: Mapping[str, Placed]) -> Iterator[Row]:
    """Each gene of a genome below a branch with a duplication, by the latest such one."""
    yield ["genome", "chromosome", "gene", "id", "duplication", "subgenome"]
    if not polyploids:
        return
    for name, marked in sorted(polyploids.found.leaves.items()):
        last = polyploids.last_above(name)
        if not last or last.node not in polyploids.crossings:
            continue
        genome, ids = leaves[name].genome, (place.id for place in leaves[name].places)
        numbers = (k for k, row in enumerate(genome.chromosomes, 1) for _ in row.genes)
        for number, gene, marker in zip(numbers, genome.genes(), marked.genes(), strict=True):
            yield [name, number, gene, next(ids, ""), last.node, subgenome(marker)]
