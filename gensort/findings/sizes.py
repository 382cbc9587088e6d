"""How many genes and bases each inversion, transposition, gain and loss takes."""

from collections import deque
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from gensort.findings.coordinates import Coordinates
from gensort.findings.events import Event, TreeEvents
from gensort.model.tree import NO_PARENT, Tree
from gensort.operations import TYPES, Effect

# Which side of a fission or a translocation counts as its segment is arbitrary.
_BETWEEN_CHROMOSOMES = Effect.MIXES | Effect.MORE | Effect.FEWER


class Size(NamedTuple):
    """Ancestors have no coordinates, so bases are those of the living genome `measured_in`."""

    parent: str
    child: str
    step: int
    type: str
    genes: int
    bases: int | None
    measured_in: str | None


def sizes(
    history: TreeEvents,
    leaves: Mapping[str, Coordinates],
    gene_counts: Mapping[tuple[str, int], int] | None = None,
) -> Iterator[Size]:
    """`gene_counts`, by child and step, include the genes that a scenario leaves out."""
    is_placed = any(one.places for one in leaves.values())
    for event in history:
        if event.genes and (event.growth or not TYPES[event.type].effects & _BETWEEN_CHROMOSOMES):
            ruler = ruler_for(event, history.tree, leaves) if is_placed else None
            measure = (ruler.bases(event.genes), ruler.genome.name) if ruler else (None, None)
            parent, child, step = history.place_of(event)
            genes = gene_counts[child, step] if gene_counts else len(event.genes)
            yield Size(parent, child, step, event.type, genes, *measure)


def ruler_for(event: Event, tree: Tree, leaves: Mapping[str, Coordinates]) -> Coordinates | None:
    """The nearest genome with the genes at both ends of the event, or else at one."""
    partial = None
    for leaf in _nearest_leaves(tree, event.node, descendants_first=event.growth >= 0):
        ruler = leaves[tree.names[leaf]]
        if ruler.places:
            has = ruler.has(event.genes[0]), ruler.has(event.genes[-1])
            if all(has):
                return ruler
            partial = partial or (ruler if any(has) else None)
    return partial


def _nearest_leaves(tree: Tree, node: int, descendants_first: bool) -> Iterator[int]:
    """The leaves on one side of the branch above `node`, and then those on the other."""
    sides = [(node, tree.parents[node]), (tree.parents[node], node)]
    for side in sides if descendants_first else sides[::-1]:
        pending = deque([side])
        while pending:
            here, came_from = pending.popleft()
            if not tree.children[here]:
                yield here
            around = (*tree.children[here], tree.parents[here])
            pending.extend((one, here) for one in around if one not in (came_from, NO_PARENT))
