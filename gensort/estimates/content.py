"""Statistics of the genes that a target has lost, doubled and gained."""

from gensort.arrays.compiled import Floats, Ints, inlined
from gensort.estimates.pieces import CHROMOSOME, LENGTH, ORIGIN, STEP, SourceIndex
from gensort.estimates.statistics import Statistic
from gensort.simulate.arena import CHROMOSOMES, Arena

# A run of lost or extra genes counts as bulk from this share of a mean chromosome on.
_BULK, _LEAST_BULK = 0.25, 10
_PLAIN, _LOST, _EXTRA = range(3)


@inlined
def count_surplus(source: SourceIndex, target: Arena, surplus: Ints, row: Floats) -> None:
    """Note how many more copies of each family the target has, and its runs of foreign genes."""
    families = len(surplus)
    for f in range(families):
        surplus[f] = source.first_copy[f] - source.first_copy[f + 1]
    for c in range(target.tally[CHROMOSOMES]):
        genes, size, run = target.pool[target.offsets[c] :], target.lengths[c], 0
        row[Statistic.CIRCLES.value if target.circular[c] else Statistic.LINES.value] += 1
        for k in range(size + 1):
            if k < size and genes[k] >> 1 >= families:
                run += 1
                continue
            if k < size:
                surplus[genes[k] >> 1] += 1
            if run:
                row[Statistic.FOREIGN_RUNS.value] += 1
                row[Statistic.FOREIGN_GENES.value] += run
                run = 0
        if target.circular[c] and min(genes[0], genes[size - 1]) >> 1 >= families:
            row[Statistic.FOREIGN_RUNS.value] -= size > 1


@inlined
def _bulk(source: SourceIndex) -> float:
    return max(_BULK * len(source.genome.genes) / len(source.genome.circular), _LEAST_BULK)


@inlined
def _note_run(row: Floats, extra: bool, length: int, share: float, bulk: float) -> None:
    if length >= bulk:
        row[Statistic.LOST_IN_BULK.value + extra] += share * length
    row[Statistic.LOST_GENES.value + extra] += share * min(length, bulk)


@inlined
def describe_runs(source: SourceIndex, surplus: Ints, row: Floats) -> None:
    """Count the runs of lost and of extra genes along the source, which may be nested.

    A family's copies in the source share the blame for what it has lost or gained.
    """
    genome = source.genome
    bulk = _bulk(source)
    for c in range(len(genome.circular)):
        genes = genome.genes[genome.starts[c] : genome.starts[c + 1]]
        before = surplus[genes[-1] >> 1] if genome.circular[c] else 0
        began, share = 0, 1.0
        for k in range(len(genes)):
            f = genes[k] >> 1
            now = surplus[f]
            if now == before:
                continue
            if before and k and now * before <= 0:
                _note_run(row, before > 0, k - began, share, bulk)
            if now:
                share = 1 / (source.first_copy[f + 1] - source.first_copy[f])
                began = k if now * before <= 0 else began
                row[Statistic.EXTRA_RUNS.value] += share * max(now - max(before, 0), 0)
                row[Statistic.LOST_RUNS.value] += share * max(min(before, 0) - now, 0)
            before = now
        if before:
            _note_run(row, before > 0, len(genes) - began, share, bulk)
        for end in range(0 if genome.circular[c] else 2):
            f = genes[-end] >> 1
            copies = source.first_copy[f + 1] - source.first_copy[f]
            row[Statistic.LOST_TELOMERES.value + (surplus[f] > 0)] += abs(surplus[f]) / copies


@inlined
def _advance(source: SourceIndex, left: Ints, right: Ints) -> int:
    """How far on the second of two tiles starts from the first one's end; 1 if it continues it.

    The answer is the genome's size where they lie on other strands or chromosomes of the source.
    """
    genome, c = source.genome, source.chromosome[left[ORIGIN]]
    if left[STEP] != right[STEP] or c != source.chromosome[right[ORIGIN]]:
        return len(genome.genes)
    advance = int((right[ORIGIN] - left[ORIGIN]) * left[STEP] - left[LENGTH] + 1)
    size = int(genome.starts[c + 1] - genome.starts[c])
    return (advance + size // 2) % size - size // 2 if genome.circular[c] else advance


@inlined
def _all_changed(
    source: SourceIndex, surplus: Ints, origin: int, step: int, count: int, sign: int
) -> bool:
    """Whether `count` genes from `origin` on, round a circle if need be, all gained or all lost."""
    genome, c = source.genome, source.chromosome[origin]
    first, size = genome.starts[c], genome.starts[c + 1] - genome.starts[c]
    for k in range(count):
        if surplus[genome.genes[first + (origin - first + step * k) % size] >> 1] * sign <= 0:
            return False
    return True


@inlined
def _edge(source: SourceIndex, surplus: Ints, end: int, step: int) -> int:
    """Whether the number of copies drops beyond the end of a tile, and from which level."""
    genome, c = source.genome, source.chromosome[end]
    first, stop, beyond = genome.starts[c], genome.starts[c + 1], end + step
    if not first <= beyond < stop and genome.circular[c]:
        beyond -= step * (stop - first)
    inside = surplus[genome.genes[end] >> 1]
    outside = surplus[genome.genes[beyond] >> 1] if first <= beyond < stop else 0
    if outside >= inside:
        return _PLAIN
    return _LOST if outside < 0 else _EXTRA


@inlined
def describe_joints(
    source: SourceIndex, target: Arena, tiles: Ints, surplus: Ints, row: Floats
) -> None:
    """Classify the places where one tile of the target follows another."""
    first, bulk = 0, _bulk(source)
    for t in range(len(tiles)):
        left, c = tiles[t], tiles[t, CHROMOSOME]
        first = first if tiles[first, CHROMOSOME] == c else t
        is_last = t + 1 == len(tiles) or tiles[t + 1, CHROMOSOME] != c
        if is_last and not target.circular[c]:
            continue
        right = tiles[first if is_last else t + 1]
        advance = _advance(source, left, right)
        if advance == 1:
            continue
        row[Statistic.NEW_ADJACENCIES.value] += 1
        one = _edge(source, surplus, left[ORIGIN] + left[STEP] * (left[LENGTH] - 1), left[STEP])
        other = _edge(source, surplus, right[ORIGIN], -right[STEP])
        if max(one, other) != _PLAIN:
            lead = Statistic.EXTRA_TO_PLAIN if _EXTRA in (one, other) else Statistic.LOST_TO_PLAIN
            row[lead.value + min(one, other)] += 1
        if advance < 1:
            copied = 1 - advance
            doubled = _all_changed(source, surplus, right[ORIGIN], right[STEP], copied, 1)
            row[Statistic.REPEATS.value] += doubled
            row[Statistic.REPEATED_GENES.value] += doubled * min(copied, bulk)
        elif advance < len(source.genome.genes):
            c = source.chromosome[right[ORIGIN]]
            begin, end = source.genome.starts[c], source.genome.starts[c + 1]
            skipped = begin + (right[ORIGIN] - right[STEP] - begin) % (end - begin)
            lost = _all_changed(source, surplus, skipped, -right[STEP], advance - 1, -1)
            row[Statistic.SKIPS.value] += lost
            row[Statistic.SKIPPED_GENES.value] += lost * min(advance - 1, bulk)
