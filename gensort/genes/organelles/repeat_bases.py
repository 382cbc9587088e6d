"""Where a plastid's inverted repeat lies, by the record's sequence or by its annotation."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from gensort.formats.features import Molecule, in_order
from gensort.genes.ledger import Gene, GeneLedger, Row
from gensort.model.annotation import Locus, Part, Replicon, Role, reverse_complement
from gensort.model.wording import listing

# Words of this length are looked up: a few in the whole sequence, then many in the mirror image.
_WORD, _FAR_APART, _CLOSE = 24, 2000, 100
# How far indels may move the mirror image, and how many words in a row may differ.
_DRIFT, _MOST_MISSES = 300, 5
# Conifers keep a remnant of a few hundred bases, and any genome has short inverted repeats.
_SHORTEST = 2000
_LIKE_LENGTH = 0.9
# So many words that are found twice settle where the mirror lies.
_ENOUGH = 12


class Arms(NamedTuple):
    """One copy is `size` bases from `start`. Base x is mirrored by `total` - x, on the circle."""

    start: int
    size: int
    total: int
    length: int

    def wrapped(self, base: int) -> int:
        return (base - 1) % self.length + 1

    def holds(self, base: float) -> bool:
        either = (base, self.total - base)
        return any((one - self.start) % self.length < self.size for one in either)


def arms_of(replicon: Replicon) -> Arms | None:
    """The two longest inverted repeats of the record, if they are of one length."""
    length = replicon.extent
    sized = sorted(((end - start) % length + 1, start) for start, end, _ in replicon.repeats)
    if len(sized) < 2:
        return None
    (shorter, other), (size, start) = sized[-2:]
    if shorter < max(_LIKE_LENGTH * size, _SHORTEST) or 2 * size > length:
        return None
    return Arms(start, size, (start + other + shorter - 1) % length, length)


def sequenced_arms(sequence: str) -> Arms | None:
    """The longest stretch whose reverse complement the circle holds too."""
    length, doubled = len(sequence), sequence * 2

    def image(at: int) -> str:
        word = doubled[at % length : at % length + _WORD]
        return "!" if "N" in word else reverse_complement(word)

    # Here bases are counted from 0.
    found = ((at, sequence.find(image(at))) for at in range(0, length, _FAR_APART))
    met = ((at + other + _WORD - 1) % length for at, other in found if other >= 0)
    totals = Counter(islice(met, _ENOUGH))
    if not totals:
        return None
    total = totals.most_common(1)[0][0]

    def is_mirrored(at: int) -> bool:
        low = (total - at - _WORD - _DRIFT) % length
        return doubled.find(image(at), low, low + 2 * _DRIFT + _WORD) >= 0

    runs: list[list[int]] = []
    # Each half of the circle, from one axis of the mirror to the other, has one copy.
    for at in filter(is_mirrored, range(total // 2, (total + length) // 2 - _WORD, _CLOSE)):
        if not runs or at - runs[-1][-1] > _MOST_MISSES * _CLOSE:
            runs.append([])
        runs[-1].append(at)
    run = max(runs, key=len, default=[0])
    start, last = run[0], run[-1]
    if last - start < _SHORTEST:
        return None
    while start > run[0] - _CLOSE and is_mirrored(start - 1):
        start -= 1
    while last < run[-1] + _CLOSE and is_mirrored(last + 1):
        last += 1
    return Arms(start % length + 1, last + _WORD - start, (total + 2) % length, length)


def complete_repeats(ledgers: Sequence[GeneLedger]) -> list[str]:
    """Give both copies a gene that is annotated in one, where the sequence shows it in both.

    The repeat of the sequence takes the place of the one that the record marks.
    """
    added = []
    for ledger in ledgers:
        for row in ledger.rows:
            if row.replicon.role is Role.PLASTID and row.replicon.circular and row.kept():
                added += [f"{gene.family} in {ledger.name}" for gene in _completed(row)]
    told = (
        "Some genes are annotated in one copy of the inverted repeat, though the sequence has them "
        f"in both, and were added to the other: {listing(added)}."
    )
    return [told] if added else []


def _completed(row: Row) -> list[Gene]:
    arms = sequenced_arms(row.replicon.sequence)
    if arms is None:
        return []
    ends = arms.start, arms.start + arms.size - 1
    copies = (*ends, 1), (arms.total - ends[1], arms.total - ends[0], -1)
    repeats = (
        Part(arms.wrapped(start), arms.wrapped(end), strand) for start, end, strand in copies
    )
    row.replicon = replace(row.replicon, repeats=tuple(repeats))
    added = []
    for gene in row.kept():
        twin = _mirrored(gene.locus, arms)
        if twin and not any(_stands_for(other, twin, gene.family) for other in row.genes):
            added.append(Gene(twin, gene.sequence, -gene.strand, gene.family))
    if added:
        genes = {id(gene.locus): gene for gene in row.genes + added}
        loci = in_order((gene.locus for gene in genes.values()), Molecule(arms.length, True))
        row.genes = [genes[id(locus)] for locus in loci]
    return added


def _mirrored(locus: Locus, arms: Arms) -> Locus | None:
    """A piece that is spliced on from outside the repeat serves both copies."""

    def across(base: int) -> int:
        return arms.wrapped(arms.total - base)

    bases = (locus.start, (locus.start + locus.end) // 2, locus.end)
    start, end = across(locus.end), across(locus.start)
    if not all(map(arms.holds, bases)) or start > end or locus.start > locus.end:
        return None
    parts = tuple(
        Part(across(part.end), across(part.start), -part.strand) if arms.holds(part.start) else part
        for part in locus.parts
    )
    return replace(locus, start=start, end=end, strand=-locus.strand, parts=parts)


def _stands_for(gene: Gene, twin: Locus, family: str) -> bool:
    """Whether the record has something for this copy already, under its name or another."""
    locus = gene.locus
    if locus.start > locus.end:
        return gene.family == family
    if gene.family == family or (twin.name and locus.name == twin.name):
        return locus.start <= twin.end and twin.start <= locus.end
    return abs(locus.start - twin.start) + abs(locus.end - twin.end) < (twin.end - twin.start) / 2
