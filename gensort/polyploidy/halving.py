"""The genome just before a duplication: a guide, rearranged where the subgenomes agree against it.

A rearrangement from before the duplication shows in every subgenome, and a later one in just one.
So the guide is cut where hardly a subgenome runs on, and the pieces are joined by a vote.
"""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Flags, Longs
from gensort.arrays.numbering import TELOMERE, Numbered
from gensort.arrays.union_find import unite
from gensort.polyploidy.subgenomes import NOWHERE, Assignment
from gensort.polyploidy.synteny import chromosome_numbers, coverage

# A subgenome has one vote. An ancestor beats one subgenome and yields to two, or to one that has
# both joins of a rearrangement. A relative yields to any, for it has had events of its own.
_ANCESTOR_VOTE, _RELATIVE_VOTE, _WHOLE_EVENT = 1.5, 0.75, 0.75
# So few of the descendants' subgenomes may have an adjacency of the guide by a later event.
_BY_CHANCE = 0.2
# A subgenome may have lost all of a smaller piece, so the larger ones are ordered first.
_LEAST_PIECE = 8
# Strands are evidence if this share of genes keeps its strand relative to its neighbours.
_STRANDS_HOLD = 0.9

# The two ends of piece p are 2p and 2p + 1. A piece is entered by one and left by the other.
_Join = tuple[int, int]


class _Track(NamedTuple):
    """The genes of one descendant that have a place in the guide, in the descendant's order.

    `direction` is 1 where it runs up the guide and -1 where it runs down. `runs_on[k]` says that
    gene k + 1 is the next of its subgenome in the guide too.
    """

    places: Longs
    subgenomes: Longs
    direction: Longs
    chromosomes: Longs
    contig: Flags
    runs_on: Flags

    def where(self, wanted: Flags) -> "_Track":
        return _Track._make(column[wanted] for column in self)


def halve(
    guide: Numbered,
    genomes: Sequence[Numbered],
    assignments: Sequence[Assignment],
    kept: Flags,
    multiplicity: int,
    *,
    ancestral: bool,
) -> Numbered:
    """The guide's genes that are `kept`, in the order that the duplication found them in.

    The guide's k-th gene is written 2k, or 2k + 1 if it has been turned round.
    """
    tracks = [_track(guide, *one) for one in zip(genomes, assignments, strict=True)]
    piece = _pieces(guide, tracks, multiplicity)
    starts = np.flatnonzero(np.diff(piece, prepend=-1, append=-1))
    host = chromosome_numbers(guide)[starts[:-1]]
    sizes = np.bincount(piece[kept], minlength=len(host))

    def ballot(voted: Flags) -> tuple[dict[int, int], dict[_Join, float]]:
        """The guide's mates and all votes, as if there were no other pieces."""
        old = _guide_mates(np.flatnonzero(voted).tolist(), host.tolist())
        votes = _votes([track.where(voted[piece[track.places]]) for track in tracks], piece, old)
        for end, mate in old.items():
            if mate < end and not (mate == TELOMERE and guide.contig[host[end >> 1]]):
                votes[mate, end] += _ANCESTOR_VOTE if ancestral else _RELATIVE_VOTE
        return old, votes

    rows = list(_paths(_elected(*ballot(sizes >= _LEAST_PIECE))))
    rows = _with_small_pieces(rows, ballot(sizes > 0)[1], sizes)
    chromosomes, hosts = [], []
    for row in rows:
        spans = (np.arange(starts[end >> 1], starts[(end >> 1) + 1], dtype=np.int32) for end in row)
        parts = (2 * span[kept[span]] for span in spans)
        turned = [part[::-1] ^ 1 if end & 1 else part for end, part in zip(row, parts, strict=True)]
        chromosomes.append(np.concatenate(turned))
        hosts.append(host[[row[0] >> 1, row[-1] >> 1]])
    first, last = np.transpose(hosts)
    return Numbered(
        np.concatenate(chromosomes),
        np.cumsum([0, *map(len, chromosomes)], dtype=np.int32),
        guide.circular[first] & (first == last),
        guide.contig[first] | guide.contig[last],
    )


def _track(guide: Numbered, genome: Numbered, assignment: Assignment) -> _Track:
    genes = np.flatnonzero(assignment.places != NOWHERE)
    places, subgenomes = assignment.places[genes], assignment.subgenomes[genes]
    chromosomes = chromosome_numbers(genome)[genes]
    ranks = np.argsort(np.lexsort((places, subgenomes)))
    ranks += subgenomes + chromosome_numbers(guide)[places]
    steps = np.where(np.diff(chromosomes) == 0, np.diff(ranks), 0)
    steps[np.abs(steps) != 1] = 0
    direction = np.where(genome.genes[genes] == guide.genes[places], 1, -1)
    if (steps == direction[1:]).sum() < _STRANDS_HOLD * np.count_nonzero(steps):
        direction = np.where(np.append(steps, 0) + np.append(0, steps) < 0, -1, 1)[: len(genes)]
    runs_on = (steps == direction[:-1]) & (steps == direction[1:])
    runs_on = np.append(runs_on, False)[: len(genes)]
    return _Track(places, subgenomes, direction, chromosomes, genome.contig[chromosomes], runs_on)


def _pieces(guide: Numbered, tracks: Sequence[_Track], multiplicity: int) -> Longs:
    """The piece of each gene of the guide. One that no descendant has goes with its neighbour."""
    size, chromosomes = len(guide.genes), chromosome_numbers(guide)
    spanned, seen = np.zeros(size, np.int64), np.zeros(size, np.bool_)
    for track in tracks:
        ends = track.places[track.runs_on], np.roll(track.places, -1)[track.runs_on]
        spanned += coverage(np.minimum(*ends) + 1, np.maximum(*ends), size)
        seen[track.places] = True
    opens = seen & (spanned <= _BY_CHANCE * multiplicity * len(tracks))
    places = np.flatnonzero(seen)
    opens[places[np.diff(chromosomes[places], prepend=-1) != 0]] = False
    opens[guide.starts[:-1]] = True
    pieces: Longs = np.cumsum(opens) - 1
    return pieces


def _guide_mates(pieces: list[int], hosts: list[int]) -> dict[int, int]:
    mates = {2 * piece + side: TELOMERE for piece in pieces for side in (0, 1)}
    for left, right in pairwise(pieces):
        if hosts[left] == hosts[right]:
            mates[2 * left + 1], mates[2 * right] = 2 * right, 2 * left + 1
    return mates


def _votes(tracks: Sequence[_Track], piece: Longs, old: dict[int, int]) -> dict[_Join, float]:
    """A subgenome votes once for a join, however many descendants have kept it; they break ties."""
    most: dict[_Join, int] = defaultdict(int)
    total: Counter[_Join] = Counter()
    for track in tracks:
        joins = Counter(_joins(track, piece))
        total += joins
        for join, count in joins.items():
            most[join] = max(most[join], count)
    votes: dict[_Join, float] = defaultdict(float)
    for join, count in total.items():
        partners = sorted(TELOMERE if end == TELOMERE else old[end] for end in join)
        is_whole = TELOMERE not in join and partners != [*join] and tuple(partners) in total
        votes[join] = most[join] + _WHOLE_EVENT * is_whole + count / (count + 1) / 4
    return votes


def _joins(track: _Track, piece: Longs) -> Iterator[_Join]:
    """Which ends of pieces touch in a descendant, or are ends of its chromosomes."""
    pieces, size = piece[track.places], len(track.places)
    order = np.lexsort((track.places, track.subgenomes))
    changes = np.diff(pieces[order] + len(piece) * track.subgenomes[order]) != 0
    lowest, highest = np.ones(size, np.bool_), np.ones(size, np.bool_)
    lowest[order[1:]], highest[order[:-1]] = changes, changes
    up = track.direction > 0
    enters, leaves = np.where(up, lowest, highest), np.where(up, highest, lowest)
    entry, linked = 2 * pieces + ~up, np.diff(track.chromosomes) == 0
    for k in np.flatnonzero(linked & leaves[:-1] & enters[1:]).tolist():
        one, other = sorted((int(entry[k]) ^ 1, int(entry[k + 1])))
        yield one, other
    first, last = np.append(True, ~linked)[:size], np.append(~linked, True)[:size]
    for end in (*entry[first & enters & ~track.contig], *entry[last & leaves & ~track.contig] ^ 1):
        yield TELOMERE, int(end)


def _elected(old: dict[int, int], votes: dict[_Join, float]) -> dict[int, int]:
    """The mate of each end: the joins with the most votes that make no circle."""
    mates: dict[int, int] = {}
    parents = {end >> 1: end >> 1 for end in old}

    def join(one: int, other: int) -> None:
        if one in mates or other in mates:
            return
        if one == TELOMERE:
            mates[other] = TELOMERE
        elif unite(parents, one >> 1, other >> 1):
            mates[one], mates[other] = other, one

    for one, other in sorted(votes, key=lambda ends: (-votes[ends], ends)):
        join(one, other)
    # Where later events have hidden one of a rearrangement's new joins, the others imply it.
    for end in old:
        if end not in mates:
            far = old[end]
            while far in mates and mates[far] != TELOMERE:
                far = old[mates[far]]
            if far != TELOMERE:
                join(end, far)
    return {end: mates.get(end, TELOMERE) for end in old}


def _paths(mates: dict[int, int]) -> Iterator[list[int]]:
    """Each chromosome, as the ends by which its pieces are entered."""
    for start in (end for end, mate in mates.items() if mate == TELOMERE):
        row = [start]
        while mates[row[-1] ^ 1] != TELOMERE:
            row.append(mates[row[-1] ^ 1])
        if start < row[-1] ^ 1:
            yield row


def _with_small_pieces(
    rows: list[list[int]], votes: dict[_Join, float], sizes: Longs
) -> list[list[int]]:
    """Each goes beside the piece with which it has the most votes; failing any, it stands alone."""
    offers = defaultdict(list)
    for (one, other), vote in votes.items():
        for host, guest in ((one, other), (other, one)) if one != TELOMERE else ():
            offers[host >> 1].append((-vote, host, guest))
    home = {end >> 1: row for row in rows for end in row}
    queue = sorted(offer for piece in home for offer in offers[piece])
    taken: set[int] = set()
    for seed in np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)].tolist():
        if seed not in home:
            rows.append(home.setdefault(seed, [2 * seed]))
            queue = sorted(offers[seed])
        while queue:
            against, host, guest = heapq.heappop(queue)
            if guest >> 1 in home:
                continue
            if host in taken and against < 0:
                # It would part a stronger join, so any other place comes first.
                heapq.heappush(queue, (-1 / against, host, guest))
                continue
            row = home[guest >> 1] = home[host >> 1]
            if host in row:
                row.insert(row.index(host), guest ^ 1)
            else:
                row.insert(row.index(host ^ 1) + 1, guest)
            taken |= {host, guest}
            for offer in offers[guest >> 1]:
                heapq.heappush(queue, offer)
    return rows
