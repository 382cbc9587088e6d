"""A simulation as a folder: what a user would have, and under `truth/` what they would not."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from gensort.formats.atomic import write_text
from gensort.formats.grimm import format_genomes
from gensort.formats.newick import format_newick
from gensort.formats.simulated_annotations import write_annotation
from gensort.formats.spreadsheet import format_tsv
from gensort.model.errors import InputError
from gensort.model.genome import Genome
from gensort.model.tree import Tree
from gensort.operations import UNASKED, WEIGHTS
from gensort.simulate.histories import History, TreeHistory

SUFFIXES = {"genbank": ".gb", "gff3": ".gff3"}


def write_simulation(
    truth: History | TreeHistory, observed: Iterable[Genome], folder: Path
) -> None:
    """`observed` are the pair or the leaves, perhaps cut into contigs."""
    write_text(folder / "genomes.grimm", format_genomes(observed))
    if isinstance(truth, History):
        genomes, histories = [truth.source, truth.target], [truth]
    else:
        genomes, histories = list(truth.genomes.values()), list(truth.branches.values())
        tree = truth.tree
        topology = Tree(tree.names, tree.parents, (None,) * len(tree.names))
        write_text(folder / "tree.nwk", format_newick(topology) + "\n")
        write_text(folder / "truth" / "tree.nwk", format_newick(tree) + "\n")
    write_text(folder / "truth" / "genomes.grimm", format_genomes(genomes))
    write_text(folder / "truth" / "counts.tsv", format_tsv(_counts(histories)))
    write_text(folder / "truth" / "operations.tsv", format_tsv(_operations(histories)))


def write_annotations(
    genomes: Iterable[Genome], folder: Path, file_format: str, proteins: bool, seed: int
) -> None:
    for stem, genome in _by_file_name(genomes).items():
        path = folder / "annotations" / f"{stem}{SUFFIXES[file_format]}"
        write_annotation(genome, path, file_format, proteins=proteins, seed=seed)


def _by_file_name(genomes: Iterable[Genome]) -> Mapping[str, Genome]:
    stems: dict[str, Genome] = {}
    taken: dict[str, str] = {}
    for genome in genomes:
        stem = "".join(c if c.isalnum() or c == "-" else "_" for c in genome.name)
        if taken.setdefault(stem.casefold(), genome.name) != genome.name:
            raise InputError(
                f"{taken[stem.casefold()]} and {genome.name} would share the file name {stem}",
                remedy="Rename one of them in the tree.",
            )
        stems[stem] = genome
    return stems


def _counts(histories: list[History]) -> Iterator[list[object]]:
    used = {step.type for history in histories for step in history.steps}
    later = [kind for kind in WEIGHTS if kind in used and kind not in UNASKED]
    yield ["source", "target", *UNASKED, "weight", *later]
    for history in histories:
        cells = history.counts | {"weight": history.weight}
        names = history.source.name, history.target.name
        yield [*names, *(cells[column] for column in (*UNASKED, "weight", *later))]


def _operations(histories: list[History]) -> Iterator[list[object]]:
    yield ["source", "target", "step", "type", "length", "first_gene", "last_gene"]
    for history in histories:
        genome, names = history.source, (history.source.name, history.target.name)
        for number, step in enumerate(history.steps, 1):
            genes = step.affected(genome)
            ends = (gene.removeprefix("-") for gene in (genes[0], genes[-1]))
            yield [*names, number, step.type, len(genes), *ends]
            genome = step.apply(genome)
