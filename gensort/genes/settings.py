"""The choices that turn annotations into gene orders."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gensort.model.values import frozen

# "auto", "all", "none", or the names of the genomes that are meant.
Selection = str | tuple[str, ...]
# For each genome's name, or a pattern of names, the patterns of its sequences' names.
Patterns = tuple[tuple[str, tuple[str, ...]], ...]


@dataclass(frozen=True)
class Settings:
    """The config's `features`, `families`, `reading` and `blocks`, under the same names."""

    features: tuple[str, ...] = ("CDS", "tRNA", "rRNA")

    method: str = "auto"
    table: Path | None = None
    synonyms: tuple[tuple[str, str], ...] = ()
    exclude: tuple[str, ...] = ()
    min_genomes: int | str = 1
    unannotated: str = "keep"

    pseudogenes: str = "drop"
    plasmids: str = "drop"
    organelles: str = "drop"
    unplaced: str = "drop"
    inverted_repeat: str = "keep"
    small_single_copy: str = "align"
    rna_strands: str = "check"
    circular: Selection = "auto"
    drafts: Selection = "auto"
    keep_sequences: Patterns = ()
    drop_sequences: Patterns = ()
    names: Path | tuple[tuple[str, str], ...] = ()

    collapse_tandem: bool = False
    min_genes: int = 0

    search: str = "builtin"

    @classmethod
    def from_config(cls, config: Mapping[str, Any]) -> "Settings":
        """Take the keys that are set in a config that the schema has accepted."""
        given = {"features": config.get("features")}
        for section in ("families", "reading", "blocks"):
            given.update(config.get(section) or {})
        settings: Settings = frozen(cls, {k: v for k, v in given.items() if v is not None})
        return settings


def selects(selection: Selection, genome: str) -> bool | None:
    """Whether the user has picked this genome; None if that is left to gensort."""
    if isinstance(selection, str):
        return None if selection == "auto" else selection == "all"
    return genome in selection
