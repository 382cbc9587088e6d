"""One measure on all pairs of genomes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module

import numpy as np

from gensort.arrays.compiled import Floats, Ints
from gensort.arrays.parallel import Progress, map_in_order, no_progress
from gensort.distance.pairs import GenomeSet, Search, Values
from gensort.measures import notices
from gensort.measures.table import MEASURES, Measure
from gensort.model.errors import InputError
from gensort.model.genome import Genome

# A task's genes: enough to hide the cost of a call, and few enough to bound its memory.
_GENES_AT_ONCE = 1 << 19
_SEARCHES_AT_ONCE = 4


@dataclass(frozen=True, eq=False)
class DistanceMatrix:
    """`values[i, j]` is the distance from `names[i]` to `names[j]`.

    A measure that searches also has `lower_bounds`. Where one lies below its value, the value is
    the best that was found and is not proven to be the least.
    """

    measure: str
    names: tuple[str, ...]
    values: Floats
    notices: tuple[str, ...] = ()
    lower_bounds: Floats | None = None

    def between(self, first: str, second: str) -> float:
        return float(self.values[self.names.index(first), self.names.index(second)])


def distance_matrix(
    genomes: Sequence[Genome],
    measure: str = "dcj",
    *,
    threads: int = 1,
    seed: int = 1,
    effort: float = 1.0,
    progress: Progress = no_progress,
) -> DistanceMatrix:
    """The distances between all pairs, in the order given. Each rests on its two genomes alone.

    Args:
        genomes: each with a name of its own. Copies, unshared genes and contigs are allowed, and
            the result's `notices` say what the measure did with them.
        measure: one of the names that `gensort distance --help` lists.
        threads: how many pairs to work on at once. The values do not depend on it.
        seed: fixes the random choices of a measure that searches.
        effort: scales the work of such a search. More may narrow the gap to the lower bounds.
        progress: called with the batches of pairs that are done, and their total.

    Raises:
        InputError: if the measure is unknown or not defined for a pair, or a name is repeated.
    """
    names = tuple(genome.name for genome in genomes)
    _check(names, measure)
    kind = MEASURES[measure]
    compare = import_module(f"gensort.{kind.module}").compare
    orders = GenomeSet(genomes, canonical=kind.searches)
    tasks, search = _tasks(orders, kind), Search(seed, effort)
    results: list[Values] = map_in_order(
        lambda task: compare(orders, *task, search), tasks, threads, progress
    )

    def square(parts: Sequence[np.ndarray | None]) -> Floats:
        cells = np.zeros((len(orders.genomes), len(orders.genomes)))
        for (rows, columns), part in zip(tasks, parts, strict=True):
            cells[rows, columns] = 0 if part is None else part
        whole = cells + cells.T if kind.symmetric else cells
        return whole[np.ix_(orders.index, orders.index)]

    values = square([result.values for result in results])
    if np.isnan(values).any():
        raise notices.undefined(measure, names, np.isnan(values))
    said = notices.about_content(measure, genomes, orders)
    bounds = square([result.lower_bounds for result in results]) if kind.searches else None
    if bounds is not None:
        said += notices.about_bounds(measure, names, values, bounds)
    if any(result.saturated is not None for result in results):
        saturated = square([result.saturated for result in results]) > 0
        said += notices.about_saturation(measure, names, saturated)
    return DistanceMatrix(measure, names, values, tuple(said), bounds)


def _check(names: Sequence[str], measure: str) -> None:
    if measure not in MEASURES:
        raise InputError(f"there is no measure {measure!r}", remedy=f"Use {', '.join(MEASURES)}.")
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(
            f"several genomes are named {', '.join(repeated)}", remedy="Give each its own name."
        )


def _tasks(orders: GenomeSet, kind: Measure) -> list[tuple[Ints, Ints]]:
    """The rows and columns of the cells to fill, in batches."""
    wanted = ~np.eye(len(orders.genomes), dtype=np.bool_)
    if kind.symmetric:
        wanted = np.triu(wanted)
    # Pairs with a draft take a slower road, so they are kept out of the others' batches.
    drafts = orders.is_draft[:, None] | orders.is_draft
    most_genes = max((len(order.genes) for order in orders.orders), default=0)
    size = _SEARCHES_AT_ONCE if kind.searches else _GENES_AT_ONCE // (most_genes + 64) + 1
    tasks = []
    for group in (wanted & drafts, wanted & ~drafts):
        rows, columns = (cells.astype(np.int32) for cells in np.nonzero(group))
        tasks += [(rows[k : k + size], columns[k : k + size]) for k in range(0, len(rows), size)]
    return tasks
