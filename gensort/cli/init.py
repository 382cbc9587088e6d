"""`gensort init`."""

import shlex
from pathlib import Path

import click

from gensort.cli.options import progress_bar, show_notices
from gensort.formats.atomic import write_text
from gensort.model.errors import InputError

_CONFIG = "config/config.yaml"
_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


@click.command("init")
@click.argument("study", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--from",
    "source",
    metavar="FOLDER",
    required=True,
    type=click.Path(exists=True, path_type=Path),
    help="A folder of annotations, an NCBI Datasets folder, or one file of many genomes.",
)
@click.option("--tree", type=_FILE, help="The species tree, if FOLDER does not hold it.")
@click.option("--table", type=_FILE, help="A table of orthologues, if FOLDER does not hold it.")
def command(study: Path, source: Path, tree: Path | None, table: Path | None) -> None:
    """Start a study in DIR from a folder of annotations.

    Writes a Snakefile and a commented config; `snakemake --cores 8` in DIR then does the rest.
    No file is ever overwritten.
    """
    from gensort.study.installation import STUDY_FILES
    from gensort.study.setup.discovery import survey
    from gensort.study.setup.proposal import format_config, propose

    present = [name for name in (_CONFIG, *STUDY_FILES) if (study / name).exists()]
    if present:
        raise InputError(
            f"this folder already has {', '.join(present)}",
            path=study,
            remedy="Choose another folder, or move those files away.",
        )
    with progress_bar("Reading") as progress:
        proposal = propose(survey(source, progress), source, tree, table)
    for name, text in {**STUDY_FILES, _CONFIG: format_config(proposal, study)}.items():
        write_text(study / name, text)
    for finding in proposal.findings:
        click.echo(f"Found {finding}.")
    show_notices(proposal.notices)
    click.echo(f"Wrote {study / _CONFIG}. To run the study:")
    click.echo(f"  cd {shlex.quote(str(study))} && snakemake --cores 8")
