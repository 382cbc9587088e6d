"""A scenario as rows of the tables: its counts, its estimates, and its operations."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from gensort.model.genome import Genes, Genome
from gensort.model.place import Place
from gensort.operations import UNASKED, WEIGHTS
from gensort.scenario.result import Scenario

Row = list[object]
Places = Sequence[Place]

_POLYPLOIDY = "genome_duplication"
_TOTALS = ("weight", "lower_bound", "optimal", "saturated", "contig_joins")
COUNT_COLUMNS = (*UNASKED, *_TOTALS, "genes_gained", "genes_lost", *list(WEIGHTS)[len(UNASKED) :])
LOCAL_COLUMNS = ("genome", "parent", "kind", "gene_count", "genes", "position")
ESTIMATE_COLUMNS = ("type", "count", "estimate", "low", "high", "saturated")
OPERATION_COLUMNS = (
    "step",
    "type",
    "weight",
    "gene_count",
    "genes",
    "source_breakpoints",
    "target_breakpoints",
)
# In full, the reversals of large genomes would fill gigabytes and overflow a spreadsheet's cell.
MOST_GENES_LISTED = 100
_GENES_AT_EACH_END = 10


class _Base(NamedTuple):
    """The first or the last base of a gene, by its sequence's coordinates."""

    is_start: bool
    sequence: str
    position: int
    gene_start: int


def count_row(scenario: Scenario, source: Genome, target: Genome) -> Row:
    """Genes gained and lost are those of the two whole genomes, at any resolution."""
    had, has = source.copies(), target.copies()
    # A family that is gone is lost once, before a genome duplication.
    times = math.prod(step.multiplicity for step in scenario.steps if step.type == _POLYPLOIDY)
    had.update({name: had[name] * (times - 1) for name in has} if times > 1 else ())
    content = [(has - had).total(), (had - has).total()]
    totals = [scenario.weight, scenario.lower_bound]
    marks = [truth(scenario.optimal), truth(scenario.saturated)]
    counts, usual = list(scenario.counts.values()), len(UNASKED)
    return [*counts[:usual], *totals, *marks, scenario.contig_joins, *content, *counts[usual:]]


def estimate_rows(scenario: Scenario, *, on_branch: bool = False) -> Iterator[Row]:
    """A row a type. The estimate's cells are empty where the method makes none.

    A branch's count is as likely as any, for its ends were chosen to make the history short.
    """
    for kind, count in scenario.counts.items():
        found = scenario.estimates.get(kind)
        if found and on_branch:
            found = found._replace(low=min(found.low, count), high=max(found.high, count))
        cells = [""] * 3 if found is None else [f"{round(value, 2):.10g}" for value in found]
        yield [kind, count, *cells, truth(scenario.saturated)]


def operation_rows(
    scenario: Scenario,
    source: Genome,
    target: Genome,
    source_places: Places,
    target_places: Places,
    gene_counts: Sequence[int] = (),
) -> Iterator[Row]:
    """A row an event. Places follow `genes()` of each genome, and are empty if there are none.

    `gene_counts` are the steps' sizes, where they carry along genes that the scenario leaves out.
    """
    # It brings in Numba, which the jobs that only gather these rows do without.
    from gensort.scenario.steps.details import details

    for number, step in enumerate(details(scenario, source, target), 1):
        if step.operation.free:
            continue
        yield [
            number,
            step.operation.type,
            step.operation.weight,
            gene_counts[number - 1] if gene_counts else len(step.genes),
            listed_genes(step.genes),
            breakpoint_positions(step.source_breakpoints, source_places),
            breakpoint_positions(step.target_breakpoints, target_places),
        ]


def breakpoint_positions(breakpoints: Iterable[Sequence[int | None]], places: Places) -> str:
    """Each breakpoint as the two bases that flank it, such as "chr1:500..620; chr1:9..chr2:70".

    A flank is 2i for the left side of gene i, 2i + 1 for its right side, or None. The base at
    which a gene ends comes first, so the larger number leads only across a circle's origin, or
    where an earlier step has brought two distant genes together.
    """
    if not places:
        return ""
    spans = []
    for flanks in breakpoints:
        bases = sorted(_base(flank, places) for flank in flanks if flank is not None)
        if len(bases) == 2:
            first, second = bases
            same = first.sequence == second.sequence
            if same and first.gene_start <= second.position < first.position:
                # The genes overlap, and the span must not read as one across the origin.
                first, second = second, first
            far = second.position if same else f"{second.sequence}:{second.position}"
            spans.append(f"{first.sequence}:{first.position}..{far}")
        elif bases:
            is_start, sequence, position, _ = bases[0]
            spans.append(f"{sequence}:..{position}" if is_start else f"{sequence}:{position}..")
    return "; ".join(dict.fromkeys(spans))


def _base(flank: int, places: Places) -> _Base:
    place = places[flank // 2]
    is_start = bool(flank % 2) == place.backwards
    return _Base(is_start, place.sequence, place.start if is_start else place.end, place.start)


def listed_genes(genes: Genes) -> str:
    if len(genes) > MOST_GENES_LISTED:
        genes = (*genes[:_GENES_AT_EACH_END], "...", *genes[-_GENES_AT_EACH_END:])
    return " ".join(genes)


def truth(value: bool) -> str:
    return "true" if value else "false"
