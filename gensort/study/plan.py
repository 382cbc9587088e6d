"""Which scenarios a study needs, what they will cost, and how they are shared among jobs.

The plan depends on the genomes and the config alone. It cannot depend on the cores: a second run
with other cores would then redo the work, and a cluster job does not know how many there are.
"""

import heapq
import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from gensort.model.wording import duration
from gensort.study.config import Pairs
from gensort.study.store import Entry, Pair

# A job takes a second or two to get up to speed. Work is first spread over a workstation's cores in
# short jobs, and beyond that goes into jobs long enough for their start not to matter.
WORKSTATION_CORES = 8
SHORT_BATCH_SECONDS = 8
LONG_BATCH_SECONDS = 30
MOST_BATCHES = 800
# Seconds of CPU for the pairs, above which the user is told, and above which `auto` skips them.
NOTABLE_SECONDS = 120
MOST_AUTO_SECONDS = 1800
# Pairs this far apart have scenarios of hundreds of steps, which the branches between them tell
# better and sooner. `auto` spends less on them.
DISTANT_BREAKPOINTS, MOST_DISTANT_SECONDS = 1000, 60
MITOGENOME_GENES, MITOGENOME_BREAKPOINTS = 37, 25
_LIST_THEM = "list the pairs you want, as in `pairs: [[A, B], [A, C]]`."
_NO_NEED = "The matrices, the ancestors and the branch table do not need pairs."


class Workload(NamedTuple):
    """`distinct` of the `pairs` differ in their gene orders, at most. The sizes are means."""

    pairs: int
    distinct: int
    genes: int
    breakpoints: int
    effort: float = 1.0

    @property
    def seconds(self) -> float:
        """CPU time, read off mitogenomes, the example, simulated genomes of 4,000 genes, and five
        vertebrates. `python -m benchmarks workflow` sets it beside the time taken.
        """
        search: float = 2e-4 * self.breakpoints**1.35
        solving = self.effort * search + 0.002 + 6e-5 * self.genes
        return self.distinct * solving + self.pairs * (0.002 + 0.00002 * self.genes)

    @property
    def gigabytes(self) -> float:
        return self.pairs * (3000 + 15 * self.genes + 250 * self.breakpoints) / 1e9


class Batch(NamedTuple):
    """One job. `genes` is the size of its genomes, and `rows` are a batch of branches' own."""

    seconds: float
    genes: int
    threads: int
    rows: tuple[int, ...] = ()


def chosen_pairs(pairs: Pairs, names: Sequence[str]) -> Iterator[Pair]:
    """What `settled` gives as (source, target), in the order of the tables."""
    if pairs == "all":
        yield from combinations(sorted(names), 2)
    elif not isinstance(pairs, str):
        yield from dict.fromkeys((source, target) for source, target in pairs)


def settled(pairs: Pairs, entries: Mapping[str, Entry]) -> Pairs:
    """The config's `pairs`, with `auto` decided. More effort never takes the pairs away."""
    if pairs != "auto":
        return pairs
    workload = pair_workload(entries, "all")
    is_distant = workload.breakpoints >= DISTANT_BREAKPOINTS
    most = MOST_DISTANT_SECONDS if is_distant else MOST_AUTO_SECONDS
    return "all" if workload.seconds <= most else "none"


def pair_workload(entries: Mapping[str, Entry], pairs: Pairs, effort: float = 1.0) -> Workload:
    pairs = settled(pairs, entries)
    if pairs == "all":
        count = math.comb(len(entries), 2)
        distinct = min(count, len({entry.order for entry in entries.values()}) ** 2)
    else:
        listed = list(chosen_pairs(pairs, ()))
        count = len(listed)
        distinct = len({(entries[a].order, entries[b].order) for a, b in listed})
    genes = sum(entry.genes for entry in entries.values())
    breakpoints = sum(entry.breakpoints for entry in entries.values())
    return Workload(count, distinct, genes // len(entries), breakpoints // len(entries), effort)


def pair_batches(workload: Workload) -> list[Batch]:
    """All alike, for the pairs are dealt in turn."""
    count = _batch_count(workload.seconds, workload.distinct)
    seconds = workload.seconds / max(count, 1)
    return [Batch(seconds, workload.genes, _threads(seconds, workload.seconds))] * count


def branch_batches(
    entries: Mapping[str, Entry], branches: Sequence[Pair], effort: float = 1.0
) -> list[Batch]:
    """Each branch, from the longest down, goes to the batch that has least to do.

    So a very long one has the first batch to itself, and more threads.
    """
    sizes = [max(entries[name].genes for name in branch) for branch in branches]
    costs = [
        Workload(1, 1, genes, entries[child].breakpoints, effort).seconds
        for genes, (_, child) in zip(sizes, branches, strict=True)
    ]
    total = sum(costs)
    # A branch that is a batch's work or more counts as just that, however long it is.
    count = _batch_count(sum(min(cost, _share(total)) for cost in costs), len(costs), _share(total))
    loads = [(0.0, number) for number in range(count)]
    rows: list[list[int]] = [[] for _ in loads]
    for row in sorted(range(len(costs)), key=lambda row: -costs[row]):
        seconds, number = loads[0]
        heapq.heapreplace(loads, (seconds + costs[row], number))
        rows[number].append(row)
    seconds_of = {number: seconds for seconds, number in loads}
    return [
        Batch(
            seconds_of[k], max(sizes[row] for row in own), _threads(seconds_of[k], total), (*own,)
        )
        for k, own in enumerate(rows)
    ]


def _share(total: float) -> float:
    """The seconds that one batch should have of this much work."""
    share = min(max(total / WORKSTATION_CORES, SHORT_BATCH_SECONDS), LONG_BATCH_SECONDS)
    return max(share, total / MOST_BATCHES)


def _batch_count(seconds: float, tasks: int, share: float | None = None) -> int:
    wanted = math.ceil(round(seconds / (share or _share(seconds)), 6))
    if wanted > WORKSTATION_CORES:
        # A last round of fewer batches would leave cores idle.
        wanted += -wanted % WORKSTATION_CORES
    return min(wanted, tasks)


def _threads(seconds: float, total: float) -> int:
    """Work that cannot be split into more batches can only fill the cores from within."""
    return min(max(int(seconds / _share(total)), 1), WORKSTATION_CORES)


def pairs_notice(entries: Mapping[str, Entry], pairs: Pairs, effort: float = 1.0) -> str | None:
    """What to tell a user whose pairs will take long, or are skipped because they would."""
    if pairs != settled(pairs, entries) == "none":
        return (
            f"No pair has a scenario. {_cost(pair_workload(entries, 'all', effort), 'would')} To "
            f"have them, set `pairs: all` or {_LIST_THEM} {_NO_NEED}"
        )
    workload = pair_workload(entries, pairs, effort)
    if workload.seconds < NOTABLE_SECONDS:
        return None
    return f"{_cost(workload, 'will')} To spend less, set `pairs: none` or {_LIST_THEM} {_NO_NEED}"


def early_pairs_notice(genomes: int, pairs: Pairs) -> str | None:
    """The cost before any genome is read, and so for the smallest that genomes come."""
    count = math.comb(genomes, 2)
    workload = Workload(count, count, MITOGENOME_GENES, MITOGENOME_BREAKPOINTS)
    if pairs not in ("all", "auto") or workload.seconds < MOST_AUTO_SECONDS:
        return None
    outcome = "To spend less, set `pairs: none`."
    if pairs == "auto":
        outcome = "If so they are skipped, as with `pairs: none`, unless you set `pairs: all`."
    return (
        f"{_cost(workload, 'would')} Larger genomes cost more, and similar gene orders less. "
        f"{outcome} {_NO_NEED}"
    )


def _cost(workload: Workload, verb: str) -> str:
    disk = f" and {workload.gigabytes:,.1f} GB of disk" * (workload.gigabytes >= 0.1)
    return (
        f"Scenarios for {workload.pairs:,} pairs of genomes of {workload.genes:,} genes {verb} "
        f"take roughly {duration(workload.seconds)} on one core{disk}."
    )
