"""What is left to choose in a matching of copies, once every safe choice has been made.

Genes of both genomes are numbered in one row, and gene g has the extremities 2g and 2g + 1. All
that is settled is contracted: an extremity of an open gene is *linked* to the next open extremity
along its path in the adjacency graph, or to the kind of end that the path has.
"""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from gensort.arrays.adjacency_graph import FIRST_SIDE, SECOND_SIDE
from gensort.arrays.compiled import Ints
from gensort.arrays.numbering import ABSENT, TELOMERE, Numbered, connect, mates
from gensort.arrays.union_find import root_of, unite
from gensort.markers.copies import UNMATCHED

# The ends of a path. At an indel of ours, it is their genome that lacks the marker.
OUR_TELOMERE, THEIR_TELOMERE = TELOMERE + FIRST_SIDE, TELOMERE + SECOND_SIDE
OUR_INDEL, THEIR_INDEL = ABSENT + SECOND_SIDE, ABSENT + FIRST_SIDE


class Family(NamedTuple):
    """The open copies in each genome."""

    ours: list[int]
    theirs: list[int]


class Block(NamedTuple):
    """Open families whose choices bear on each other, and the circles that may stay unmatched."""

    families: list[Family]
    circles: list[list[int]]

    @property
    def genes(self) -> list[int]:
        return [gene for family in self.families for side in family for gene in side]


class Ambiguity:
    """`partner` is a maximum matching that agrees with all that is settled."""

    def __init__(self, first: Numbered, second: Numbered, partner: Ints) -> None:
        self.split = len(first.genes)
        self.family_of: list[int] = (np.concatenate([first.genes, second.genes]) >> 1).tolist()
        self.link = _links(first, OUR_TELOMERE, 0) + _links(second, THEIR_TELOMERE, self.split)
        self.partner = [UNMATCHED] * len(self.family_of)
        for ours, theirs in enumerate(partner.tolist()):
            if theirs != UNMATCHED:
                self.partner[ours], self.partner[theirs + self.split] = theirs + self.split, ours
        self._open: defaultdict[int, Family] = defaultdict(lambda: Family([], []))
        for gene, family in enumerate(self.family_of):
            self._open[family][gene >= self.split].append(gene)
        self._is_open = [True] * len(self.family_of)
        self._circles = self._circles_at_risk(first, 0) + self._circles_at_risk(second, self.split)
        # The paths that are complete, by their two ends.
        self.paths: Counter[frozenset[int]] = Counter()
        self._settle()

    def _circles_at_risk(self, genome: Numbered, offset: int) -> list[list[int]]:
        """The shared genes of each circle that some maximum matching leaves wholly unmatched."""
        side, found = int(offset > 0), []
        for k in np.flatnonzero(genome.circular).tolist():
            genes = range(offset + genome.starts[k], offset + genome.starts[k + 1])
            held = Counter(self.family_of[gene] for gene in genes)
            if all(
                len(self._open[f][side]) - n >= len(self._open[f][1 - side])
                for f, n in held.items()
            ):
                found.append([g for g in genes if self._open[self.family_of[g]][1 - side]])
        return [circle for circle in found if circle]

    def _settle(self) -> None:
        """Settle the families that leave no choice, and match linked copies to each other.

        Changing a matching to pair linked copies gains a cycle at one extremity, and loses at most
        one operation at the other. That is safe unless it can leave a circle unmatched.
        """
        risky = {self.family_of[gene] for circle in self._circles for gene in circle}
        changed = list(range(2 * self.split))
        for family in list(self._open):
            changed += self._settle_if_forced(family)
        while changed:
            here = changed.pop()
            if here < 0 or not self._is_open[here >> 1] or (there := self.link[here]) < 0:
                continue
            ours, theirs = sorted((here >> 1, there >> 1))
            family = self.family_of[ours]
            is_edge = family == self.family_of[theirs] and here & 1 == there & 1
            if is_edge and ours < self.split <= theirs and family not in risky:
                changed += self._match(ours, theirs) + self._settle_if_forced(family)

    def _settle_if_forced(self, family: int) -> list[int]:
        ours, theirs = self._open[family]
        changed = self._match(ours[0], theirs[0]) if len(ours) == len(theirs) == 1 else []
        if not (ours and theirs):
            for gene in ours + theirs:
                self._is_open[gene] = False
                for extremity in (2 * gene, 2 * gene + 1):
                    self._connect(self.link[extremity], self.indel_at(gene))
            del self._open[family]
        return changed

    def _match(self, ours: int, theirs: int) -> list[int]:
        """Settle a pair, and return the extremities whose links have changed."""
        for gene, other in ((self.partner[ours], self.partner[theirs]), (ours, theirs)):
            if gene != UNMATCHED:
                self.partner[gene] = other
            if other != UNMATCHED:
                self.partner[other] = gene
        family = self._open[self.family_of[ours]]
        family.ours.remove(ours)
        family.theirs.remove(theirs)
        self._is_open[ours] = self._is_open[theirs] = False
        changed = []
        for side in (0, 1):
            here, there = self.link[2 * ours + side], self.link[2 * theirs + side]
            self._connect(here, there)
            changed.append(here)
        return changed

    def indel_at(self, gene: int) -> int:
        """The end that a path has at this gene, if it stays unmatched."""
        return OUR_INDEL if gene < self.split else THEIR_INDEL

    def _connect(self, here: int, there: int) -> None:
        connect(self.link, here, there)
        if here < 0 and there < 0:
            self.paths[frozenset((here, there))] += 1

    def blocks(self) -> list[Block]:
        """The independent problems. Those at telomeres are one, since the formula couples them."""
        sets = {family: family for family in (TELOMERE, *self.family_of)}
        for family, copies in self._open.items():
            for gene in copies.ours + copies.theirs:
                for link in self.link[2 * gene : 2 * gene + 2]:
                    if link >= 0 or link in (OUR_TELOMERE, THEIR_TELOMERE):
                        unite(sets, family, self.family_of[link >> 1] if link >= 0 else TELOMERE)
        for circle in self._circles:
            for gene in circle:
                unite(sets, self.family_of[gene], self.family_of[circle[0]])
        blocks: defaultdict[int, Block] = defaultdict(lambda: Block([], []))
        for family in sorted(self._open):
            blocks[root_of(sets, family)].families.append(self._open[family])
        for circle in self._circles:
            blocks[root_of(sets, self.family_of[circle[0]])].circles.append(circle)
        return list(blocks.values())

    def matching(self) -> Ints:
        """`partner` in the form that `match_copies` returns."""
        ours = np.array(self.partner[: self.split], dtype=np.int32)
        return np.where(ours == UNMATCHED, ours, ours - self.split)


def _links(genome: Numbered, telomere: int, offset: int) -> list[int]:
    size = len(genome.genes)
    row = mates(genome._replace(genes=2 * np.arange(size, dtype=np.int32) + genome.genes % 2), size)
    links: list[int] = np.where(row < 0, telomere, row + 2 * offset).tolist()
    return links
