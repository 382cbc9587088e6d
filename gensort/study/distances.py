"""The stage that writes the matrices."""

from collections.abc import Iterable
from functools import partial

from gensort.formats.atomic import write_text
from gensort.formats.matrix import format_bounds, format_matrix, format_phylip
from gensort.measures.matrix import distance_matrix
from gensort.measures.table import MEASURES
from gensort.study.config import Config
from gensort.study.files import ResultFiles
from gensort.study.job import logged_progress
from gensort.study.notices import Notice, write_notices
from gensort.study.store import Store


def write_distances(
    config: Config, files: ResultFiles, measures: Iterable[str], threads: int = 1
) -> None:
    genomes = list(Store(files.store("pair")).genomes().values())
    effort = config.distances.effort
    measured = partial(distance_matrix, threads=threads, seed=config.seed, effort=effort)
    for measure in measures:
        matrix = measured(genomes, measure, progress=logged_progress(measure))
        write_text(files.matrix(measure), format_matrix(matrix))
        write_text(files.matrix(measure, "phy"), format_phylip(matrix))
        if MEASURES[measure].searches:
            write_text(files.matrix(measure, "bounds.tsv"), format_bounds(matrix))
        notices = (Notice("distances", text) for text in matrix.notices)
        write_notices(files.notices(f"distances-{measure}"), notices)
