"""Whether two drafts with repeats are one genome cut in two ways: a local search over the joins.

Chaining by context can cross from one copy of a repeat to another, and differently in each draft.
So a few joins at a time are exchanged at random, for as long as no breakpoint is gained.
"""

import random
from collections import defaultdict
from collections.abc import Callable

import numpy as np

from gensort.arrays.numbering import TELOMERE, Numbered, mates
from gensort.markers.copies import as_markers, match_copies
from gensort.markers.drafts.assembly import LOOSE, Assembly
from gensort.markers.drafts.repeats import Text

# Drafts that differ at more extremities than this are taken for different genomes.
_MOST_DIFFERENCES = 40
# The limits count work, not seconds, so results repeat anywhere. One trial costs about the genes.
_WORK = 2_000_000
_MOST_TRIALS = 500
_DRAWS_A_TRIAL = 20
# How often a draw is tried although it loses a join that the other genome has.
_CHANCE_OF_LOSS = 0.1
# How often a freed end takes any other, although some would fit.
_CHANCE_OF_ANY_END = 0.15
_LONGEST_CHAIN = 3

_Join = tuple[int, int]


def reconcile(first: Assembly, second: Assembly) -> None:
    """Change the joins only if that makes the two genomes the same. No circle is made or opened."""
    assemblies = (first, second)
    if not np.array_equal(np.sort(first.genome.genes >> 1), np.sort(second.genome.genes >> 1)):
        return
    least = _differences(first, second)
    if not 0 < least <= _MOST_DIFFERENCES:
        return
    trials = min(_WORK // len(first.genome.genes), _MOST_TRIALS)
    shown = [_adjacencies(other.build().genome) for other in (second, first)]
    repeated = _repeated_genes(first.genome)
    doubtful = [_doubtful_ends(a, s, repeated) for a, s in zip(assemblies, shown, strict=True)]
    fitting = [_fitting_ends(assemblies[k], doubtful[k], shown[0] | shown[1]) for k in (0, 1)]
    sides = [side for side in (0, 1) for _ in doubtful[side]]
    original, tried = [_joins(a) for a in assemblies], {_key(assemblies): least}
    # Of this generator's methods, only random() is promised to repeat in every version of Python.
    draw = random.Random(0).random
    for _ in range(trials * _DRAWS_A_TRIAL if sides else 0):
        side = sides[int(draw() * len(sides))]
        assembly = assemblies[side]
        old, new = _exchange(assembly, doubtful[side], fitting[side], draw)
        lost = _support(assembly, old, shown[side]) - _support(assembly, new, shown[side])
        if lost > (draw() < _CHANCE_OF_LOSS):
            continue
        circles = _circles(assembly)
        _make(assembly, new)
        if (key := _key(assemblies)) not in tried and _circles(assembly) == circles:
            tried[key] = _differences(first, second)
        # An equal count is accepted, since moving a piece home may take several exchanges.
        if tried.get(key, least + 1) > least:
            _make(assembly, old)
        elif (least := tried[key]) == 0:
            return
        if len(tried) > trials:
            break
    for assembly, joins in zip(assemblies, original, strict=True):
        _make(assembly, joins)


def _differences(first: Assembly, second: Assembly) -> int:
    """How many extremities have another neighbour in the other genome, given equal content."""
    pair = first.build().genome, second.build().genome
    *genomes, markers = as_markers(*pair, match_copies(*pair), False)
    ours, theirs = (np.maximum(mates(genome, markers), TELOMERE) for genome in genomes)
    return int((ours != theirs).sum())


def _adjacencies(genome: Numbered) -> set[_Join]:
    """The pairs of genes that meet, each as it is read on the way to the other."""
    text = Text(genome)
    return {(text.symbol[p], text.symbol[q] ^ 1) for p, q in enumerate(text.following) if q >= 0}


def _repeated_genes(genome: Numbered) -> set[int]:
    families = np.flatnonzero(np.bincount(genome.genes >> 1) > 1).tolist()
    return {2 * family + strand for family in families for strand in (0, 1)}


def _doubtful_ends(assembly: Assembly, shown: set[_Join], repeated: set[int]) -> list[int]:
    """All ends but those of joins that the other genome shows between single-copy genes."""

    def is_settled(end: int) -> bool:
        join = (end, assembly.mate[end])
        is_shown = _support(assembly, [join], shown) > 0
        return is_shown and repeated.isdisjoint(assembly.last_gene[flank] for flank in join)

    return [end for end in assembly.contig_ends if not is_settled(end)]


def _fitting_ends(assembly: Assembly, ends: list[int], shown: set[_Join]) -> dict[int, list[int]]:
    """For each gene on the way out, the ends whose gene it meets somewhere in either genome."""
    ends_at: defaultdict[int, list[int]] = defaultdict(list)
    fitting: defaultdict[int, list[int]] = defaultdict(list)
    for end in ends:
        ends_at[assembly.last_gene[end]].append(end)
    for gene, other in sorted(shown):
        fitting[gene] += ends_at[other]
    return fitting


def _exchange(
    assembly: Assembly, ends: list[int], fitting: dict[int, list[int]], draw: Callable[[], float]
) -> tuple[list[_Join], list[_Join]]:
    """A chain of old joins and new ones: each freed end takes another, most often one that fits."""
    first = ends[int(draw() * len(ends))]
    old, new = [(first, assembly.mate[first])], []
    for _ in range(1 + int(_LONGEST_CHAIN * draw())):
        freed, taken = old[-1][1], {end for join in old for end in join}
        fits = [] if freed == LOOSE else fitting.get(assembly.last_gene[freed], [])
        choices = [end for end in fits if end not in taken]
        if not choices or draw() < _CHANCE_OF_ANY_END:
            choices = ends
        end = choices[int(draw() * len(choices))]
        old.append((LOOSE, LOOSE) if end in taken else (end, assembly.mate[end]))
        new.append((freed, old[-1][0]))
    return old, [*new, (old[-1][1], first)]


def _support(assembly: Assembly, joins: list[_Join], shown: set[_Join]) -> int:
    last_gene = assembly.last_gene
    return sum((last_gene[a], last_gene[b]) in shown for a, b in joins if LOOSE not in (a, b))


def _make(assembly: Assembly, joins: list[_Join]) -> None:
    for join in joins:
        assembly.join(*join)


def _joins(assembly: Assembly) -> list[_Join]:
    return list(enumerate(assembly.mate))


def _key(assemblies: tuple[Assembly, Assembly]) -> tuple[int, ...]:
    return (*assemblies[0].mate, *assemblies[1].mate)


def _circles(assembly: Assembly) -> int:
    return sum(scaffold.circular for scaffold in assembly.scaffolds())
