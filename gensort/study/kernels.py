"""Compiling ahead of time, so that a hundred jobs do not each compile the same kernels.

`python -m gensort.study.kernels` compiles what a study with the default config needs.
"""

import compileall
from concurrent.futures import ProcessPoolExecutor

from gensort.estimates.estimator import estimate_counts
from gensort.model.genome import Chromosome, Genome
from gensort.scenario.sorting import sort
from gensort.study.batches import solve
from gensort.study.compiled_mark import mark_compiled
from gensort.study.config import Config
from gensort.study.installation import PACKAGE
from gensort.study.schema import completed
from gensort.study.store import Placed


def _samples() -> list[Genome]:
    """Small genomes that between them have copies, gains, losses, circles and contigs."""

    def genome(name: str, text: str, circular: bool = False, contig: bool = False) -> Genome:
        rows = (tuple(row.split()) for row in text.split("|"))
        return Genome(name, tuple(Chromosome(genes, circular, contig) for genes in rows))

    return [
        genome("plain", "a b c d e f g h | i j k l m n"),
        genome("moved", "a -c -b f d e k l m n | i j h g"),
        genome("copied", "a b c b c -e -d f x h | i j k l -j n"),
        genome("circle", "a d e b c -g -f h i j k l m n", circular=True),
        genome("draft", "a b c | -e -d f g | h i j | k l n m", contig=True),
    ]


def compile_scenarios(method: str) -> None:
    """The other stages are one job each, and compile what they need as they run."""
    plain, *others = map(Placed, _samples())
    free = Config.of(completed({"scenarios": {"method": method}}))
    for other in others:
        solve(free, plain, other)
    solve(free, others[1], plain)
    # Pairs of very few genes have a search of their own.
    source, target = (Placed(one.genome.restricted("bcdef")) for one in others[:2])
    solve(free, source, target)


def _compile_search() -> None:
    """With no contigs, and no copies in the source: their kernels are another process's."""
    plain, moved, copied = _samples()[:3]
    sort(plain, moved, estimates=False)
    sort(plain.restricted("bcdef"), copied.restricted("bcdef"), estimates=False)


def _compile_the_rest() -> None:
    from gensort.ancestors.reconstruction import reconstruct
    from gensort.measures.matrix import distance_matrix

    for genomes in (_samples(), _samples()[:2]):
        for measure in ("dcj", "breakpoint"):
            distance_matrix([genome for genome in genomes if genome.name != "circle"], measure)
    reconstruct({genome.name: genome for genome in _samples()}, None)


def compile_all() -> None:
    """Three processes share the work, for Numba compiles one kernel at a time in each."""
    with ProcessPoolExecutor(2) as pool:
        others = pool.submit(_compile_the_rest), pool.submit(estimate_counts, *_samples()[:2])
        _compile_search()
        for other in others:
            other.result()
    compile_scenarios("refined")


if __name__ == "__main__":
    # An editable installation has no bytecode yet, and its jobs may not be allowed to write any.
    compileall.compile_dir(PACKAGE, quiet=2)
    compile_all()
    mark_compiled("refined")
