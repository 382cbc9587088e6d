"""A study's config as a frozen, typed value. config/README.md explains each key.

A key is a field here, and an entry with its default in workflow/schemas/config.schema.yaml. The
keys of `features`, `families`, `reading` and `blocks` are fields of `genes.settings.Settings`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_type_hints

from gensort.genes.settings import Settings
from gensort.model.polyploidy import Statement
from gensort.model.values import frozen

# "auto", "all", "none", or each source with its target.
Pairs = str | tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Distances:
    effort: float


@dataclass(frozen=True)
class Scenarios:
    method: str
    types: tuple[str, ...]
    effort: float


@dataclass(frozen=True)
class Ancestors:
    method: str
    effort: float
    min_support: float


@dataclass(frozen=True)
class Reproduce:
    size: str


@dataclass(frozen=True)
class Config:
    genes: Settings
    resolution: int | str
    genome_duplications: str | tuple[Statement, ...]
    pairs: Pairs
    measures: tuple[str, ...]
    distances: Distances
    scenarios: Scenarios
    ancestors: Ancestors
    reproduce: Reproduce
    origin: str
    seed: int
    outdir: str
    species: tuple[tuple[str, Path], ...] = ()
    gene_orders: Path | None = None
    tree: str | None = None

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "Config":
        """From what `schema.completed` gives, or the part of that which a rule hands to its job.

        A key outside the part is left unset, so that a stage which reads it fails. With a default
        in its place, the stage would ignore the user's value and never be rerun for it.
        """
        config, kinds = object.__new__(cls), get_type_hints(cls)
        vars(config).update({key: frozen(kinds[key], values[key]) for key in kinds.keys() & values})
        if "features" in values:
            vars(config)["genes"] = Settings.from_config(values)
        return config
