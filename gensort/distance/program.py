"""The integer program for one block of open copies.

Its cost is the block's part of twice the DCJ-indel distance: −2 for a cycle, 2 for a circle left
unmatched, and the terms for paths. Cycles are counted by labels, after Shao, Lin and Moret (2015).
For paths, each extremity learns from its partner which kinds of end lie beyond it.
"""

import math
from collections import Counter
from itertools import product

import numpy as np

from gensort.arrays.adjacency_graph import CYCLE, add_path, quarters_saved
from gensort.arrays.solver import Program
from gensort.distance.ambiguity import (
    OUR_INDEL,
    OUR_TELOMERE,
    THEIR_INDEL,
    THEIR_TELOMERE,
    Ambiguity,
    Block,
)
from gensort.markers.copies import UNMATCHED

_TOLERANCE = 1e-4
_Sum = list[tuple[int, float]]


def improve(ambiguity: Ambiguity, block: Block, nodes: int, most_edges: int) -> int:
    """Match a block as well as the limits allow; say how far above the least its cost may be."""
    cost, bound = _cost(ambiguity, block), _simple_bound(ambiguity, block)
    if cost == bound or sum(math.prod(map(len, one)) for one in block.families) > most_edges:
        return cost - bound
    edges = [edge for family in block.families for edge in product(*family)]
    model = _Model(ambiguity, block, edges)
    before = {gene: ambiguity.partner[gene] for gene in block.genes}
    start = {model.chosen[ours, theirs]: float(before[ours] == theirs) for ours, theirs in edges}
    values, proven = model.program.minimise(nodes, start)
    if values is None:
        return cost - bound
    found = dict.fromkeys(before, UNMATCHED)
    for ours, theirs in edges:
        if values[model.chosen[ours, theirs]] > 0.5:
            found[ours], found[theirs] = theirs, ours
    if (new_cost := _cost(ambiguity, block, found)) < cost:
        cost = new_cost
        for gene, partner in found.items():
            ambiguity.partner[gene] = partner
    return cost - math.ceil(max(bound, proven) - _TOLERANCE)


def _path_cost(paths: Counter[frozenset[int]]) -> int:
    sums = np.zeros(3, np.int64)
    for ends, count in paths.items():
        add_path(sums, min(ends), max(ends), count)
    return -2 * quarters_saved(sums) // CYCLE


def _cost(ambiguity: Ambiguity, block: Block, changed: dict[int, int] | None = None) -> int:
    """The cost of the block under a matching, with that of the paths that are already complete."""
    link, paths = ambiguity.link, ambiguity.paths.copy()
    partner = changed or {gene: ambiguity.partner[gene] for gene in block.genes}
    unseen = {2 * gene + side for gene in partner for side in (0, 1)}

    def walk(extremity: int) -> int:
        """Cross to the partner and go on: the link to the path's end, or the start of a cycle."""
        while extremity in unseen:
            unseen.remove(extremity)
            if partner[extremity >> 1] == UNMATCHED:
                return ambiguity.indel_at(extremity >> 1)
            across = 2 * partner[extremity >> 1] + (extremity & 1)
            unseen.remove(across)
            extremity = link[across]
        return extremity

    cycles = 0
    for extremity in sorted(unseen):
        if extremity in unseen:
            if (end := walk(extremity)) >= 0:
                cycles += 1
            else:
                paths[frozenset((end, walk(link[extremity])))] += 1
    lost = sum(all(partner[gene] == UNMATCHED for gene in circle) for circle in block.circles)
    return _path_cost(paths) - 2 * cycles + 2 * lost


def _simple_bound(ambiguity: Ambiguity, block: Block) -> int:
    """No matching has more cycles than its edges can make, or more odd paths than telomeres.

    A cycle of two edges needs two links that join the same extremities of the same families.
    """
    link, split = ambiguity.link, 2 * ambiguity.split
    extremities = [2 * gene + side for gene in block.genes for side in (0, 1)]
    ends = Counter(link[x] for x in extremities if link[x] < 0)

    def name(extremity: int) -> tuple[int, int, bool]:
        return ambiguity.family_of[extremity >> 1], extremity & 1, extremity >= split

    links = Counter((name(x), name(link[x])) for x in extremities if link[x] >= 0)
    in_loops = in_short_cycles = 0
    for ((family, side, theirs), (other, other_side, other_theirs)), count in links.items():
        if (family, side, theirs) == (other, other_side, not other_theirs):
            in_loops += count
        else:
            mirrored = (family, side, not theirs), (other, other_side, not other_theirs)
            in_short_cycles += min(count, links[mirrored])
    linked = Counter(name(x) for x in extremities if link[x] >= 0)
    edges = sum(
        min(n, linked[f, side, True]) for (f, side, theirs), n in linked.items() if not theirs
    )
    loops = min(in_loops // 2, edges)
    short = min(in_short_cycles // 4, (edges - loops) // 2)
    cycles = loops + short + (edges - loops - 2 * short) // 3
    odd_paths = min(ends[OUR_TELOMERE], ends[THEIR_TELOMERE])
    return _path_cost(ambiguity.paths) - 2 * cycles - odd_paths


class _Model:
    def __init__(self, ambiguity: Ambiguity, block: Block, edges: list[tuple[int, int]]) -> None:
        self.program, self.link, self.split = Program(), ambiguity.link, ambiguity.split
        self.indel_at = ambiguity.indel_at
        self.extremities = [2 * gene + side for gene in block.genes for side in (0, 1)]
        self.chosen = {edge: self.program.variable(whole=True) for edge in edges}
        # Each edge between extremities, in both directions, with the variable that chooses it.
        self.arcs = [
            (2 * here + side, 2 * there + side, variable)
            for edge, variable in self.chosen.items()
            for here, there in (edge, edge[::-1])
            for side in (0, 1)
        ]
        self.unmatched: dict[int, int] = {}
        self._require_maximum_matching(block)
        self._count_cycles()
        self._count_paths(ambiguity.paths)
        for circle in block.circles:
            terms = [(self.unmatched[gene], 1) for gene in circle]
            self.program.require([*terms, (self.program.variable(2), -1)], most=len(circle) - 1)

    def _require_maximum_matching(self, block: Block) -> None:
        for family in block.families:
            for copies, others in (family, family[::-1]):
                for gene in copies:
                    terms = [(self.chosen[min(gene, x), max(gene, x)], 1) for x in others]
                    if len(copies) > len(others):
                        self.unmatched[gene] = self.program.variable()
                        terms.append((self.unmatched[gene], 1))
                    self.program.require(terms, 1, 1)

    def _count_cycles(self) -> None:
        """Links in one component share a label, 0 on a path. Only one can reach its own number."""
        program, link = self.program, self.link
        label, number = {}, {}
        inner = [x for x in self.extremities if x < link[x]]
        # Every cycle has an extremity of the first genome, so numbering those links first lets the
        # others go without a counter.
        for k, here in enumerate(sorted(inner), 1):
            label[here] = label[link[here]] = program.variable(upper=k)
            number[here] = number[link[here]] = k
            if here >> 1 < self.split:
                program.require([(program.variable(-2, whole=True), k), (label[here], -1)], most=0)
        for here, there, chosen in self.arcs:
            if here in label:
                terms: _Sum = [(label[here], 1), (chosen, number[here])]
                terms += [(label[there], -1)] if there in label else []
                program.require(terms, most=number[here])
        for here in label:
            if here >> 1 in self.unmatched:
                terms = [(label[here], 1), (self.unmatched[here >> 1], number[here])]
                program.require(terms, most=number[here])

    def _beyond(self, kind: int) -> dict[int, int]:
        """For each extremity, whether crossing to its partner leads to an end of this kind.

        Indels only ever add to the cost, so they are bounded from below. The telomeres of the
        second genome are wanted for odd paths, which take from it, so they are bounded from above.
        """
        program, link = self.program, self.link
        beyond = {extremity: program.variable() for extremity in self.extremities}
        for here, there, chosen in self.arcs:
            terms: _Sum = [(beyond[here], 1)]
            terms += [(beyond[link[there]], -1)] if link[there] >= 0 else []
            reached = link[there] == kind
            if kind == THEIR_TELOMERE:
                program.require([*terms, (chosen, 1)], most=1 + reached)
            elif reached or link[there] >= 0:
                program.require([*terms, (chosen, -1)], least=reached - 1)
        for here in self.extremities:
            if (unmatched := self.unmatched.get(here >> 1)) is None:
                continue
            if kind == THEIR_TELOMERE:
                program.require([(beyond[here], 1), (unmatched, 1)], most=1)
            elif kind == self.indel_at(here >> 1):
                program.require([(beyond[here], 1), (unmatched, -1)], least=0)
        return beyond

    def _count_paths(self, complete: Counter[frozenset[int]]) -> None:
        program, link = self.program, self.link
        telomeres, indels = (OUR_TELOMERE, THEIR_TELOMERE), (OUR_INDEL, THEIR_INDEL)
        at = {kind: [x for x in self.extremities if link[x] == kind] for kind in telomeres + indels}
        optional = [x for x in self.extremities if x >> 1 in self.unmatched]
        spare = {kind: [x for x in optional if self.indel_at(x >> 1) == kind] for kind in indels}
        present = {kind: at[kind] + spare[kind] for kind in indels}
        at_telomeres = at[OUR_TELOMERE] or at[THEIR_TELOMERE]
        beyond = {
            kind: self._beyond(kind)
            for kind in present
            if present[kind] and (at_telomeres or (kind == THEIR_INDEL and present[OUR_INDEL]))
        }
        for indel in present:
            larger = program.variable(1, math.inf)
            for telomere in telomeres:
                terms = [(beyond[indel][x], -1) for x in at[telomere] if indel in beyond]
                program.require([(larger, 1), *terms], least=complete[frozenset((telomere, indel))])
        counted: _Sum = []
        if at[OUR_TELOMERE] and at[THEIR_TELOMERE]:
            odd = self._beyond(THEIR_TELOMERE)
            counted += [(odd[x], 1) for x in at[OUR_TELOMERE]]
        if THEIR_INDEL in beyond:
            counted += [(beyond[THEIR_INDEL][x], -1) for x in at[OUR_INDEL]]
            counted += [
                (self._starts_mixed_path(x, beyond[THEIR_INDEL]), -1) for x in spare[OUR_INDEL]
            ]
        # Variables start at 0, so the sum is that of a cost and a gain.
        cost, gain = program.variable(1, math.inf), program.variable(-1, math.inf)
        settled = complete[frozenset(indels)] - complete[frozenset(telomeres)]
        program.require([(cost, 1), (gain, -1), *counted], settled, settled)

    def _starts_mixed_path(self, extremity: int, their_indel: dict[int, int]) -> int:
        """Whether this gene of ours is unmatched, and its path ends at an indel of theirs."""
        mixed, link = self.program.variable(), self.link[extremity]
        terms: _Sum = [(mixed, 1), (self.unmatched[extremity >> 1], -1)]
        terms += [(their_indel[link], -1)] if link >= 0 else []
        self.program.require(terms, least=(link == THEIR_INDEL) - 1)
        return mixed
