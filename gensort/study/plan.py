"""Which scenarios a study needs, what they will cost, and how they are shared among jobs.

The plan depends on the genomes and the config alone. It cannot depend on the cores: a second run
with other cores would then redo the work, and a cluster job does not know how many there are.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from gensort.study.config import Pairs
from gensort.study.store import Entry, Pair

# A job takes about a second to start. Work is first spread over a workstation's cores in short
# jobs, and beyond that goes into jobs long enough for their start not to matter.
WORKSTATION_CORES = 8
SHORT_BATCH_SECONDS = 8
LONG_BATCH_SECONDS = 30
MOST_BATCHES = 800
COSTLY_CORE_HOURS = 4
MITOGENOME_GENES, MITOGENOME_BREAKPOINTS = 37, 25


class Workload(NamedTuple):
    """`distinct` of the `pairs` differ in their gene orders, at most. The sizes are means."""

    pairs: int
    distinct: int
    genes: int
    breakpoints: int
    effort: float = 1.0

    @property
    def seconds(self) -> float:
        """CPU time, fitted to mitogenomes, yeasts, and simulated genomes of 4,000 genes.

        The search follows the breakpoints, and rations its effort where there are many.
        """
        search: float = min(1e-4 * self.breakpoints**1.85, 0.02 * self.breakpoints)
        solving = self.effort * search + 0.005 + 0.0002 * self.genes
        return self.distinct * solving + self.pairs * (0.002 + 0.00002 * self.genes)

    @property
    def gigabytes(self) -> float:
        return self.pairs * (3000 + 15 * self.genes + 250 * self.breakpoints) / 1e9

    @property
    def batches(self) -> int:
        short = min(self.seconds / SHORT_BATCH_SECONDS, WORKSTATION_CORES)
        wanted = math.ceil(max(short, self.seconds / LONG_BATCH_SECONDS))
        if wanted > WORKSTATION_CORES:
            # A last round of fewer batches would leave cores idle.
            wanted += -wanted % WORKSTATION_CORES
        return min(wanted, self.distinct, MOST_BATCHES)

    @property
    def threads(self) -> int:
        """For each batch. A few large pairs can only fill the cores from within."""
        if self.seconds < SHORT_BATCH_SECONDS * self.batches:
            return 1
        return max(WORKSTATION_CORES // max(self.batches, 1), 1)


def chosen_pairs(pairs: Pairs, names: Sequence[str]) -> Iterator[Pair]:
    """The config's `pairs` as (source, target), in the order of the tables."""
    if pairs == "all":
        yield from combinations(sorted(names), 2)
    elif not isinstance(pairs, str):
        yield from dict.fromkeys((source, target) for source, target in pairs)


def pair_workload(entries: Mapping[str, Entry], pairs: Pairs, effort: float = 1.0) -> Workload:
    if pairs == "all":
        count = math.comb(len(entries), 2)
        distinct = min(count, len({entry.order for entry in entries.values()}) ** 2)
    else:
        listed = list(chosen_pairs(pairs, ()))
        count = len(listed)
        distinct = len({(entries[a].order, entries[b].order) for a, b in listed})
    return Workload(count, distinct, *_means(entries), effort)


def branch_workload(entries: Mapping[str, Entry], effort: float = 1.0) -> Workload:
    """From the leaves alone, so that it is known before the ancestors are."""
    branches = 2 * len(entries) - 2
    genes, breakpoints = _means(entries)
    # The path between two leaves has at least two branches.
    return Workload(branches, branches, genes, breakpoints // 2, effort)


def _means(entries: Mapping[str, Entry]) -> tuple[int, int]:
    genes = sum(entry.genes for entry in entries.values())
    breakpoints = sum(entry.breakpoints for entry in entries.values())
    return genes // len(entries), breakpoints // len(entries)


def cost_notice(workload: Workload) -> str | None:
    """What to tell a user whose pairs will take long."""
    hours = workload.seconds / 3600
    if hours < COSTLY_CORE_HOURS:
        return None
    return (
        f"Scenarios for {workload.pairs:,} pairs of genomes of {workload.genes:,} genes will take "
        f"roughly {hours:,.0f} core-hours and {workload.gigabytes:,.1f} GB of disk, in "
        f"{workload.batches} jobs. To spend less, set `pairs: none` or list the pairs you want, as "
        "in `pairs: [[A, B], [A, C]]`. The matrices, the ancestors and the branch table do not "
        "need pairs."
    )


def early_cost_notice(genomes: int, pairs: Pairs) -> str | None:
    """The cost before any genome is read, and so for the smallest that genomes come."""
    count = math.comb(genomes, 2) if pairs == "all" else 0
    notice = cost_notice(Workload(count, count, MITOGENOME_GENES, MITOGENOME_BREAKPOINTS))
    return notice and f"{notice} Larger genomes cost more, and similar gene orders less."
