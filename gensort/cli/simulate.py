"""`gensort simulate`."""

from pathlib import Path

import click

from gensort.cli.options import seed_option
from gensort.model.errors import InputError
from gensort.model.limits import MAX_GENOMES
from gensort.simulate.model import MIXES, Model, root_genome

_OPERATIONS = 20
_POSITIVE = click.IntRange(min=1)


@click.command("simulate", context_settings={"show_default": True})
@click.argument("folder", type=click.Path(path_type=Path, file_okay=False))
@click.option("--genes", type=_POSITIVE, default=1000, help="Families in the first genome.")
@click.option("--chromosomes", type=_POSITIVE, help="[default: 10 linear, or 1 circular]")
@click.option("--ploidy", type=_POSITIVE, default=1, help="Copies of each chromosome.")
@click.option("--circular", is_flag=True, help="Start from circles.")
@click.option(
    "--operations",
    type=click.IntRange(min=0),
    help=f"On each branch.  [default: the branch's length in --tree, or {_OPERATIONS}]",
)
@click.option(
    "--mix",
    default="segmental",
    help=f"One of {', '.join(MIXES)}; or rates, as in reversal=5,deletion=1.",
)
@click.option("--span", type=_POSITIVE, default=10, help="The most genes in a short segment.")
@click.option(
    "--short",
    type=click.FloatRange(0, 1),
    default=0.0,
    help="The share of inversions and transpositions that are short.",
)
@click.option("--leaves", type=click.IntRange(2, MAX_GENOMES), help="Evolve along a random tree.")
@click.option("--tree", type=click.Path(path_type=Path), help="Evolve along this tree.")
@click.option("--contigs", type=_POSITIVE, help="Cut each leaf, or the target, into this many.")
@click.option(
    "--annotations", type=click.Choice(["genbank", "gff3"]), help="Also write annotation files."
)
@click.option("--proteins", is_flag=True, help="Give the annotation files coding sequences.")
@seed_option
def command(
    folder: Path,
    genes: int,
    chromosomes: int | None,
    ploidy: int,
    circular: bool,
    operations: int | None,
    mix: str,
    span: int,
    short: float,
    leaves: int | None,
    tree: Path | None,
    contigs: int | None,
    annotations: str | None,
    proteins: bool,
    seed: int,
) -> None:
    """Write genomes with a known history into FOLDER: a pair, or the leaves of a tree."""
    if leaves and tree:
        raise click.UsageError("Give --leaves or --tree, not both.")
    if proteins and not annotations:
        raise click.UsageError("--proteins needs --annotations.")
    if folder.exists() and any(folder.iterdir()):
        raise InputError("the folder is not empty", path=folder, remedy="Name a new one.")
    model = Model(_parse_mix(mix), span, short)
    chromosomes = chromosomes or (1 if circular else min(10, genes))
    root = root_genome(genes, chromosomes, ploidy=ploidy, circular=circular, prefix="g")

    from gensort.formats.simulation import write_annotations, write_simulation
    from gensort.formats.trees import read_tree
    from gensort.simulate.contigs import cut_into_contigs
    from gensort.simulate.histories import History, TreeHistory, evolve, evolve_tree
    from gensort.simulate.trees import random_tree

    species = read_tree(tree) if tree else random_tree(leaves, seed=seed) if leaves else None
    has_lengths = species is not None and any(species.lengths)
    count = _OPERATIONS if operations is None else operations
    truth: History | TreeHistory
    if species is None:
        truth = evolve(root, count, model, seed=seed)
        whole, ends = [root], [truth.target]
    else:
        truth = evolve_tree(root, species, operations if has_lengths else count, model, seed=seed)
        whole, ends = [], list(truth.leaves.values())
    observed = whole + [cut_into_contigs(g, contigs, seed=seed) if contigs else g for g in ends]
    if annotations:
        write_annotations(observed, folder, annotations, proteins, seed)
    write_simulation(truth, observed, folder)


def _parse_mix(text: str) -> str | dict[str, float]:
    if "=" not in text:
        return text
    try:
        pairs = [item.split("=") for item in text.split(",")]
        rates = {kind.strip(): float(rate) for kind, rate in pairs}
    except ValueError:
        raise InputError(
            f"--mix {text!r} is no list of rates", remedy="Write it as reversal=5,deletion=1."
        ) from None
    if len(rates) < len(pairs):
        raise InputError(f"--mix {text!r} names a type twice", remedy="Give each one rate.")
    return rates
