"""Telling an assembly's chromosomes from its contigs, by their names and the spread of their sizes.

Chromosomes are of one order of magnitude, and whatever else an assembly has is far smaller. The
sizes of contigs dwindle, with no step, down to a single gene. Where that leaves a doubt,
`gensort.genes.relatives` asks the other genomes.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from statistics import median
from typing import NamedTuple

from gensort.genes.sequence_names import is_named_as_contig
from gensort.model.annotation import LARGEST_PROKARYOTE, Replicon, Role

# Some butterflies have over 220 chromosomes, and hardly anything that has been assembled has more.
_MOST_CHROMOSOMES = 300
# Birds and sturgeons have chromosomes of very unlike sizes, but not more than this many.
_MOST_UNEVEN = 100
# Where nothing else decides, the guess goes by the number that most species stay within.
_MOST_AS_A_RULE = 30
# The share of its genes that an assembly must have on chromosomes to count as finished.
_PLACED_SHARE = 0.7
# Sizes are even if nine in ten exceed this part of the N50. Cuts at random would give a sixteenth.
_EVEN = 1 / 8
_CRUMB_GENES, _CRUMB_SIZE, _MANY_CRUMBS = 2, 1 / 10, 1 / 4
# The first unplaced scaffold is this much smaller than the last chromosome, and than the median.
_STEP, _STEP_FROM_MEDIAN = 3, 10
_FEW = 2


class _Verdict(NamedTuple):
    """The sequences that seem whole, and whether they are taken for chromosomes."""

    candidates: Sequence[Replicon]
    whole: bool
    sure: bool = True


def with_levels(
    sequences: Sequence[Replicon], draft: bool | None, beside_circles: bool
) -> list[Replicon]:
    """Each nuclear or bacterial sequence as a chromosome, a contig or an unplaced scaffold.

    `draft` is the user's word, if given. `beside_circles` says that a relative is finished, and
    circular.
    """
    named = _named_chromosomes(sequences)
    rest = _without(sequences, named)
    if draft:
        verdict = _Verdict(rest, whole=False)
    elif _genes(named) >= _PLACED_SHARE * _genes(sequences):
        least = median(len(one.loci) for one in named) / 2
        large = [one for one in rest if len(one.loci) >= least]
        named += [one for one in large if one.role is not Role.SCAFFOLD or draft is False]
        rest = _without(sequences, named)
        verdict = _Verdict(large, whole=False)
    else:
        verdict = _by_sizes(rest, draft, beside_circles and len(sequences) > _FEW)
    chromosomes = [*named, *(verdict.candidates if verdict.whole else ())]
    finished = not draft and _genes(chromosomes) >= _PLACED_SHARE * _genes(sequences)
    whole, candidates = set(map(id, chromosomes)), set(map(id, verdict.candidates))

    def settled(one: Replicon) -> Replicon:
        if finished and id(one) not in whole and id(one) not in candidates:
            return replace(one, role=Role.UNPLACED, contig=draft is None)
        contig = not one.circular and (bool(draft) or id(one) not in whole)
        in_doubt = not verdict.sure and id(one) in candidates
        return replace(one, role=Role.CHROMOSOME, contig=contig, in_doubt=in_doubt)

    return list(map(settled, sequences))


def _named_chromosomes(sequences: Sequence[Replicon]) -> list[Replicon]:
    """The circles, and what is called a chromosome, unless such names only number a draft."""
    circles = [one for one in sequences if one.circular]
    named = [one for one in sequences if one.role is Role.CHROMOSOME and not one.circular]
    # Assemblers of bacteria call their contigs 1, 2, 3.
    numbered = len(named) > _FEW and all(one.name.isdecimal() for one in named)
    doubted = _is_in_pieces(named) or (numbered and not _is_large(named) and not _is_even(named))
    return circles if doubted else circles + named


def _by_sizes(sequences: Sequence[Replicon], draft: bool | None, of_a_circle: bool) -> _Verdict:
    """For sequences that nothing calls chromosomes."""
    head = _before_the_step(sequences)
    if draft is False:
        return _Verdict(head, whole=True)
    if of_a_circle or _is_in_pieces(head) or any(one.partial for one in head):
        return _Verdict(sequences, whole=False)
    even, stepped = _is_even(head), len(head) < len(sequences)
    # A bacterium's draft may be a few large contigs and many crumbs, like a finished eukaryote.
    large = _is_large(head)
    if 2 * sum(one.role is Role.SCAFFOLD for one in head) < len(head):
        if stepped and not large:
            return _Verdict(sequences, whole=False, sure=False)
        sure = len(head) <= _FEW or stepped
        usual = len(head) <= _MOST_AS_A_RULE and not _crumbs(head)
        return _Verdict(head, whole=usual or (even and large), sure=sure)
    contigs = any(is_named_as_contig(one.name) for one in head)
    if len(head) <= _FEW or not even or (contigs and not large):
        return _Verdict(sequences, whole=False)
    return _Verdict(head, whole=stepped and large and not contigs, sure=False)


def _before_the_step(sequences: Sequence[Replicon]) -> list[Replicon]:
    """The largest sequences, if they are alike, hold most genes, and dwarf all the others."""
    ranked = sorted(sequences, key=lambda one: -one.extent)
    sizes = [one.extent for one in ranked]
    held = list(accumulate(len(one.loci) for one in ranked))
    for count in range(1, min(len(ranked), _MOST_CHROMOSOMES + 1)):
        below = min(sizes[count - 1] / _STEP, sizes[count // 2] / _STEP_FROM_MEDIAN)
        # One or two small sequences with many genes are more likely small chromosomes.
        litter = len(ranked) - count > _FEW or len(ranked[count].loci) <= _CRUMB_GENES
        if held[count - 1] >= _PLACED_SHARE * held[-1] and sizes[count] < below and litter:
            return ranked[:count] if _is_even(ranked[:count]) else ranked
    return ranked


def _is_in_pieces(sequences: Sequence[Replicon]) -> bool:
    crumbled = _crumbs(sequences) > max(_FEW, _MANY_CRUMBS * len(sequences))
    uneven = len(sequences) > _MOST_UNEVEN and not _is_even(sequences)
    return crumbled or uneven or len(sequences) > _MOST_CHROMOSOMES


def _is_large(sequences: Sequence[Replicon]) -> bool:
    return sum(one.extent for one in sequences) > LARGEST_PROKARYOTE


def _is_even(sequences: Sequence[Replicon]) -> bool:
    return sorted(one.extent for one in sequences)[len(sequences) // 10] >= _EVEN * _n50(sequences)


def _crumbs(sequences: Sequence[Replicon]) -> int:
    small = _CRUMB_SIZE * _n50(sequences)
    return sum(len(one.loci) <= _CRUMB_GENES and one.extent < small for one in sequences)


def _n50(sequences: Sequence[Replicon]) -> int:
    sizes = sorted((one.extent for one in sequences), reverse=True)
    half = sum(sizes) / 2
    return next((s for s, total in zip(sizes, accumulate(sizes), strict=True) if total >= half), 0)


def _genes(sequences: Sequence[Replicon]) -> int:
    return sum(len(one.loci) for one in sequences)


def _without(sequences: Sequence[Replicon], others: Sequence[Replicon]) -> list[Replicon]:
    taken = set(map(id, others))
    return [one for one in sequences if id(one) not in taken]
