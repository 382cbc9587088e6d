"""Joins that must come before copies are matched.

A short contig inside a repeat fits several places, and matching it alone is a guess. So contigs are
first chained wherever the genes on both sides of a join read as they do somewhere else.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np

from gensort.arrays.numbering import TELOMERE, Numbered, mates
from gensort.markers.drafts.assembly import LOOSE, Assembly, telomere_genes

_ROUNDS = 12
# An end in a family with more copies than this is left to the matching.
_MOST_COPIES = 512
# With more copies than this, that two genes touch somewhere is no evidence by itself.
_FEW_COPIES = 16
_ENDS_A_GAP = 4


class Text:
    """A genome to read in both directions: place 2i is gene i, and 2i + 1 is its other strand."""

    def __init__(self, genome: Numbered) -> None:
        symbol = np.column_stack([genome.genes, genome.genes ^ 1]).ravel()
        places = np.arange(len(symbol), dtype=np.int32)
        row = mates(genome._replace(genes=places[::2].copy()), len(genome.genes))
        self.symbol: list[int] = symbol.tolist()
        self.following: list[int] = np.maximum(row[places ^ 1], TELOMERE).tolist()
        self._order = np.argsort(symbol, kind="stable")
        self._sorted = symbol[self._order]

    def places(self, symbols: list[int], most: int) -> Iterator[list[int]]:
        """Where each of these signed genes is read; nowhere if that is more than `most` places."""
        starts = self._sorted.searchsorted(symbols, "left").tolist()
        stops = self._sorted.searchsorted(symbols, "right").tolist()
        for start, stop in zip(starts, stops, strict=True):
            yield self._order[start:stop].tolist() if stop - start <= most else []

    def mostly_ends_with(self, symbol: int) -> bool:
        following = [self.following[place] for place in next(self.places([symbol], _MOST_COPIES))]
        return 2 * following.count(TELOMERE) >= len(following)

    def best_readings(self, places: list[int], text: "Text", start: int) -> tuple[int, list[int]]:
        """Which places read longest as `text` does from `start`, and for how many genes."""
        symbol, following = self.symbol, self.following
        readings, length = [(place, following[place]) for place in places], 1
        while (start := text.following[start]) != TELOMERE:
            gene = text.symbol[start]
            longer = [(p, following[at]) for p, at in readings if at >= 0 and symbol[at] == gene]
            if not longer:
                break
            readings, length = longer, length + 1
        return length, [place for place, _ in readings]


def chain_by_context(assembly: Assembly, other: Numbered) -> None:
    """Join ends that the other genome shows side by side, then those that this one's repeats do.

    Ends with one candidate go first, because the longer scaffolds settle some of the others. An end
    that the other genome mostly has as a telomere is left alone.
    """
    theirs = Text(other)
    telomeres = {gene for gene in telomere_genes(other) if theirs.mostly_ends_with(gene)}
    for reference, best_only in product((theirs, None), (True, False)):
        for rounds_left in reversed(range(_ROUNDS)):
            candidates = [
                pair
                for pair in _candidates(assembly, reference, best_only)
                if not any(assembly.last_gene[end] in telomeres for end in pair)
            ]
            options = Counter(end for pair in candidates for end in pair)
            certain = [(a, b) for a, b in candidates if options[a] == options[b] == 1]
            if not rounds_left or len(certain) == len(candidates):
                _join_lines(assembly, candidates)
                break
            if not (_join_lines(assembly, certain) or _join_lines(assembly, candidates, once=True)):
                break
    _splice_loops(assembly, _candidates(assembly, theirs, best_only=False))


def _splice_loops(assembly: Assembly, candidates: list[tuple[int, int]]) -> None:
    """Undo joins that crossed from one copy of a repeat to the next, and so left a loop out.

    The loop's two ends fit each other. Closed, it opens again at a join that another scaffold has
    too, and goes in there: that keeps every adjacency.
    """
    mate, last_gene = assembly.mate, assembly.last_gene
    scaffolds, fitting = assembly.build().scaffolds, set(candidates)
    loops = [row for row in scaffolds if (min(row.ends), max(row.ends)) in fitting]
    in_loop = {end // 2 for loop in loops for end in loop.entries}
    joins = {
        (last_gene[end], last_gene[mate[end]]): end
        for end in assembly.contig_ends
        if mate[end] != LOOSE and end // 2 not in in_loop
    }
    for loop in loops:
        for right, left in pairwise([loop.entries[-1], *loop.entries]):
            if (site := joins.get((last_gene[right ^ 1], last_gene[left]))) is not None:
                assembly.join(*loop.ends)
                assembly.insert(site, left, right ^ 1)
                break


def _candidates(
    assembly: Assembly, reference: Text | None, best_only: bool
) -> list[tuple[int, int]]:
    """Pairs of loose ends whose places in the reference touch, the longest context first.

    Without a reference, the genome's own repeats are one. With `best_only`, an end's places are
    those where most of its contig is read as well.
    """
    built = assembly.build()
    own, starts = Text(built.genome), built.genome.starts.tolist()
    text = reference or own
    inward = {
        end: place
        for k in np.flatnonzero(built.genome.contig).tolist()
        for end, place in zip(
            built.scaffolds[k].ends, (2 * starts[k], 2 * starts[k + 1] - 1), strict=True
        )
    }
    ends_at: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    most = _MOST_COPIES if best_only else _FEW_COPIES
    occurrences = text.places([own.symbol[start] for start in inward.values()], most)
    for (end, start), places in zip(inward.items(), occurrences, strict=True):
        elsewhere = [place for place in places if reference or place != start]
        if elsewhere:
            length, best = text.best_readings(elsewhere, own, start)
            for place in best if best_only else elsewhere:
                ends_at[place].append((-length, end))
    ranked = []
    for place, ends in ends_at.items():
        if (facing := text.following[place ^ 1]) >= place and facing in ends_at:
            sides = (sorted(found)[:_ENDS_A_GAP] for found in (ends, ends_at[facing]))
            ranked += [
                (x + y, min(a, b), max(a, b)) for (x, a), (y, b) in product(*sides) if a != b
            ]
    return list(dict.fromkeys((a, b) for _, a, b in sorted(ranked)))


def _join_lines(assembly: Assembly, candidates: list[tuple[int, int]], once: bool = False) -> bool:
    """Make, in order, the joins that are still possible and close no circle. Say if any was.

    With `once` a scaffold takes one join only, so that its other end is judged with more context.
    """
    ends = [scaffold.ends for scaffold in assembly.build().scaffolds]
    far_end = dict(ends) | {right: left for left, right in ends}
    taken: set[int] = set()
    for end, other in candidates:
        if end not in taken and other not in taken and far_end[end] != other:
            assembly.join(end, other)
            left, right = far_end[end], far_end[other]
            far_end[left], far_end[right] = right, left
            taken.update((end, other, left, right) if once else (end, other))
    return bool(taken)
