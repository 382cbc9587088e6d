"""The `gensort` command. Each subcommand is a module here, imported only when it is run."""

import gc
import io
import sys
from collections.abc import Sequence
from importlib import import_module

import click

from gensort.model.errors import INPUT_FAULT, InputError
from gensort.version import __version__

COMMANDS = {
    "init": "Start a study from a folder of annotations.",
    "distance": "Print a matrix of distances between gene orders.",
    "sort": "Find the operations that turn one genome into another.",
    "ancestors": "Reconstruct the genomes at a tree's inner nodes.",
    "simulate": "Make genomes with a known history.",
}
INTERRUPTED = 130


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"gensort.cli.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="gensort")
def _gensort() -> None:
    """Gene orders, rearrangement scenarios and ancestral genomes."""


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit code."""
    try:
        return _gensort.main(argv, "gensort", standalone_mode=False) or 0
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except click.Abort:
        return INTERRUPTED
    except InputError as error:
        click.echo(f"Error: {error}", err=True)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        click.echo(f"Error: {place}{error.strerror or error}.", err=True)
    return INPUT_FAULT


def run() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    code = main()
    gc.freeze()  # Spares the interpreter a last, slow collection of Numba's objects.
    sys.exit(code)
