"""The threads, memory and time that each job asks for: twice what it is expected to use.

The rates are read off the benchmarks, where `workflow` sets each request beside the use. A job that
runs out all the same is given twice as much at each new attempt.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from gensort.formats.annotation_files import ANNOTATION_FORMATS
from gensort.genes.settings import Settings
from gensort.measures.table import MEASURES
from gensort.study.plan import WORKSTATION_CORES, Batch, Workload
from gensort.study.store import Entry

# Enough for Snakemake, which runs beside each cluster job, and for compiling a stage's own kernels.
LEAST_MEGABYTES = 500
LEAST_MINUTES = 5
_MARGIN = 2
_NUMBA_MEGABYTES = 170
# Bytes of a file for each gene. Where there are isoforms, the cap on a genome's genes tells more.
_BYTES_A_GENE = {
    **dict.fromkeys((".grimm", ".unimog"), 6),
    **dict.fromkeys((".gff", ".gff3", ".gtf"), 500),
    **dict.fromkeys((".fa", ".fna", ".fas", ".fsa", ".fasta", ".faa", ".pep"), 1500),
    **{suffix: 1500 for row in ANNOTATION_FORMATS if row.flat for suffix in row.suffixes.split()},
}
_BYTES_A_ROW = 40
_MOST_GENES = 30_000


class Needs(NamedTuple):
    """The peak megabytes and the seconds of CPU that a job is expected to use."""

    megabytes: float = 0
    seconds: float = 0
    threads: int = 1

    def mem_mb(self, attempt: int) -> int:
        return max(math.ceil(_MARGIN * self.megabytes), LEAST_MEGABYTES) << (attempt - 1)

    def runtime(self, attempt: int, threads: int = 1) -> int:
        """Minutes on the threads that the job is given. Each after the first counts as a half."""
        minutes = self.seconds / 60 / ((1 + min(threads, self.threads)) / 2)
        return max(math.ceil(_MARGIN * minutes), LEAST_MINUTES) << (attempt - 1)


COMPILING = Needs(300, 60)


def _threads(work: float, each: float) -> int:
    return max(1, min(WORKSTATION_CORES, int(work / each)))


def _genes(entries: Mapping[str, Entry]) -> int:
    return sum(entry.genes for entry in entries.values())


def reading(files: Iterable[tuple[str, float]], genomes: int, settings: Settings) -> Needs:
    """From each file's suffix and bytes. `genomes` is 0 for ready gene orders.

    Only the search among proteins uses threads. Whether `auto` comes to it is not yet known.
    """
    sizes = list(files)
    genes = sum(size / _BYTES_A_GENE.get(suffix, _BYTES_A_ROW) for suffix, size in sizes)
    genes = min(genes, genomes * _MOST_GENES or genes)
    seconds = 1e-4 * genes + 5e-8 * sum(size for _, size in sizes)
    megabytes = _NUMBA_MEGABYTES + 0.001 * genes
    if genomes and (
        settings.method == "proteins" or (settings.method == "auto" and not settings.table)
    ):
        return Needs(megabytes + 0.001 * genes, seconds + 1e-3 * genes, _threads(genes, 3000))
    return Needs(megabytes, seconds)


def distances(entries: Mapping[str, Entry], measures: Sequence[str], effort: float) -> Needs:
    genes, genomes = _genes(entries), len(entries)
    searching = any(MEASURES[name].searches for name in measures)
    seconds = len(measures) * genes * genomes * (1e-3 * effort if searching else 3e-7)
    megabytes = genes * (0.002 if searching else 0.0002) + genomes**2 * 6e-5
    return Needs(_NUMBA_MEGABYTES + megabytes, seconds, _threads(seconds, 1))


def ancestors(entries: Mapping[str, Entry], effort: float) -> Needs:
    genes, breakpoints = _genes(entries), sum(entry.breakpoints for entry in entries.values())
    megabytes = _NUMBA_MEGABYTES + genes * 0.0008 + len(entries) * 0.08
    return Needs(megabytes, genes * 5e-5 + breakpoints * 5e-4 * effort, _threads(genes, 2000))


def batch(batch: Batch, pairs: int) -> Needs:
    """Each batch goes through all `pairs` to find its own."""
    megabytes = _NUMBA_MEGABYTES + batch.genes * 0.003 * batch.threads + pairs * 0.0002
    return Needs(megabytes, batch.seconds, batch.threads)


def gathering(workload: Workload) -> Needs:
    """For the jobs that stream all scenarios through."""
    return Needs(40 + workload.pairs * 0.00015 + workload.genes * 0.002, workload.gigabytes * 20)


def report(entries: Mapping[str, Entry], workload: Workload) -> Needs:
    """Two processes read the genomes. The page takes scenarios only until it is full."""
    genes = _genes(entries)
    seconds = genes * 1e-4 + min(workload.gigabytes * 100, 60) + workload.pairs * 5e-5
    return Needs(160 + genes * 0.001 + workload.pairs * 0.0015, seconds, 2)
