"""Matching the segments that both genomes have, longest first."""

import numpy as np

from gensort.arrays.compiled import Ints, Longs, inlined, inner, subroutine
from gensort.arrays.numbering import CONTIG_END
from gensort.arrays.randomness import scramble
from gensort.markers.copies.chains import EMPTY, index_second, slot_of
from gensort.markers.copies.row import UNMATCHED, Row, is_free, pair

# A window is tried against this many equal ones at most, which keeps long repeats near-linear.
_RIVALS = 32
_LOW_BITS = (1 << 32) - 1


@inlined
def _reach(row: Row, ours: int, theirs: int, limit: int) -> tuple[int, int, int]:
    """Go on while both read the same free genes: the steps taken, and the two last places."""
    steps = 0
    while steps < limit:
        here, there = row.following[ours], row.following[theirs]
        if not (is_free(row, here) and is_free(row, there)):
            break
        if row.symbol[here] != row.symbol[there]:
            break
        ours, theirs, steps = here, there, steps + 1
    return steps, ours, theirs


@inlined
def _segment(row: Row, ours: int, theirs: int) -> tuple[int, int, int]:
    """The longest free common segment through two places: its two starts and its length."""
    limit = min(row.room[ours >> 1], row.room[theirs >> 1]) - 1
    behind, our_start, their_start = _reach(row, ours ^ 1, theirs ^ 1, limit)
    ahead = _reach(row, ours, theirs, limit - behind)[0]
    return our_start ^ 1, their_start ^ 1, behind + ahead + 1


@inner
def _score(row: Row, ours: int, theirs: int, length: int) -> int:
    """Rank a segment by its adjacencies, then by how well its ends and its gaps agree."""
    _, our_end, their_end = _reach(row, ours, theirs, length - 1)
    score = 4 * (length - 1)
    if row.following[our_end] == ours and row.following[their_end] == theirs:
        score += 4
    for here, there, opposite in (
        (our_end, their_end, theirs ^ 1),
        (ours ^ 1, theirs ^ 1, their_end),
    ):
        near, far, across = row.following[here], row.following[there], row.following[opposite]
        if near == far < 0:
            score += 2
        elif near == CONTIG_END or far == CONTIG_END:
            score += 1
        elif near >= 0 and across >= 0 and row.symbol[near] == row.symbol[across]:
            score += 1  # reversed where it stands
    our_span = abs(row.origin[our_end >> 1] - row.origin[ours >> 1])
    their_span = abs(row.origin[their_end >> 1] - row.origin[theirs >> 1])
    return 2 * score + int(our_span == their_span)


@inner
def _affinity(row: Row, ours: int, theirs: int, length: int) -> int:
    """2 if a segment has a matched neighbour in common, else 1 if its chromosomes go together."""
    _, our_end, their_end = _reach(row, ours, theirs, length - 1)
    for near in (row.following[our_end], row.following[ours ^ 1]):
        for far in (row.following[their_end], row.following[theirs ^ 1]):
            if near >= 0 and far >= 0 and row.twin[near] >> 1 == far >> 1:
                return 2
    here, there = row.chromosome[ours >> 1], row.chromosome[theirs >> 1]
    return int(row.leaning[here] == there or row.leaning[there] == here)


@subroutine
def _pair_best_first(row: Row, ranks: Longs, seeds: Ints, shortest: int, top_affinity: int) -> None:
    """Match the segment through each seed. A rank is minus the score, above the seed's number.

    Among equal scores, those that agree with the matches so far go first. Otherwise the pieces of
    one chromosome would scatter over the copies of another.
    """
    ranks.sort()
    start = 0
    for stop in range(1, len(ranks) + 1):
        if stop < len(ranks) and ranks[stop] >> 32 == ranks[start] >> 32:
            continue
        for affinity in range(top_affinity, -1, -1):
            for rank in ranks[start:stop]:
                ours, theirs = seeds[rank & _LOW_BITS, 0], seeds[rank & _LOW_BITS, 1]
                if not (is_free(row, ours) and is_free(row, theirs)):
                    continue
                ours, theirs, length = _segment(row, ours, theirs)
                if length >= shortest and _affinity(row, ours, theirs, length) >= affinity:
                    pair(row, ours, theirs, length)
        start = stop


@subroutine
def match_anchored(row: Row, families: int) -> None:
    """Match the families that have one free copy on each side, and the segments around them."""
    free = np.zeros((2, families), np.int32)
    place_of = np.empty(2 * families, np.int32)
    for place in range(len(row.twin)):
        if is_free(row, place):
            free[int(place >= 2 * row.split), row.symbol[place] >> 1] += place & 1
            place_of[row.symbol[place]] = place
    ranks, seeds = np.empty(row.split, np.int64), np.empty((row.split, 2), np.int32)
    seen = np.full(row.split, UNMATCHED, np.int32)
    count = 0
    for place in range(0, 2 * row.split, 2):
        family, theirs = row.symbol[place] >> 1, place_of[row.symbol[place]]
        if not is_free(row, place) or free[0, family] != 1 or free[1, family] != 1:
            continue
        if seen[place >> 1] == UNMATCHED:
            here, there, length = _segment(row, place, theirs)
            score = _score(row, here, there, length)
            for _ in range(length):
                seen[here >> 1], here = score, row.following[here]
        ranks[count] = count - (seen[place >> 1] << 32)
        seeds[count, 0], seeds[count, 1] = place, theirs
        count += 1
    # A single-copy gene has no rival place, so there is no tie for affinity to break.
    _pair_best_first(row, ranks[:count], seeds, 1, 0)


@inner
def _longest_free_run(row: Row, start: int, stop: int) -> int:
    """Roughly: a run may be cut at a circle's origin, but is 1 only if no two free genes touch."""
    longest = run = 0
    for place in range(2 * start, 2 * stop, 2):
        run = run + 1 if is_free(row, place) and is_free(row, row.following[place]) else 0
        longest = max(longest, run)
    return longest + 1


@subroutine
def _match_windows(row: Row, keys: Longs, last: Ints, shortest: int) -> None:
    """Match common segments of `shortest` genes or more, given windows that each must hold.

    Such a segment holds a window that starts at a multiple of half its length. Longer ones are
    gone by now, so following every such window to its ends takes linear time.
    """
    chains = index_second(row, keys, last)
    cursor = chains.head.copy()
    capacity = _RIVALS * (row.split // (shortest // 2) + 1)
    ranks, seeds = np.empty(capacity, np.int64), np.empty((capacity, 2), np.int32)
    count = 0
    for ours in range(0, 2 * row.split, shortest):
        if not (is_free(row, ours) and is_free(row, last[ours])):
            continue
        slot = slot_of(chains, keys[ours])
        # Each window goes on where the last equal one stopped, so that they spread over a repeat.
        began = cursor[slot]
        for _ in range(_RIVALS if began != EMPTY else 0):
            theirs = cursor[slot]
            here, there, length = _segment(row, ours, theirs)
            if length >= shortest and row.symbol[ours] == row.symbol[theirs]:
                ranks[count] = count - (_score(row, here, there, length) << 32)
                seeds[count, 0], seeds[count, 1] = ours, theirs
                count += 1
            at_end = chains.link[theirs] == EMPTY
            cursor[slot] = chains.head[slot] if at_end else chains.link[theirs]
            if cursor[slot] == began:
                break
    _pair_best_first(row, ranks[:count], seeds, shortest, 2)


@subroutine
def match_segments(row: Row) -> None:
    """Match all common segments of two genes or more, halving the length that is looked for."""
    ours = _longest_free_run(row, 0, row.split)
    longest = min(ours, _longest_free_run(row, row.split, len(row.room)))
    if longest < 2:
        return
    levels, places = 2, len(row.twin)
    while 4 << levels <= 2 * longest:
        levels += 1
    # At level k, a hash of the 2**k genes from each place on, and the place of the last of them.
    keys, last = np.empty((levels, places), np.int64), np.empty((levels, places), np.int32)
    for place in range(places):
        keys[0, place], last[0, place] = row.symbol[place], place
    for level in range(1, levels):
        for place in range(places):
            middle = last[level - 1, place]
            middle = row.following[middle] if middle >= 0 else middle
            last[level, place] = last[level - 1, middle] if middle >= 0 else middle
            keys[level, place] = scramble(
                scramble(keys[level - 1, place]) + keys[level - 1, middle]
            )
    for level in range(levels - 1, -1, -1):
        _match_windows(row, keys[max(level, 1)], last[max(level, 1)], 2 << level)
