"""The name of every file in a folder of results."""

from os import PathLike
from pathlib import Path
from typing import Literal

Kind = Literal["pair", "branch"]
KINDS: tuple[Kind, ...] = ("pair", "branch")
PLURAL = {"pair": "pairs", "branch": "branches"}
FINDING_TABLES = ("rates", "sizes", "inversions", "symmetry", "breakpoints", "shared_events")


class ResultFiles:
    """No rule's file is named after a genome, so a genome may have any name.

    `work` holds what one stage hands to the next.
    """

    def __init__(self, folder: str | PathLike[str]) -> None:
        self.folder = Path(folder)
        self.gene_orders = self.folder / "genomes.grimm"
        self.ancestors = self.folder / "ancestors"
        self.figures = self.folder / "figures"
        self.annotated_tree = self.folder / "exports" / "tree.nexus"
        self.breakpoint_tracks = self.folder / "exports" / "breakpoints"
        self.report = self.folder / "report.html"
        self.provenance = self.folder / "provenance.json"
        self.work = self.folder / "work"
        self.kernels = self.work / "kernels.done"
        self.resolution = self.work / "resolution.json"
        self.reconstruction = self.work / "reconstruction.json"

    def table(self, name: str) -> Path:
        return self.folder / "tables" / f"{name}.tsv"

    def matrix(self, measure: str, suffix: str = "tsv") -> Path:
        return self.folder / "distances" / f"{measure}.{suffix}"

    def scenarios(self, kind: Kind) -> Path:
        return self.folder / "scenarios" / f"{PLURAL[kind]}.jsonl"

    def counts(self, kind: Kind) -> Path:
        return self.table(f"operations_by_{kind}")

    def store(self, kind: Kind) -> Path:
        """The genomes between which the scenarios of this kind run."""
        return self.work / f"{kind}-genomes.jsonl"

    def batch(self, kind: str, number: int | str, total: int | str) -> Path:
        return self.work / f"{kind}-batch-{number}-of-{total}.jsonl"

    def part(self, kind: Kind, table: str) -> Path:
        """The rows that pairs or branches add to a table that holds both."""
        return self.work / f"{kind}-{table}.tsv"

    def notices(self, stage: str) -> Path:
        return self.work / f"notices-{stage}.tsv"
