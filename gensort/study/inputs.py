"""The files that a study reads, in the form in which a Snakemake rule can depend on them."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from gensort.formats.annotation_files import input_files as files_of_species
from gensort.formats.annotation_files import suffix_of
from gensort.formats.newick import parse_newick
from gensort.formats.trees import read_tree
from gensort.model.errors import InputError
from gensort.model.tree import Tree
from gensort.study.schema import input_files, is_newick

_COMPRESSED = (".gz", ".bgz", ".bz2", ".xz", ".zip", ".zst")
_COMPRESSION_RATIO = 5
# In the path of a rule's file, Snakemake takes {...} for a wildcard and <...> for a variable. Its
# cluster executors put the path into a command, with quotes that do not hold for the other signs.
_UNFIT_FOR_RULES = re.compile(r'[{}$`"\\]|<[a-z][a-z0-9_]*>|^[-\' ]| $')


class Inputs(NamedTuple):
    """Snakemake would take some paths for code. A rule follows those by their checksums."""

    paths: list[str]
    checksums: dict[str, str]

    def sizes(self) -> Iterator[tuple[str, float]]:
        """Each file's suffix, and about how many bytes it has once decompressed."""
        for path in filter(Path.exists, map(Path, [*self.paths, *self.checksums])):
            ratio = _COMPRESSION_RATIO if path.suffix in _COMPRESSED else 1
            yield suffix_of(path), path.stat().st_size * ratio


def is_fit_for_rules(path: str) -> bool:
    """Whether Snakemake can be told of this path and will treat it as text."""
    return path.isprintable() and not _UNFIT_FOR_RULES.search(path)


def study_tree(tree: str | None) -> Tree | None:
    """The tree that the config's `tree` stands for."""
    if tree is None:
        return None
    return parse_newick(tree, "`tree`") if is_newick(tree) else read_tree(Path(tree))


def files_read(config: Mapping[str, Any]) -> list[str]:
    """Each file that the config names, and those beside an annotation that are read with it."""
    files: set[str] = set()
    for key, path in input_files(config).items():
        found = [Path(path)]
        if key.startswith("species.") and Path(path).exists():
            # The job that reads a faulty folder reports it, along with all other faulty inputs.
            with suppress(InputError):
                found = files_of_species(Path(path))
        files.update(map(str, found))
    return sorted(files)


def inputs_of(config: Mapping[str, Any]) -> Inputs:
    files = files_read(config)
    awkward = (path for path in files if not is_fit_for_rules(path) and Path(path).is_file())
    return Inputs(list(filter(is_fit_for_rules, files)), {path: checksum(path) for path in awkward})


def checksum(path: str) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
