"""The stage that reconstructs ancestors, and hands on the genomes at the ends of each branch."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from functools import cache
from typing import Any

from gensort.ancestors.plastomes import reconstruct_plastomes
from gensort.ancestors.reconstruction import reconstruct
from gensort.ancestors.result import Reconstruction
from gensort.ancestors.tdrls import with_tdrls
from gensort.formats.ancestors import write_reconstruction
from gensort.formats.atomic import write_text
from gensort.formats.spreadsheet import format_tsv
from gensort.formats.stored import stamped
from gensort.history.inference import in_families, infer_ancestors
from gensort.history.intervals import doubts_of
from gensort.markers.plastome import have_a_repeat
from gensort.model.genome import Genome, family
from gensort.study.config import Config
from gensort.study.files import ResultFiles
from gensort.study.inputs import study_tree
from gensort.study.job import logged_progress
from gensort.study.lines import json_line, read_resolution
from gensort.study.notices import Notice, write_notices
from gensort.study.polyploids import duplication_rows, subgenome_rows, trace_duplications
from gensort.study.store import Placed, Store, write_store


def write_ancestors(
    config: Config, files: ResultFiles, threads: int = 1, tdrls: bool = True
) -> None:
    """`tdrls` says that the scenarios may use them."""
    store = Store(files.store("pair"))
    nodes = {name: store.placed(name) for name in store.entries}
    polyploids = trace_duplications(config, files, nodes, _search(config, threads))
    by_markers = bool(polyploids) or all(leaf.markers for leaf in nodes.values())
    marked = (
        polyploids.found if polyploids else _reconstructed(config, files, nodes, threads, tdrls)
    )
    write_text(files.table("genome_duplications"), format_tsv(duplication_rows(polyploids)))
    write_text(files.table("subgenomes"), format_tsv(subgenome_rows(polyploids, nodes)))
    found = in_families(marked) if by_markers else marked
    write_reconstruction(found, files.ancestors)
    write_text(files.table("linkage_groups"), _linkage_groups(found))
    for name, genome in found.ancestors.items():
        nodes[name] = Placed(genome)
        if by_markers:
            own = marked.ancestors[name]
            nodes[name] = Placed(genome, (), own, doubts_of(own, marked.support[name]))
    names = found.tree.names
    nodes |= {name: polyploids.placed(nodes[name]) for name in names} if polyploids else {}
    branches = [(names[parent], names[child]) for parent, child in found.tree.branches]
    lengths = zip(names, found.tree.lengths, strict=True) if by_markers else ()
    breakpoints = {name: int(2 * (length or 0)) for name, length in lengths}
    stored = [nodes[name] for name in dict.fromkeys((*names, *found.ancestors))]
    write_store(files.store("branch"), stored, branches, breakpoints)
    summary = {
        "names": names,
        "parents": found.tree.parents,
        "lengths": found.tree.lengths,
        "length": found.length,
        "lower_bound": found.lower_bound,
        "inferred_tree": found.inferred_tree,
    }
    write_text(files.reconstruction, json_line(stamped("reconstruction", summary)))
    notices = (Notice("ancestors", text) for text in found.notices)
    write_notices(files.notices("ancestors"), notices)


def _search(config: Config, threads: int) -> dict[str, Any]:
    search = {"seed": config.seed, "threads": threads, **asdict(config.ancestors)}
    return search | {"progress": logged_progress("Ancestors")}


def _reconstructed(
    config: Config, files: ResultFiles, leaves: Mapping[str, Placed], threads: int, tdrls: bool
) -> Reconstruction:
    """In markers' names, if the leaves have them."""
    tree, settings = study_tree(config.tree), config.ancestors
    search = _search(config, threads)
    genomes = {name: leaf.marked for name, leaf in leaves.items()}
    if all(leaf.markers for leaf in leaves.values()):
        return infer_ancestors(genomes, tree, read_resolution(files.resolution), **search)

    def plain(leaves: dict[str, Genome]) -> Reconstruction:
        return reconstruct(leaves, tree, **search)

    whole = settings.method == "refined" and not settings.min_support
    if whole and have_a_repeat(list(genomes.values())):
        return reconstruct_plastomes(genomes, plain)
    return with_tdrls(plain(genomes)) if whole and tdrls else plain(genomes)


def _linkage_groups(found: Reconstruction) -> Iterator[str]:
    """A row for each marker of each ancestor. Chromosomes are numbered as in ancestors.grimm."""
    yield format_tsv([("ancestor", "chromosome", "marker")])
    cell = cache(lambda value: format_tsv([(value,)]).removesuffix("\n"))
    for name, genome in found.ancestors.items():
        for number, chromosome in enumerate(genome.chromosomes, 1):
            start = f"{cell(name)}\t{number}\t"
            yield "".join(f"{start}{cell(one)}\n" for one in sorted(map(family, chromosome.genes)))
