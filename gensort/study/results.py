"""A finished folder of results, read back as typed values. Each file is read when first needed."""

from collections.abc import Mapping
from functools import cached_property
from os import PathLike
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gensort.ancestors.result import Reconstruction
from gensort.formats.ancestors import SUPPORT_FILE
from gensort.formats.scenario_json import scenario_from_json
from gensort.formats.stored import readable
from gensort.model.errors import InputError
from gensort.model.genome import Genome
from gensort.model.place import Place
from gensort.model.resolution import Resolution
from gensort.model.tree import Tree
from gensort.operations import WEIGHTS
from gensort.scenario.result import Scenario
from gensort.study.files import KINDS, Kind, ResultFiles
from gensort.study.lines import JsonLines, read_record, read_resolution
from gensort.study.notices import Notice, read_notices, read_rows
from gensort.study.store import Store


class Comparison(NamedTuple):
    """A row of the table by pair or by branch. On a branch, the source is the parent."""

    kind: Kind
    row: int
    source: str
    target: str
    counts: Mapping[str, int]
    weight: int
    lower_bound: int
    saturated: bool
    contig_joins: int


class Matrix(NamedTuple):
    """`values[i, j]` is the distance from `names[i]` to `names[j]`."""

    names: tuple[str, ...]
    values: NDArray[np.float64]


class Results:
    """
    >>> results = Results("results")
    >>> heaviest = max(results.branches, key=lambda branch: branch.weight)
    >>> steps = results.scenario(heaviest).steps
    """

    def __init__(self, folder: str | PathLike[str]) -> None:
        self.layout = ResultFiles(folder)
        if not self.layout.provenance.is_file():
            remedy = "Give the `outdir` of a run that has finished."
            raise InputError("there is no provenance.json here", path=folder, remedy=remedy)
        self._provenance = read_record("provenance", self.layout.provenance)
        self._scenarios = {kind: JsonLines(self.layout.scenarios(kind)) for kind in KINDS}

    @property
    def provenance(self) -> dict[str, Any]:
        return self._provenance

    @property
    def config(self) -> Mapping[str, Any]:
        """The config as it was stored, with the keys and defaults of the gensort that ran it."""
        config: Mapping[str, Any] = self.provenance["config"]
        return config

    @cached_property
    def notices(self) -> list[Notice]:
        return read_notices(self.layout.table("notices"))

    @cached_property
    def genomes(self) -> dict[str, Genome]:
        """The analysed genomes, sorted by name."""
        return self._store.genomes()

    def places(self, genome: str) -> tuple[Place, ...]:
        """Where each of a genome's `genes()` lies; empty for ready gene orders and ancestors."""
        return self._store.placed(genome).places if genome in self._store.entries else ()

    @cached_property
    def resolution(self) -> Resolution:
        return read_resolution(self.layout.resolution)

    @cached_property
    def is_by_markers(self) -> bool:
        """Whether karyotypes were settled first, and not the shortest history sought."""
        nodes = Store(self.layout.store("branch"))
        return nodes.placed(next(iter(nodes.entries))).markers is not None

    def matrix(self, measure: str) -> Matrix:
        header, *rows = read_rows(self.layout.matrix(measure))
        return Matrix(tuple(header[1:]), np.array([row[1:] for row in rows], dtype=np.float64))

    @cached_property
    def reconstruction(self) -> Reconstruction:
        summary = read_record("reconstruction", self.layout.reconstruction)
        nodes = Store(self.layout.store("branch"))
        names = [name for name in nodes.entries if name not in self.genomes]
        support: dict[str, list[float]] = {name: [] for name in names}
        for ancestor, _, _, value in read_rows(self.layout.ancestors / SUPPORT_FILE)[1:]:
            support[ancestor].append(float(value))
        return Reconstruction(
            tree=Tree(*(tuple(summary[key]) for key in ("names", "parents", "lengths"))),
            ancestors={name: nodes.placed(name).genome for name in names},
            leaves=self.genomes,
            support={name: tuple(values) for name, values in support.items()},
            length=summary["length"],
            lower_bound=summary["lower_bound"],
            inferred_tree=summary["inferred_tree"],
            notices=tuple(text for stage, text in self.notices if stage == "ancestors"),
        )

    @cached_property
    def pairs(self) -> list[Comparison]:
        return self._comparisons("pair")

    @cached_property
    def branches(self) -> list[Comparison]:
        """In the order of `reconstruction.tree.branches`."""
        return self._comparisons("branch")

    def scenario(self, comparison: Comparison) -> Scenario:
        """Read anew at each call, since all scenarios together may not fit in memory."""
        lines = self._scenarios[comparison.kind]
        return scenario_from_json(readable("scenario", lines[comparison.row], lines.path))

    def table(self, name: str) -> list[list[str]]:
        """The header and rows of `tables/NAME.tsv`, as text."""
        return read_rows(self.layout.table(name))

    @cached_property
    def _store(self) -> Store:
        return Store(self.layout.store("pair"))

    def _comparisons(self, kind: Kind) -> list[Comparison]:
        header, *rows = read_rows(self.layout.counts(kind))
        found = []
        for number, row in enumerate(rows):
            cells = dict(zip(header, row, strict=True))
            found.append(
                Comparison(
                    kind,
                    number,
                    source=row[0],
                    target=row[1],
                    counts={name: int(cells.get(name, 0)) for name in WEIGHTS},
                    weight=int(cells["weight"]),
                    lower_bound=int(cells["lower_bound"]),
                    saturated=cells["saturated"] == "true",
                    contig_joins=int(cells["contig_joins"]),
                )
            )
        return found
