"""Groups of short DNA sequences that are nearly the same, on either strand."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from gensort.model.annotation import reverse_complement

_WORD = 8
# Sharing half of their words takes about 92% identity, which no two different tRNAs reach.
_SHARED_WORDS = 0.5


class Likeness(NamedTuple):
    """The sequence that stands for a group, and whether this member is its reverse complement."""

    centre: str
    opposite: bool


def _words(bases: str) -> frozenset[str]:
    return frozenset([bases[k : k + _WORD] for k in range(len(bases) - _WORD + 1)])


def cluster(sequences: Iterable[str], most_groups: int = 200) -> dict[str, Likeness]:
    """Each sequence's group. Groups form around the commonest sequences, and the rest get none."""
    counts = Counter(sequences)
    centres: list[tuple[Likeness, frozenset[str]]] = []
    found = {}
    for bases in sorted(counts, key=lambda one: (-counts[one], one)):
        words = _words(bases)
        # A run of unknown or repeated bases is like anything.
        if 2 * len(words) <= len(bases):
            continue
        shares = [len(words & theirs) / min(len(words), len(theirs)) for _, theirs in centres]
        if max(shares, default=0) >= _SHARED_WORDS:
            found[bases] = centres[shares.index(max(shares))][0]
        elif len(centres) < 2 * most_groups:
            found[bases] = Likeness(bases, False)
            centres.append((found[bases], words))
            centres.append((Likeness(bases, True), _words(reverse_complement(bases))))
    return found
