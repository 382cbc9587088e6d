"""Events for each unit of the user's branch lengths, and the branches that stand out."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gensort.model.tree import Tree

Floats = NDArray[np.float64]
ALL_TYPES = "all"
# As for the estimates.
INTERVAL = 0.9
ERROR_RATE = 0.05


class Rate(NamedTuple):
    """A branch, or with no `parent` and `child` the whole tree.

    `expected` is the count at the rate of the branches that do not stand out. `p_value` is
    corrected for the number of branches and of types.
    """

    parent: str | None
    child: str | None
    type: str
    count: int  # type: ignore[assignment]
    length: float | None
    rate: float | None = None
    low: float | None = None
    high: float | None = None
    expected: float | None = None
    p_value: float | None = None
    stands_out: str | None = None
    note: str | None = None


def rates(
    tree: Tree, counts: Sequence[Mapping[str, int]], saturated: Sequence[bool]
) -> Iterator[Rate]:
    """`counts` and `saturated` follow `tree.branches`. A tree without lengths has no rates."""
    spans = _spans(tree)
    if not spans:
        return
    lengths = np.array([sum(tree.lengths[node] or 0 for node in span) for span in spans])
    by_type = {kind: [one[kind] for one in counts] for kind in counts[0]}
    by_type = {kind: row for kind, row in by_type.items() if any(row)}
    by_type = {ALL_TYPES: [sum(one.values()) for one in counts], **by_type}
    for kind, row in by_type.items():
        totals = np.array([sum(row[node - 1] for node in span) for span in spans])
        total, whole = int(totals.sum()), float(lengths.sum())
        yield Rate(None, None, kind, total, whole, *_with_interval(total, whole))
        tests = zip(*_standing_out(totals, lengths, len(by_type)), strict=True)
        found: dict[int, Rate] = {}
        for span, count, length, (expected, p) in zip(spans, totals, lengths, tests, strict=True):
            verdict = ("faster" if count > expected else "slower") if p <= ERROR_RATE else None
            notes = ["saturated"] * any(saturated[node - 1] for node in span)
            notes += ["with its sister"] * (len(span) > 1)
            figures = *_with_interval(count, length), float(expected), float(p)
            found |= dict.fromkeys(
                span, Rate("", "", kind, 0, 0, *figures, verdict, "; ".join(notes))
            )
        for parent, child in tree.branches:
            yield found.get(child, Rate("", "", kind, 0, 0, note="no length"))._replace(
                parent=tree.names[parent],
                child=tree.names[child],
                count=row[child - 1],
                length=tree.lengths[child],
            )


def _spans(tree: Tree) -> list[tuple[int, ...]]:
    """The branches that have a length, by their children. The two below a root are one."""
    pooled = tree.children[0] if tree.is_rooted else ()
    spans = [pooled, *((child,) for _, child in tree.branches if child not in pooled)]
    return [span for span in spans if sum(tree.lengths[node] or 0 for node in span) > 0]


def _with_interval(count: int, length: float) -> tuple[float, float, float]:
    """Garwood's exact interval for a Poisson count."""
    from scipy.special import gammaincinv

    tail = (1 - INTERVAL) / 2
    low = gammaincinv(count, tail) if count else 0.0
    return (
        float(count / length),
        float(low / length),
        float(gammaincinv(count + 1, 1 - tail) / length),
    )


def _standing_out(counts: NDArray[np.int64], lengths: Floats, types: int) -> tuple[Floats, Floats]:
    """Each branch's expected count, and its two-sided binomial test with Bonferroni's correction.

    Branches that stand out are set aside one by one, the least likely first:
    beside one fast branch, all others would look slow.
    """
    from scipy.special import bdtr, bdtrc, rel_entr

    p_values = np.ones(len(counts))
    ordinary = np.ones(len(counts), bool)
    while ordinary.sum() > 1:
        among = np.flatnonzero(ordinary)
        own, shares = counts[among], lengths[among] / lengths[among].sum()
        tails = np.array([bdtrc(own - 1, own.sum(), shares), bdtr(own, own.sum(), shares)])
        tails = np.minimum(2 * len(counts) * types * tails, 1)
        p_values[among] = tails.min(axis=0)
        if tails.min() > ERROR_RATE:
            break
        # The deviance orders them as their p-values would, were those not rounded to 0.
        expected, rest = own.sum() * shares, own.sum() - own
        deviances = rel_entr(own, expected) + rel_entr(rest, own.sum() - expected)
        ordinary[among[np.argmax(np.where(p_values[among] <= ERROR_RATE, deviances, -1))]] = False
    if ordinary.sum() == 1:
        p_values[ordinary] = 1
    return lengths * counts[ordinary].sum() / lengths[ordinary].sum(), p_values
