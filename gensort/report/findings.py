"""What the page draws of the findings: their tables, cut down to a size that always fits."""

from collections import Counter, defaultdict
from itertools import islice
from statistics import median

from gensort.findings.shared import MARKS_CLADE, PARALLEL
from gensort.model.genome import family
from gensort.report.overview import Overview
from gensort.study.results import Results

Record = dict[str, str]
_MOST_LISTED = 200
_MOST_DRAWN = 5000
_BREAKPOINT_COLUMNS = ("left", "right", "branches", "expected", "q_value", "hotspot")


def records(results: Results, table: str) -> list[Record]:
    """The rows by column; none in the results of a release that did not write this table."""
    if not results.layout.table(table).exists():
        return []
    header, *rows = results.table(table)
    return [dict(zip(header, row, strict=True)) for row in rows]


def page_findings(overview: Overview) -> dict[str, object] | None:
    results = overview.results
    if not results.layout.table("breakpoints").exists() or not overview.totals:
        return None
    inversions = sorted(records(results, "inversions"), key=lambda one: -float(one["share"]))
    return {
        "rates": records(results, "rates"),
        "sizes": _sizes(records(results, "sizes")),
        "symmetry": next(iter(records(results, "symmetry")), None),
        "inversions": inversions[:_MOST_DRAWN],
        "breakpoints": _breakpoints(overview),
        "shared": _shared(records(results, "shared_events")),
    }


def _sizes(rows: list[Record]) -> dict[str, object]:
    """For each unit and type, the median, and how many sizes have each number of binary digits."""
    found: dict[str, object] = {}
    for unit in ("genes", "bases"):
        by_type = defaultdict(list)
        for row in rows:
            if row[unit]:
                by_type[row["type"]].append(int(row[unit]))
        found[unit] = {
            kind: {"median": median(sizes), "bins": Counter(size.bit_length() for size in sizes)}
            for kind, sizes in by_type.items()
        }
    return found


def _breakpoints(overview: Overview) -> dict[str, object]:
    """Each is drawn at the side of its left gene, in the genome that the page paints by."""
    rows = records(overview.results, "breakpoints")
    genes = list(overview.nodes[overview.reference].genes())
    indices = {family(gene): index for index, gene in enumerate(genes)}
    drawn = []
    for row in rows[:_MOST_DRAWN]:
        index = indices.get(family(row["left"]))
        at = None if index is None else index + (genes[index] == row["left"])
        drawn.append({"at": at, **{column: row[column] for column in _BREAKPOINT_COLUMNS}})
    return {
        "total": len(rows),
        "reused": sum(int(row["branches"]) > 1 for row in rows),
        "hotspots": sum(row["hotspot"] == "true" for row in rows),
        "rows": drawn,
    }


def _shared(rows: list[Record]) -> dict[str, object]:
    parallel: dict[str, Record] = {}
    marks: dict[str, list[Record]] = defaultdict(list)
    for row in rows:
        if row["finding"] == PARALLEL:
            parallel.setdefault(row["event"], row)
        elif row["finding"] == MARKS_CLADE:
            marks[row["child"]].append(row)
    repeated = list(islice(parallel.values(), _MOST_LISTED))
    clades = [
        {
            "child": child,
            "size": group[0]["descendants"],
            "types": Counter(r["type"] for r in group),
        }
        for child, group in marks.items()
    ]
    return {"parallelTotal": len(parallel), "parallel": repeated, "clades": clades}
