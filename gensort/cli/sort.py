"""`gensort sort`: a scenario for one pair."""

import json
from pathlib import Path
from typing import Any

import click

from gensort.cli import options
from gensort.model.errors import InputError, raise_together
from gensort.model.wording import suggestion
from gensort.operations import WEIGHTS


@click.command(epilog=f"Types: {', '.join(WEIGHTS)}.")
@options.genomes_argument
@click.option("--source", required=True, metavar="NAME", help="The genome to start from.")
@click.option("--target", required=True, metavar="NAME", help="The genome to arrive at.")
@click.option(
    "--method",
    type=click.Choice(["refined", "bader"], case_sensitive=False),
    default="refined",
    show_default=True,
    help="bader is the published greedy search, with no estimates.",
)
@click.option(
    "--types",
    multiple=True,
    callback=lambda _, __, given: " ".join(given).replace(",", " ").split() if given else None,
    metavar="TYPE,...",
    help="Use only these types of operation.  [default: all]",
)
@click.option(
    "--format",
    "layout",
    type=click.Choice(["text", "tsv", "json"], case_sensitive=False),
    default="text",
    show_default=True,
)
@click.option("--trace", is_flag=True, help="Also give the whole genome after each step.")
@options.names_option
@options.search_options
def command(
    genomes: Path,
    source: str,
    target: str,
    layout: str,
    trace: bool,
    names: Path | None,
    **search: Any,
) -> None:
    """Find the operations that turn one of the gene orders in GENOMES into another."""
    from gensort.genes.ready import read_orders

    read, notices = read_orders(genomes, names)
    raise_together(
        InputError(f"no genome is named {name!r}", path=genomes, remedy=suggestion(name, read))
        for name in dict.fromkeys([source, target])
        if name not in read
    )
    options.show_notices(notices)

    from gensort.formats.scenario_json import scenario_to_json
    from gensort.formats.scenario_text import format_scenario_text, format_scenario_tsv
    from gensort.scenario.sorting import sort

    with options.progress_bar("sorting") as progress:
        scenario = sort(read[source], read[target], progress=progress, **search)
    if scenario.saturated:
        warning = "this pair is too rearranged for its counts and estimates to mean much."
        options.show_notices([warning])
    if layout == "json":
        click.echo(json.dumps(scenario_to_json(scenario, trace, all_genes=True)))
    else:
        write = format_scenario_tsv if layout == "tsv" else format_scenario_text
        click.echo(write(scenario, trace), nl=False)
