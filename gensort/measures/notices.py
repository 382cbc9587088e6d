"""What a user should know to read a matrix rightly."""

from collections.abc import Callable, Sequence

import numpy as np

from gensort.arrays.compiled import Flags, Floats
from gensort.distance.pairs import GenomeSet
from gensort.measures.table import MEASURES
from gensort.model.errors import InputError
from gensort.model.genome import Genome
from gensort.model.wording import listing


def about_content(measure: str, genomes: Sequence[Genome], orders: GenomeSet) -> list[str]:
    """What the measure did with duplicated genes, unshared genes and contigs."""
    kind = MEASURES[measure]
    said: list[str] = []
    if len(genomes) < 2:
        return said
    if copied := [g.name for g, has in zip(genomes, orders.with_copies, strict=True) if has]:
        said.append(
            f"{measure}: there are duplicated genes in {listing(copied)}. In each pair, "
            f"{kind.copies}, and surplus copies were {kind.unmatched}."
        )
    if not orders.same_content:
        said += _about_unshared(measure, genomes, orders)
    if drafts := [genome.name for genome in genomes if genome.is_draft]:
        said.append(
            f"{measure}: there are contigs in {listing(drafts)}. Their ends are missing data: in "
            "each pair they were joined, at no cost, as the other genome suggests, so the distance "
            "may fall short of that between the finished genomes."
        )
    return said


def _about_unshared(measure: str, genomes: Sequence[Genome], orders: GenomeSet) -> list[str]:
    # Imported here, since genomes with equal content, the fastest case, do not need it.
    from scipy.sparse import csr_array

    families = [np.unique(order.genes >> 1) for order in orders.orders]
    starts, listed = np.cumsum([0, *map(len, families)]), np.concatenate(families)
    everywhere = int((np.bincount(listed) == len(families)).sum())
    total = len(orders.numbering.families)
    if everywhere == total:
        return []
    has = csr_array((np.ones(len(listed), np.int32), listed, starts), (len(families), total))
    shared = (has @ has.T).toarray()[np.ix_(orders.index, orders.index)]
    counts = shared[np.triu_indices(len(shared), 1)]
    span = " to ".join(f"{count:,}" for count in sorted({counts.min(), counts.max()}))
    said = [
        f"{measure}: {total - everywhere:,} of {total:,} families are missing from some genome, "
        f"and a pair shares {span}. In each pair, genes that only one has were "
        f"{MEASURES[measure].unmatched}."
    ]
    if counts.min() == 0:
        pairs = _some_pairs([genome.name for genome in genomes], np.triu(shared == 0, 1))
        said.append(
            f"{measure}: the value says nothing about gene order where no family is shared: "
            f"{pairs}. Check that the genomes name their genes alike."
        )
    return said


def about_bounds(measure: str, names: Sequence[str], values: Floats, bounds: Floats) -> list[str]:
    """Which values are not proven to be the least."""
    unproven = np.triu(bounds < values) if MEASURES[measure].symmetric else bounds < values
    if not unproven.any():
        return []
    pairs = _some_pairs(
        names, unproven, lambda i, j: f" ({bounds[i, j]:.0f} to {values[i, j]:.0f})"
    )
    return [
        f"{measure}: the value is an upper bound, not proven to be the least, for {pairs}. "
        "More effort may narrow the range."
    ]


def about_saturation(measure: str, names: Sequence[str], saturated: Flags) -> list[str]:
    if not saturated.any():
        return []
    return [
        f"{measure}: the orders share hardly more than random ones would, so the true number may "
        f"be far higher than the value, for {_some_pairs(names, np.triu(saturated))}."
    ]


def undefined(measure: str, names: Sequence[str], cells: Flags) -> InputError:
    return InputError(
        f"{measure} is not defined where genes have moved between a circle and another "
        f"chromosome, as in {_some_pairs(names, np.triu(cells))}",
        remedy="Use dcj, which takes chromosomes of any shape, or leave out the plasmids.",
    )


def _some_pairs(
    names: Sequence[str], cells: Flags, detail: Callable[[int, int], str] = lambda i, j: ""
) -> str:
    return listing(f"{names[i]} – {names[j]}{detail(i, j)}" for i, j in np.argwhere(cells).tolist())
