"""New names for the genomes of a file, which often calls them after the files it was made from."""

from collections.abc import Sequence
from pathlib import Path

from gensort.formats.cells import cells_of, holds_data
from gensort.formats.text import excerpt, read_text
from gensort.model.errors import InputError
from gensort.model.wording import listing

# A table of two columns, or its rows: the name in the file, and the new one.
Names = Path | tuple[tuple[str, str], ...]


def new_names(old: Sequence[str], names: Names) -> dict[str, str]:
    """The name that each genome is to have. A table may list other genomes too, or a heading."""
    given = read_names(names) if isinstance(names, Path) else dict(names)
    strangers = given.keys() - set(old)
    if strangers and (len(strangers) == len(given) or not isinstance(names, Path)):
        raise InputError(
            f"new names are given for {listing(strangers)}, but no genome is called so",
            path=names if isinstance(names, Path) else None,
            remedy=f"The genomes are {listing(old)}.",
        )
    return {name: given.get(name, name) for name in old}


def read_names(path: Path) -> dict[str, str]:
    names: dict[str, str] = {}
    for number, line in enumerate(read_text(path, exact=True).split("\n"), 1):
        cells = cells_of(line)[:2]
        if not holds_data(cells):
            continue
        if len(cells) != 2 or not all(cells) or names.setdefault(*cells) != cells[1]:
            raise InputError(
                f"{excerpt(line)} is not a genome's name and its one new name",
                path=path, line=number, remedy="Write two columns, with a tab between them.",
            )  # fmt: skip
    if not names:
        raise InputError("the file is empty", path=path, remedy="List old and new names in it.")
    return names
