"""The threads, memory and time that each job asks for.

`python -m benchmarks workflow` sets these beside the measured use, which they exceed severalfold.
A job that runs out all the same is given twice as much at each new attempt.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gensort.measures.table import MEASURES
from gensort.study.plan import WORKSTATION_CORES, Batch, Workload
from gensort.study.store import Entry

# Python with Numba, while it compiles.
BASE_MEGABYTES = 1000
BASE_MINUTES = 10


class Needs(NamedTuple):
    """Megabytes and seconds of CPU that the input adds to those of any job."""

    megabytes: float = 0
    seconds: float = 0
    threads: int = 1

    def mem_mb(self, attempt: int) -> int:
        return math.ceil(BASE_MEGABYTES + self.megabytes) << (attempt - 1)

    def runtime(self, attempt: int) -> int:
        """Minutes, even if the job is given one thread only."""
        return math.ceil(BASE_MINUTES + self.seconds / 60) << (attempt - 1)


COMPILING = Needs()


def _threads(work: float, each: float) -> int:
    return max(1, min(WORKSTATION_CORES, int(work / each)))


def _genes(entries: Mapping[str, Entry]) -> int:
    return sum(entry.genes for entry in entries.values())


def reading(megabytes: float) -> Needs:
    """From the size of the annotations once decompressed."""
    return Needs(20 * megabytes, 10 * megabytes, _threads(megabytes, 2))


def distances(entries: Mapping[str, Entry], measures: Sequence[str], effort: float) -> Needs:
    genes, genomes = _genes(entries), len(entries)
    searching = any(MEASURES[name].searches for name in measures)
    seconds = len(measures) * genes * genomes * (2e-3 * effort if searching else 2e-6)
    megabytes = genes * (0.005 if searching else 0.0005) + genomes**2 * 0.0003
    return Needs(megabytes, seconds, _threads(seconds, 1))


def ancestors(entries: Mapping[str, Entry], effort: float) -> Needs:
    genes = _genes(entries)
    return Needs(genes * 0.004, genes * 0.01 * effort, _threads(genes, 1000))


def batch(batch: Batch) -> Needs:
    return Needs(batch.genes * 0.03 * batch.threads, 3 * batch.seconds, batch.threads)


def gathering(workload: Workload) -> Needs:
    """For the jobs that stream all scenarios through."""
    return Needs(workload.pairs * 0.0005 + workload.genes * 0.005, workload.gigabytes * 120)


def report(entries: Mapping[str, Entry], workload: Workload) -> Needs:
    genes = _genes(entries)
    return Needs(
        genes * 0.003 + workload.pairs * 0.005, genes * 0.002 + workload.gigabytes * 120, 2
    )
