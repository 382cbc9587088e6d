"""Genomes as linked pieces, which grow into synteny blocks as noise is taken out.

A piece is one occurrence of a block. Piece p has the extremities 2p, its tail, and 2p + 1, its
head. A side is the same for a block: 2b is the tail of block b.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gensort.arrays.numbering import CONTIG_END, TELOMERE, connect
from gensort.arrays.union_find import root_of, unite


class Anchor(NamedTuple):
    """A gene or a tandem array: its family's number, its strand, and its genes' indices."""

    family: int
    forward: bool
    genes: tuple[int, ...]


class BlockGraph:
    """At first each anchor is a piece, and each family a block."""

    def __init__(self, families: int, min_anchors: int) -> None:
        self.min_anchors = min_anchors
        self.pieces: list[list[int]] = [[] for _ in range(families)]
        # Ties go by a block's first family, so that how the genomes are written does not matter.
        self.rank = list(range(families))
        self.block: list[int] = []
        self.genome: list[int] = []
        self.size: list[int] = []
        # From the piece's tail to its head.
        self.genes: list[list[int]] = []
        self.link: list[int] = []
        # Disjoint sets of the pieces on one contig, or on contigs that were joined.
        self._scaffolds: list[int] = []

    def add_chromosome(self, genome: int, anchors: Sequence[Anchor], end: int | None) -> None:
        """`end` is TELOMERE or CONTIG_END, or None for a circle."""
        first = len(self.block)
        lefts = [2 * (first + k) + (not anchor.forward) for k, anchor in enumerate(anchors)]
        for anchor in anchors:
            self.pieces[anchor.family].append(len(self.block))
            self.block.append(anchor.family)
            self.genome.append(genome)
            self.size.append(1)
            self.genes.append(list(anchor.genes if anchor.forward else reversed(anchor.genes)))
            self.link += [end or TELOMERE] * 2
            self._scaffolds.append(first)
        for k in range(end is not None, len(lefts)):
            connect(self.link, lefts[k - 1] ^ 1, lefts[k])

    def blocks(self) -> list[int]:
        return [block for block, pieces in enumerate(self.pieces) if pieces]

    def largest(self, block: int) -> int:
        return max(map(self.size.__getitem__, self.pieces[block]))

    def beyond(self, extremity: int) -> Iterator[int]:
        """The near extremity of each piece on from this one, until the chromosome is through."""
        facing = self.link[extremity]
        while facing >= 0 and facing >> 1 != extremity >> 1:
            yield facing
            facing = self.link[facing ^ 1]

    def remove(self, piece: int) -> None:
        connect(self.link, self.link[2 * piece], self.link[2 * piece + 1])
        self.pieces[self.block[piece]].remove(piece)

    def split_by_context(self, most_anchors: int, reach: int) -> None:
        """Part each small block into the sets of pieces that have the same surroundings.

        This tells dispersed copies apart. A piece that is like no other is noise, and goes.
        """
        small = [block for block in self.blocks() if self.largest(block) <= most_anchors]
        parts = [(block, self._alike(self.pieces[block], reach)) for block in small]
        for block, sets in parts:
            self.pieces[block] = []
            for pieces in sets:
                for piece in pieces:
                    self.block[piece] = len(self.pieces)
                self.pieces.append(pieces)
                self.rank.append(self.rank[block])
                if len(pieces) == 1:
                    self.remove(pieces[0])

    def _alike(self, pieces: Sequence[int], reach: int) -> list[list[int]]:
        """Sets of pieces, linked by having the same neighbour within reach on the same side."""
        leader = {piece: piece for piece in pieces}
        for end in (0, 1):
            first_with: dict[int, int] = {}
            for piece in pieces:
                for facing, _ in zip(self.beyond(2 * piece + end), range(reach), strict=False):
                    other = first_with.setdefault(self._side(facing), piece)
                    if other != piece and leader[other] != leader[piece]:
                        unite(leader, piece, other)
        sets = defaultdict(list)
        for piece in pieces:
            sets[root_of(leader, piece)].append(piece)
        return list(sets.values())

    def merge(self) -> None:
        """Join blocks that are neighbours wherever both are, until there are none.

        Blocks that are in the same genomes go first, so that a lost segment becomes whole before
        its neighbours could swallow it gene by gene.
        """
        while self._merge_round(exact=True) or self._merge_round(exact=False):
            pass

    def _merge_round(self, exact: bool) -> bool:
        adjacent = Counter(
            (self._side(extremity), self._side(facing))
            for pieces in self.pieces
            for piece in pieces
            for extremity in (2 * piece, 2 * piece + 1)
            if (facing := self.link[extremity]) >= 0
            and (self.rank[self.block[piece]], self.block[piece])
            < (self.rank[self.block[facing >> 1]], self.block[facing >> 1])
        )
        merged: set[int] = set()
        for ours, theirs in sorted(adjacent, key=lambda sides: self._priority(sides, adjacent)):
            blocks = (ours >> 1, theirs >> 1)
            if not merged.isdisjoint(blocks):
                continue
            if exact and len(self.pieces[blocks[0]]) != len(self.pieces[blocks[1]]):
                continue
            pairs = self._partners(ours, theirs)
            if self._may_merge(*blocks, pairs, exact):
                self._merge_blocks(ours, theirs, pairs)
                merged.update(blocks)
        return bool(merged)

    def _priority(
        self, sides: tuple[int, int], adjacent: Counter[tuple[int, int]]
    ) -> tuple[int, ...]:
        ours, theirs = sides
        return -adjacent[sides], self.rank[ours >> 1], self.rank[theirs >> 1], ours & 1, theirs & 1

    def _partners(self, ours: int, theirs: int) -> dict[int, int]:
        """The pieces that meet at these sides, or could, across a gap between two contigs."""
        pairs = {}
        open_ends = defaultdict(list)
        for piece in self.pieces[theirs >> 1]:
            if self.link[2 * piece + (theirs & 1)] == CONTIG_END:
                open_ends[self.genome[piece]].append(piece)
        for piece in self.pieces[ours >> 1]:
            facing = self.link[2 * piece + (ours & 1)]
            if facing >= 0 and self._side(facing) == theirs:
                pairs[piece] = facing >> 1
            elif facing == CONTIG_END and len(open_ends[self.genome[piece]]) == 1:
                other = open_ends[self.genome[piece]].pop()
                if root_of(self._scaffolds, piece) != root_of(self._scaffolds, other):
                    pairs[piece] = other
        return pairs

    def _may_merge(self, first: int, second: int, pairs: dict[int, int], exact: bool) -> bool:
        partners = set(pairs.values())
        lone_first = [self.genome[p] for p in self.pieces[first] if p not in pairs]
        lone_second = [self.genome[p] for p in self.pieces[second] if p not in partners]
        if len(pairs) < 2 or (exact and (lone_first or lone_second)):
            return False
        # A genome with both blocks, apart, has a breakpoint here.
        if not set(lone_first).isdisjoint(lone_second):
            return False
        # Spare copies of a repeat must not pass for the block that one copy lies in.
        paired = {self.genome[piece] for piece in pairs}
        if sum(genome in paired for genome in lone_first + lone_second) > len(pairs):
            return False
        # A missing gene is noise, but a missing block is a loss.
        return not any(
            lone and self.largest(missing) >= self.min_anchors
            for lone, missing in ((lone_first, second), (lone_second, first))
        )

    def _merge_blocks(self, ours: int, theirs: int, pairs: dict[int, int]) -> None:
        first, second = ours >> 1, theirs >> 1
        end = ours & 1
        if end == theirs & 1:
            for piece in self.pieces[second]:
                self._turn(piece)
        for piece, other in pairs.items():
            unite(self._scaffolds, other, piece)
            far = self.link[2 * other + end]
            connect(self.link, 2 * piece + end, far)
            self.size[piece] += self.size[other]
            near_genes, far_genes = self.genes[piece], self.genes[other]
            self.genes[piece] = near_genes + far_genes if end else far_genes + near_genes
            self.genes[other] = []
        partners = set(pairs.values())
        for piece in self.pieces[second]:
            if piece not in partners:
                self.block[piece] = first
                self.pieces[first].append(piece)
        self.pieces[second] = []

    def _turn(self, piece: int) -> None:
        """Swap a piece's tail and head, and leave it lying as it does."""
        tail, head = self.link[2 * piece], self.link[2 * piece + 1]
        self.genes[piece].reverse()
        if tail >> 1 != piece:
            connect(self.link, 2 * piece, head)
            connect(self.link, 2 * piece + 1, tail)

    def _side(self, extremity: int) -> int:
        return 2 * self.block[extremity >> 1] + (extremity & 1)
