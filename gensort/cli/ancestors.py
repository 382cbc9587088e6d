"""`gensort ancestors`"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from gensort.ancestors.naming import tree_problems
from gensort.ancestors.result import METHODS
from gensort.cli.options import (
    genomes_argument,
    names_option,
    progress_bar,
    search_options,
    show_notices,
)
from gensort.formats.ancestors import FILES, foreign_files, write_reconstruction
from gensort.formats.trees import read_tree
from gensort.model.errors import InputError, raise_together


@click.command()
@genomes_argument
@click.option(
    "--tree",
    "tree_file",
    type=click.Path(path_type=Path),
    help="Newick or NEXUS. Without it, a tree is inferred by neighbour joining.",
)
@click.option("--out", type=click.Path(path_type=Path), required=True, help="The folder to write.")
@click.option("--method", type=click.Choice(METHODS), default=METHODS[0], show_default=True)
@click.option(
    "--min-support",
    type=click.FloatRange(0, 1),
    default=0.0,
    help="Cut the ancestors at adjacencies with less support than this.",
)
@names_option
@search_options
def command(
    genomes: Path, tree_file: Path | None, out: Path, names: Path | None, **search: Any
) -> None:
    """Reconstruct the genomes at a tree's inner nodes.

    GENOMES is a file of gene orders or blocks. Writes ancestors.grimm, tree.nwk and support.tsv.
    """
    from gensort.genes.ready import read_orders

    leaves, notices = read_orders(genomes, names)
    tree = read_tree(tree_file) if tree_file else None
    problems = tree_problems(tree, leaves, tree_file) if tree else []
    if len(leaves) < 2:
        problems.append(InputError("only one genome", path=genomes, remedy="Give two or more."))
    raise_together([*problems, *_output_problems(out, [genomes, tree_file or genomes])])
    out.mkdir(parents=True, exist_ok=True)
    show_notices(notices)

    from gensort.ancestors.reconstruction import reconstruct

    with progress_bar("Ancestors") as progress:
        result = reconstruct(leaves, tree, progress=progress, **search)
    write_reconstruction(result, out)
    show_notices(result.notices)
    verdict = " The two meet: this tree length is optimal." if result.is_optimal else ""
    click.echo(f"Tree length {result.length}, lower bound {result.lower_bound}.{verdict}")


def _output_problems(out: Path, inputs: list[Path]) -> Iterator[InputError]:
    remedy = "Give --out another folder."
    if out.exists() and not out.is_dir():
        yield InputError("this is a file, not a folder", path=out, remedy=remedy)
        return
    foreign = foreign_files(out)
    for path in (out / name for name in FILES):
        if path.exists() and any(map(path.samefile, inputs)):
            yield InputError("the result would replace this input", path=path, remedy=remedy)
        elif path in foreign:
            problem = "the result would replace this file, which is not from an earlier run"
            yield InputError(problem, path=path, remedy=remedy)
