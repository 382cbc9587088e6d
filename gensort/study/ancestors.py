"""The stage that reconstructs ancestors, and hands on the genomes at the ends of each branch."""

from dataclasses import asdict

from gensort.ancestors.plastomes import reconstruct_plastomes
from gensort.ancestors.reconstruction import reconstruct
from gensort.ancestors.result import Reconstruction
from gensort.formats.ancestors import write_reconstruction
from gensort.formats.atomic import write_text
from gensort.formats.stored import stamped
from gensort.markers.plastome import have_a_repeat
from gensort.model.genome import Genome
from gensort.study.config import Config
from gensort.study.files import ResultFiles
from gensort.study.inputs import study_tree
from gensort.study.job import logged_progress
from gensort.study.lines import json_line
from gensort.study.notices import Notice, write_notices
from gensort.study.store import Placed, Store, write_store


def write_ancestors(config: Config, files: ResultFiles, threads: int = 1) -> None:
    store = Store(files.store("pair"))
    tree = study_tree(config.tree)
    search = {"seed": config.seed, "threads": threads, **asdict(config.ancestors)}

    def plain(leaves: dict[str, Genome]) -> Reconstruction:
        return reconstruct(leaves, tree, progress=logged_progress("Ancestors"), **search)

    genomes, settings = store.genomes(), config.ancestors
    whole = settings.method == "refined" and not settings.min_support
    by_regions = whole and have_a_repeat(list(genomes.values()))
    found = reconstruct_plastomes(genomes, plain) if by_regions else plain(genomes)
    write_reconstruction(found, files.ancestors)
    names = found.tree.names
    nodes = [
        store.placed(name) if name in found.leaves else Placed(found.ancestors[name])
        for name in names
    ]
    branches = [(names[parent], names[child]) for parent, child in found.tree.branches]
    write_store(files.store("branch"), nodes, branches)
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
