"""Finding similar proteins: spaced seeds pick the candidates, and alignment scores them."""

import math
from typing import NamedTuple

import numpy as np

from gensort.arrays.compiled import Floats, Ints, inner, kernel, subroutine
from gensort.arrays.parallel import Progress, map_in_order, no_progress
from gensort.genes.families.alignment import AMINO_ACIDS, BLANK, MARGIN, Proteins, banded_score

# Residues that often replace each other are one letter of a seed.
_CLASSES = ("A", "ST", "KR", "EQ", "DN", "G", "H", "C", "P", "ILMV", "FYW")
# The classes are unequal, so a letter thins out chance matches by less than their number.
_THINNING = 8.0
# A seed takes the first so many of these offsets.
_SHAPES = ((0, 1, 2, 4, 7, 8, 10, 11, 13, 14), (0, 1, 3, 5, 6, 9, 10, 12, 14, 15))
_LIGHTEST_SEED = 4
_CHANCE_MATCHES = 8
# Past each of these numbers of residues, the seeds that are looked up lie one further apart.
_STRIDE_STEPS = (4_000_000, 12_000_000, 24_000_000)
# Beyond this rank ever fewer candidates are aligned: a few hits link two clades as well as all.
_DENSE_RANKS = 6

_MIN_WINDOW_SCORE = 36
_BAND_MARGIN, _WIDEST_DRIFT = 24, 128
# About 35 bits.
MIN_SCORE = 80
MIN_SIMILARITY = 0.12
MIN_LENGTH_RATIO = 0.4

_NO_SEED = -1
_TASK_QUERIES = 500
_BLOCK_BITS = 4


class Hits(NamedTuple):
    """Pairs of proteins. Similarity is their score over the larger of their own scores."""

    queries: Ints
    targets: Ints
    similarities: Floats


class _Index(NamedTuple):
    """For shape s, `positions[s, bounds[s, b] : bounds[s, b + 1]]` have the seeds of bucket b."""

    shapes: Ints
    classes: Ints
    bounds: Ints
    positions: Ints
    protein_near: Ints


class _Effort(NamedTuple):
    stride: int
    bucket_entries: int
    candidates: int
    only_earlier: bool


class _Candidates(NamedTuple):
    """The targets that one query has met, in `met`; the other arrays are indexed by target."""

    met: Ints
    evidence: Ints
    best_window: Ints
    best_diagonal: Ints
    last_diagonal: Ints
    low: Ints
    high: Ints


def near_copies(proteins: Proteins, threads: int = 1) -> Hits:
    """For each protein, the first few before it that share long seeds. Time is linear."""
    return _search(proteins, np.array(_SHAPES[:1]), _Effort(4, 4, 2, True), threads)


def homologues(
    proteins: Proteins, candidates: int, threads: int = 1, progress: Progress = no_progress
) -> Hits:
    """Hits among each protein's likeliest `candidates`, each pair once.

    Seeds grow with the number of residues, which keeps chance matches linear in it.
    """
    weight = math.ceil(math.log(len(proteins.residues) / _CHANCE_MATCHES, _THINNING))
    shapes = np.array(_SHAPES)[:, : max(weight, _LIGHTEST_SEED)]
    # A pair can be found from either side, and in a large set through its relatives too.
    stride = 1 + sum(len(proteins.residues) > size for size in _STRIDE_STEPS)
    effort = _Effort(stride, 200 + 2 * candidates, candidates, False)
    return _search(proteins, shapes, effort, threads, progress)


def _search(
    proteins: Proteins,
    shapes: Ints,
    effort: _Effort,
    threads: int,
    progress: Progress = no_progress,
) -> Hits:
    count = len(proteins.starts)
    bands = _all_bands(
        proteins, _indexed(proteins, shapes.astype(np.int32, "C")), effort, threads, progress
    )
    _, once = np.unique(bands[:, 0].astype(np.int64) * count + bands[:, 1], return_index=True)
    bands = bands[once]
    parts = np.array_split(bands, 8 * threads)
    scores = np.concatenate(
        map_in_order(lambda part: _scores(proteins, part), parts, threads, progress)
    )
    return hits_among(proteins, bands[:, 0], bands[:, 1], scores)


def hits_among(proteins: Proteins, queries: Ints, targets: Ints, scores: Ints) -> Hits:
    """The aligned pairs that score well enough."""
    own = np.maximum(proteins.self_scores[queries], proteins.self_scores[targets])
    similarities = scores / np.maximum(own, 1)
    kept = (scores >= MIN_SCORE) & (similarities >= MIN_SIMILARITY)
    return Hits(queries[kept], targets[kept], similarities[kept])


def _all_bands(
    proteins: Proteins, index: _Index, effort: _Effort, threads: int, progress: Progress
) -> Ints:
    count = len(proteins.starts)

    def task(first: int) -> Ints:
        return _bands(proteins, index, effort, first, min(first + _TASK_QUERIES, count))

    return np.concatenate(map_in_order(task, range(0, count, _TASK_QUERIES), threads, progress))


def _indexed(proteins: Proteins, shapes: Ints) -> _Index:
    classes = np.full(BLANK + 1, _NO_SEED, dtype=np.int32)
    for number, letters in enumerate(_CLASSES):
        classes[[AMINO_ACIDS.index(letter) for letter in letters]] = number
    size = len(proteins.residues)
    buckets = min(len(_CLASSES) ** shapes.shape[1], 2 ** size.bit_length() - 1)
    blocks = np.arange(0, size, 1 << _BLOCK_BITS)
    index = _Index(
        shapes,
        classes,
        np.zeros((len(shapes), buckets + 1), dtype=np.int32),
        np.empty((len(shapes), size), dtype=np.int32),
        # A block is no longer than the margin, so it touches one protein at most.
        np.searchsorted(proteins.starts + proteins.lengths, blocks, "right").astype(np.int32),
    )
    _fill(proteins, index)
    return index


@inner
def _bucket(proteins: Proteins, index: _Index, shape: int, position: int) -> int:
    seed = 0
    for letter in range(index.shapes.shape[1]):
        kind = index.classes[proteins.residues[position + index.shapes[shape, letter]]]
        if kind == _NO_SEED:
            return _NO_SEED
        seed = seed * len(_CLASSES) + kind
    return int(seed % (index.bounds.shape[1] - 1))


@kernel
def _fill(proteins: Proteins, index: _Index) -> None:
    """A counting sort, which leaves each bucket's positions in rising order."""
    last = len(proteins.residues) - MARGIN - 1
    for shape in range(len(index.shapes)):
        bounds = index.bounds[shape]
        for position in range(last + 1):
            bucket = _bucket(proteins, index, shape, position)
            if bucket != _NO_SEED:
                bounds[bucket] += 1
        for bucket in range(1, len(bounds)):
            bounds[bucket] += bounds[bucket - 1]
        for position in range(last, -1, -1):
            bucket = _bucket(proteins, index, shape, position)
            if bucket != _NO_SEED:
                bounds[bucket] -= 1
                index.positions[shape, bounds[bucket]] = position


@inner
def _window_score(proteins: Proteins, ours: int, theirs: int) -> int:
    """The best score without gaps around a seed."""
    best = running = 0
    for step in range(-MARGIN, MARGIN + 1):
        first = proteins.residues[np.uint64(ours + step)]
        second = proteins.residues[np.uint64(theirs + step)]
        running = max(running + proteins.substitutions[first, second], 0)
        best = max(best, running)
    return best


@inner
def _note_match(
    proteins: Proteins, found: _Candidates, query: int, target: int, ours: int, theirs: int
) -> bool:
    """Weigh a shared seed as evidence for a target. True if it is the target's first."""
    diagonal = (theirs - proteins.starts[target]) - (ours - proteins.starts[query])
    is_new = found.evidence[target] == 0
    if not is_new and diagonal == found.last_diagonal[target]:
        found.evidence[target] += _MIN_WINDOW_SCORE // 2
        return False
    score = _window_score(proteins, ours, theirs)
    if score < _MIN_WINDOW_SCORE:
        return False
    if is_new or score > found.best_window[target]:
        found.best_window[target], found.best_diagonal[target] = score, diagonal
    found.low[target] = diagonal if is_new else min(found.low[target], diagonal)
    found.high[target] = diagonal if is_new else max(found.high[target], diagonal)
    found.last_diagonal[target] = diagonal
    found.evidence[target] += score
    return bool(is_new)


@inner
def _meet_targets(
    proteins: Proteins, index: _Index, effort: _Effort, found: _Candidates, query: int
) -> int:
    """Look up the query's seeds; returns the number of targets met."""
    start, length = proteins.starts[query], proteins.lengths[query]
    count = 0
    for ours in range(start, start + length, effort.stride):
        for shape in range(len(index.shapes)):
            bucket = _bucket(proteins, index, shape, ours)
            if bucket == _NO_SEED:
                continue
            first, end = index.bounds[shape, bucket], index.bounds[shape, bucket + 1]
            # An overfull bucket holds a run of low complexity, or the near copies themselves.
            if end - first > effort.bucket_entries and not effort.only_earlier:
                continue
            for entry in range(first, min(end, first + effort.bucket_entries)):
                theirs = index.positions[shape, entry]
                target = index.protein_near[theirs >> _BLOCK_BITS]
                other = proteins.lengths[target]
                if target == query or (effort.only_earlier and target > query):
                    continue
                if min(length, other) < MIN_LENGTH_RATIO * max(length, other):
                    continue
                if _note_match(proteins, found, query, target, ours, theirs):
                    found.met[count] = target
                    count += 1
    return count


@inner
def _take_likeliest(found: _Candidates, count: int) -> int:
    """Swap the best of the first `count` targets to the last of those places, and return it."""
    best = 0
    for place in range(count):
        if found.evidence[found.met[place]] > found.evidence[found.met[best]]:
            best = place
    found.met[best], found.met[count - 1] = found.met[count - 1], found.met[best]
    return int(found.met[count - 1])


@subroutine
def _no_candidates(count: int) -> _Candidates:
    rows = np.zeros((7, count), dtype=np.int32)
    return _Candidates(rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], rows[6])


@kernel
def _bands(proteins: Proteins, index: _Index, effort: _Effort, first: int, end: int) -> Ints:
    """A row for each candidate pair: the later protein, the earlier, and the band to align in."""
    found = _no_candidates(len(proteins.starts))
    bands = np.empty(((end - first) * effort.candidates, 4), dtype=np.int32)
    rows = 0
    for query in range(first, end):
        count = _meet_targets(proteins, index, effort, found, query)
        next_rank = 0
        for rank in range(min(count, effort.candidates)):
            target = _take_likeliest(found, count - rank)
            if rank < next_rank:
                continue
            next_rank = rank + (1 if rank < _DENSE_RANKS else rank // 2)
            centre = found.best_diagonal[target]
            low = max(found.low[target], centre - _WIDEST_DRIFT) - _BAND_MARGIN
            high = min(found.high[target], centre + _WIDEST_DRIFT) + _BAND_MARGIN
            bands[rows, 0], bands[rows, 1] = max(query, target), min(query, target)
            bands[rows, 2], bands[rows, 3] = (low, high) if query > target else (-high, -low)
            rows += 1
        for place in range(count):
            found.evidence[found.met[place]] = 0
    return bands[:rows].copy()


@kernel
def _scores(proteins: Proteins, bands: Ints) -> Ints:
    scores = np.empty(len(bands), dtype=np.int32)
    for row in range(len(bands)):
        scores[row] = banded_score(
            proteins, bands[row, 0], bands[row, 1], bands[row, 2], bands[row, 3]
        )
    return scores
