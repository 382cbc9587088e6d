"""What several commands share: arguments, flags, notices and the progress bar."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from gensort.arrays.parallel import Progress, available_cores, no_progress

genomes_argument = click.argument("genomes", type=click.Path(path_type=Path))
names_option = click.option(
    "--names",
    type=click.Path(dir_okay=False, path_type=Path),
    help="A table of two columns: a genome's name in GENOMES, and the name to use for it.",
)
seed_option = click.option(
    "--seed", type=int, default=1, show_default=True, help="The same seed gives the same result."
)
_threads_option = click.option(
    "--threads",
    type=click.IntRange(min=1),
    default=available_cores,
    show_default="all cores",
    help="Changes the time, never the result.",
)
_effort_option = click.option(
    "--effort",
    type=click.FloatRange(min=0, min_open=True, max=1e6),
    default=1.0,
    show_default=True,
    help="Scales the work spent on the search.",
)


def search_options(command: Callable[..., None]) -> Callable[..., None]:
    """`--effort`, `--seed` and `--threads`, which a command hands on under those names."""
    return _effort_option(seed_option(_threads_option(command)))


def show_notices(notices: Iterable[str]) -> None:
    for notice in notices:
        click.echo(f"Notice: {notice}", err=True)


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """A bar that appears only at a terminal, and only once the work has taken a second."""
    if not sys.stderr.isatty():
        yield no_progress
        return
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
    with tqdm(desc=label, delay=1, leave=False, bar_format=layout) as bar:

        def advance(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield advance
