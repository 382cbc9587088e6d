"""`gensort distance`: a matrix on stdout, and notices on stderr."""

from pathlib import Path
from typing import Any

import click

from gensort.cli import options
from gensort.measures.table import MEASURES

_MEASURES_HELP = "\b\nMeasures:\n" + "\n".join(
    f"  {name:<13} {measure.summary}" for name, measure in MEASURES.items()
)


@click.command(epilog=_MEASURES_HELP)
@options.genomes_argument
@click.option(
    "--measure",
    type=click.Choice(list(MEASURES), case_sensitive=False),
    default="dcj",
    show_default=True,
    metavar="NAME",
    help="One of the measures below.",
)
@click.option(
    "--format",
    "layout",
    type=click.Choice(["tsv", "phylip", "phylip-strict", "bounds"], case_sensitive=False),
    default="tsv",
    show_default=True,
    help="phylip-strict is for PHYLIP's own programs: names of ten characters, and a symmetric "
    "matrix. bounds is a TSV table with a row a pair: its distance and its lower bound.",
)
@options.names_option
@options.search_options
def command(genomes: Path, measure: str, layout: str, names: Path | None, **search: Any) -> None:
    """Print the distances between all the gene orders in GENOMES, as a square matrix.

    What was done with duplicated genes, unshared genes and contigs is said on stderr.
    """
    from gensort.formats import matrix as layouts
    from gensort.genes.ready import read_orders
    from gensort.measures.matrix import distance_matrix

    read, notices = read_orders(genomes, names)
    options.show_notices(notices)
    with options.progress_bar(measure) as progress:
        matrix = distance_matrix(list(read.values()), measure, progress=progress, **search)
    options.show_notices(matrix.notices)
    if layout == "phylip-strict":
        short = layouts.short_names(matrix.names).items()
        options.show_notices(f"{name} is written as {new}." for name, new in short if new != name)
    write = {
        "tsv": layouts.format_matrix,
        "phylip": layouts.format_phylip,
        "phylip-strict": layouts.format_strict_phylip,
        "bounds": layouts.format_bounds,
    }[layout]
    click.echo(write(matrix), nl=False)
