"""Choosing what the page holds, the most needed first, and noting what did not fit."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from gensort.measures.table import MEASURES
from gensort.operations import TYPES
from gensort.report import palette
from gensort.report.archive import Archive, to_json
from gensort.report.encoding import Encoder
from gensort.report.files import IN_PAGE
from gensort.report.findings import page_findings
from gensort.report.overview import FIRM_SUPPORT, Overview
from gensort.study.results import Comparison

_TABLES = {
    "operations_by_branch": "Counts by branch",
    "operations_by_pair": "Counts by pair",
    "estimates": "Estimates",
    "operations": "Operations",
    "rates": "Rates",
    "sizes": "Sizes",
    "inversions": "Inversions about the origin",
    "breakpoints": "Breakpoints",
    "shared_events": "Shared events",
    "local_changes": "Local changes",
    "genomes": "Genomes",
    "missing_genes": "Missing genes",
    "genes_left_out": "Genes left out",
    "genes": "Genes",
}
_WITH_BRANCH_PART = ("estimates", "operations")
# A browser sorts a table of this size in about a second.
_MOST_TABLE_BYTES = 12_000_000
# No one matrix or table may crowd out what comes after it.
_MATRIX_SHARE = 0.4
_TABLE_SHARE = 0.2
_CHUNK_BYTES = 400_000


class Sheet(NamedTuple):
    """A table in the page; `part` is its name in the archive."""

    part: str
    title: str
    file: str


class Contents:
    def __init__(self, overview: Overview, archive: Archive) -> None:
        self.archive = archive
        self.omissions: list[str] = []
        self._overview, self._results = overview, overview.results
        self._numbers = {name: number for number, name in enumerate(overview.nodes)}
        self._encoder = Encoder([overview.nodes[overview.reference], *overview.nodes.values()])
        archive.add("study", to_json(self._study()))
        if found := page_findings(overview):
            archive.add("findings", to_json(found))
        self.figures = list(self._add_figures())
        self.measures = list(self._add_matrices())
        self._add_comparisons("branches", self._results.branches)
        self.sheets = list(self._add_tables())
        self._add_comparisons("pairs", self._results.pairs)

    def _study(self) -> dict[str, object]:
        overview = self._overview
        return {
            "types": [
                {key: getattr(row, key) for key in ("name", "weight", "label", "colour", "pattern")}
                | {"caption": row.mechanism.caption}
                for row in TYPES.values()
            ],
            "colours": {
                "chromosomes": palette.CHROMOSOME_COLOURS,
                "position": palette.POSITION_RAMP,
                "distance": palette.DISTANCE_RAMP,
                "absent": palette.ABSENT,
            },
            "isTreeInferred": self._results.reconstruction.inferred_tree,
            "firmSupport": FIRM_SUPPORT,
            "families": self._encoder.families,
            "reference": self._numbers[overview.reference],
            "nodes": [self._node(number, name) for name, number in self._numbers.items()],
            "branches": [self._row(branch) for branch in self._results.branches],
        }

    def _node(self, number: int, name: str) -> dict[str, object]:
        overview = self._overview
        weak = [
            [[gene, round(value, 3)] for gene, value in enumerate(values) if value < 1]
            for values in overview.support(name)
        ]
        return {
            "name": name,
            "parent": overview.tree.parents[number],
            "isLeaf": name in self._results.genomes,
            "spot": overview.spots[number]._asdict(),
            "order": self._encoder.genome(overview.nodes[name]),
            "chromosomeNames": overview.chromosome_names(name),
            "weak": weak,
        }

    def _row(self, one: Comparison) -> list[object]:
        ends = self._numbers[one.source], self._numbers[one.target]
        marks = int(one.saturated), one.contig_joins
        return [*ends, one.weight, one.lower_bound, *marks, list(one.counts.values())]

    def _add_figures(self) -> Iterator[str]:
        for subject in IN_PAGE:
            if subject == "resolution" and not self._results.resolution.curve:
                continue
            path = self._results.layout.figures / f"{subject}.svg"
            if path.is_file() and self.archive.offer(path.name, path.read_bytes(), _TABLE_SHARE):
                yield subject
            else:
                self.omissions.append(f"The figure figures/{path.name}.")

    def _add_matrices(self) -> Iterator[tuple[str, str]]:
        for name in self._results.config["measures"]:
            content = self._results.layout.matrix(name).read_bytes()
            if self.archive.offer(f"matrix-{name}", content, _MATRIX_SHARE):
                yield name, MEASURES[name].summary
            else:
                self.omissions.append(f"The {name} matrix. It is in distances/{name}.tsv.")

    def _add_tables(self) -> Iterator[Sheet]:
        layout = self._results.layout
        for name, title in _TABLES.items():
            path, part = layout.table(name), f"table-{name}"
            # The results of an earlier release lack some tables.
            if not path.exists():
                continue
            with path.open("rb") as file:
                header, has_rows = file.readline(), bool(file.readline())
            if not has_rows:
                continue
            if self._offer_table(part, path):
                yield Sheet(part, title, path.name)
            elif name in _WITH_BRANCH_PART and self._offer_table(
                part, layout.part("branch", name), header
            ):
                yield Sheet(part, f"{title} on branches", f"{name}_on_branches.tsv")
                self.omissions.append(f"The pairs' rows of tables/{path.name}.")
            else:
                self.omissions.append(f"The table tables/{path.name}.")

    def _offer_table(self, part: str, path: Path, header: bytes = b"") -> bool:
        return path.stat().st_size <= _MOST_TABLE_BYTES and self.archive.offer(
            part, header + path.read_bytes(), _TABLE_SHARE
        )

    def _add_comparisons(self, plural: str, comparisons: Sequence[Comparison]) -> None:
        """Add the scenarios that fit, the lightest first, and an index to them."""
        if plural == "pairs" and not self.archive.offer(
            plural, to_json([self._row(pair) for pair in comparisons]), _MATRIX_SHARE
        ):
            self.omissions.append("All pairs' counts and scenarios. They are in scenarios/.")
            return
        index: list[list[int]] = []
        for rows, content in self._chunks(sorted(comparisons, key=lambda one: one.weight)):
            # The index needs a little room too: under four bytes a row, once compressed.
            reserved = 4 * len(rows)
            self.archive.room -= reserved
            if not self.archive.offer(f"{plural}-{len(index)}", content):
                self.archive.room += reserved
                break
            index.append(rows)
        self.archive.add(f"{plural}-index", to_json(index))
        if missing := len(comparisons) - sum(map(len, index)):
            self.omissions.append(
                f"The steps of the {missing:,} heaviest of {len(comparisons):,} {plural}. They are "
                f"in scenarios/{plural}.jsonl."
            )

    def _chunks(self, comparisons: Sequence[Comparison]) -> Iterator[tuple[list[int], bytes]]:
        """Rows of the table, with a JSON list of their scenarios."""
        rows: list[int] = []
        content = bytearray()
        for one in comparisons:
            scenario, source = self._results.scenario(one), self._overview.nodes[one.source]
            content += (b"," if rows else b"[") + to_json(self._encoder.scenario(scenario, source))
            rows.append(one.row)
            if len(content) >= _CHUNK_BYTES or one is comparisons[-1]:
                yield rows, bytes(content + b"]")
                rows, content = [], bytearray()
