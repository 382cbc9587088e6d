"""A tree file, whichever format it is in."""

from gensort.formats.newick import parse_newick
from gensort.formats.nexus import is_nexus, parse_nexus
from gensort.formats.text import FilePath, read_text
from gensort.model.errors import InputError
from gensort.model.tree import Tree


def read_tree(path: FilePath) -> Tree:
    """The tree in a Newick or NEXUS file."""
    text = read_text(path, exact=True)
    if text.lstrip().startswith("<"):
        raise InputError(
            "the file is XML or a web page, not a Newick or NEXUS tree",
            path=path,
            remedy="Export the tree as Newick.",
        )
    return parse_nexus(text, path) if is_nexus(text) else parse_newick(text, path)
