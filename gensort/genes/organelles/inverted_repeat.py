"""Finding a plastid's inverted repeat among its genes."""

from bisect import bisect_right
from collections import defaultdict
from itertools import combinations, pairwise
from typing import NamedTuple

from gensort.genes.ledger import Gene, Row
from gensort.genes.organelles.repeat_bases import arms_of
from gensort.markers.plastome import FEWEST_PAIRS
from gensort.model.annotation import Role
from gensort.nomenclature.organelle_genes import recognise

# How far two annotations of the same bases may differ.
_SLACK = 300
_LIKE_SIZE = 0.7
_MOST_COPIES = 12
# One gene under two names, or on the wrong strand, leaves two without a partner.
_MOST_OVERLOOKED = 2

_Pairs = list[tuple[Gene, Gene]]


class Quadripartite(NamedTuple):
    """A plastid's four regions in the order of its circle, left-out genes included.

    `partner` gives a gene's copy in the other repeat, and `depth` its distance in bases from the
    middle of the small region.
    """

    large: list[Gene]
    first: list[Gene]
    small: list[Gene]
    second: list[Gene]
    partner: dict[Gene, Gene]
    depth: dict[Gene, float]

    def unpaired(self) -> list[Gene]:
        """The kept genes in the repeat that are annotated in only one of its copies."""
        return [
            gene
            for gene in self.first + self.second
            if gene.reason is None and (gene not in self.partner or self.partner[gene].reason)
        ]


def find_regions(row: Row) -> Quadripartite | None:
    """The regions of a circular plastid genome; None if it has no inverted repeat.

    The two copies mirror each other, so the positions of every gene and its copy have one sum.
    Other genes may have that sum by chance. The repeat's bases rule them out where those are
    known, and otherwise the genes between them and the rest do.
    """
    if row.replicon.role is not Role.PLASTID or not row.replicon.circular:
        return None
    length = row.replicon.extent
    middle = {gene: _middle(gene, length) for gene in row.genes}
    # Without a stated length, sums are off by the bases after the last gene.
    slack = _SLACK if row.replicon.length else 10 * _SLACK
    pairs = _mirrored_pairs(row, middle, length, slack)
    arms = arms_of(row.replicon)
    within = [pair for pair in pairs if arms and all(arms.holds(middle[gene]) for gene in pair)]
    pairs = within if len(within) >= FEWEST_PAIRS else _longest_run(pairs, middle, length)
    if len(pairs) < FEWEST_PAIRS:
        return None
    centre = sum(middle[gene] for gene in pairs[len(pairs) // 2]) / 2
    paired = [gene for pair in pairs for gene in pair]

    def offset(gene: Gene) -> float:
        return (middle[gene] - centre + length / 2) % length - length / 2

    depths = [abs(offset(gene)) for gene in paired]
    if min(depths) > length / 2 - max(depths):
        centre += length / 2
    around = sorted(row.genes, key=_rank_from(row, min(row.genes, key=offset)).__getitem__)
    repeat = set(paired)
    before = [k for k, gene in enumerate(around) if gene in repeat and offset(gene) < 0]
    after = [k for k, gene in enumerate(around) if gene in repeat and offset(gene) >= 0]
    if not before or not after or before[-1] > after[0]:
        return None
    return Quadripartite(
        large=around[after[-1] + 1 :] + around[: before[0]],
        first=around[before[0] : before[-1] + 1],
        small=around[before[-1] + 1 : after[0]],
        second=around[after[0] : after[-1] + 1],
        partner=dict(pairs) | {second: first for first, second in pairs},
        depth={gene: abs(offset(gene)) for gene in row.genes},
    )


def _longest_run(pairs: _Pairs, middle: dict[Gene, float], length: int) -> _Pairs:
    """The most pairs with no single-copy region between them.

    A record may overlook a gene in one copy, but two different genes cannot mirror each other.
    """
    if not pairs:
        return []
    centre = sum(middle[gene] for gene in pairs[len(pairs) // 2]) / 2
    offset = {gene: (at - centre + length / 2) % length - length / 2 for gene, at in middle.items()}
    paired = {gene for pair in pairs for gene in pair}
    lone = [offset[gene] for gene in middle if gene not in paired and gene.reason is None]
    ranked = sorted(pairs, key=lambda pair: abs(offset[pair[0]]))
    runs = [ranked[:1]]
    for inner, outer in pairwise(ranked):
        low, high = abs(offset[inner[0]]), abs(offset[outer[0]])
        sides = [sum(low < side * at < high for at in lone) for side in (1, -1)]
        if min(sides) > 0 and sum(sides) > _MOST_OVERLOOKED:
            runs.append([])
        runs[-1].append(outer)
    return max(runs, key=len)


def _rank_from(row: Row, start: Gene) -> dict[Gene, int]:
    first = row.genes.index(start)
    return {gene: (index - first) % len(row.genes) for index, gene in enumerate(row.genes)}


def _middle(gene: Gene, length: int) -> float:
    return gene.locus.start + (gene.locus.end - gene.locus.start) % length / 2


def _alike(one: Gene, other: Gene) -> bool:
    """A gene that only reaches into the repeat leaves a stub in the other copy, and is no pair."""
    sizes = one.locus.size, other.locus.size
    return min(sizes) >= _LIKE_SIZE * max(sizes)


def _mirrored_pairs(row: Row, middle: dict[Gene, float], length: int, slack: int) -> _Pairs:
    """The largest set of opposite copies whose positions have the same sum."""
    copies: dict[str, list[Gene]] = defaultdict(list)
    for gene in row.genes:
        known = recognise(gene.locus, plastid=True)
        if name := gene.family or (known.family if known else ""):
            copies[name].append(gene)
    candidates = [
        ((middle[one] + middle[other]) % length, one, other)
        for genes in copies.values()
        for one, other in combinations(genes[:_MOST_COPIES], 2)
        if one.strand != other.strand and _alike(one, other)
    ]
    candidates.sort(key=lambda candidate: candidate[0])
    sums = [total for total, _, _ in candidates]
    sums += [total + length for total in sums]
    windows = [(bisect_right(sums, sums[k] + slack) - k, k) for k in range(len(candidates))]
    size, start = max(windows, default=(0, 0))
    return [(one, other) for _, one, other in (candidates + candidates)[start : start + size]]
