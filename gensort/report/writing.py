"""Writing a study's report and figures."""

import multiprocessing
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from gensort.formats.atomic import write_text
from gensort.report.archive import Archive
from gensort.report.document import render_page
from gensort.report.figures.chromosomes import draw_chromosomes
from gensort.report.figures.distances import draw_distances
from gensort.report.figures.dot_plots import draw_dot_plots
from gensort.report.figures.genomes import draw_ancestors, draw_gene_orders
from gensort.report.figures.resolution import draw_resolution
from gensort.report.figures.sheet import house_style, save
from gensort.report.figures.tree import draw_tree
from gensort.report.files import FORMATS, IN_PAGE, SUBJECTS
from gensort.report.overview import Overview
from gensort.study.results import Results

_DRAWINGS = {
    "tree": draw_tree,
    "distances": draw_distances,
    "ancestors": draw_ancestors,
    "gene_orders": draw_gene_orders,
    "chromosomes": draw_chromosomes,
    "dot_plots": draw_dot_plots,
    "resolution": draw_resolution,
}


def write_report(results: Results, *, threads: int = 1) -> None:
    """Write report.html and every file of `FIGURES`. The same results give the same bytes.

    Args:
        results: a finished study, into whose folder the files go.
        threads: with two or more, on Linux, a second process draws most of the figures.
    """
    with report_after(results, threads):
        pass


@contextmanager
def report_after(results: Results, threads: int) -> Iterator[None]:
    """Write the report when the block ends. The figures, which need no findings, start at once."""
    # Only a forked process starts with Matplotlib loaded, and elsewhere forking is not safe.
    if threads < 2 or sys.platform != "linux":
        yield
        _write_page_and_figures(Overview(results), SUBJECTS)
        return
    rest = [subject for subject in SUBJECTS if subject not in IN_PAGE]
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as helper:
        others = helper.submit(_draw_from_folder, results.layout.folder, rest)
        yield
        _write_page_and_figures(Overview(results), IN_PAGE)
        others.result()


def _write_page_and_figures(overview: Overview, subjects: Iterable[str]) -> None:
    _draw(overview, subjects)
    write_text(overview.results.layout.report, render_page(overview, Archive()))


def _draw_from_folder(folder: Path, subjects: Iterable[str]) -> None:
    _draw(Overview(Results(folder)), subjects)


def _draw(overview: Overview, subjects: Iterable[str]) -> None:
    with house_style():
        for subject in subjects:
            figure = _DRAWINGS[subject](overview)
            for suffix in FORMATS:
                save(figure, overview.results.layout.figures / f"{subject}.{suffix}")
