"""The scenario between two marked genomes, at a resolution."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from gensort.arrays.numbering import NumberedPair, Numbering, mates
from gensort.estimates.estimator import estimate_counts
from gensort.estimates.result import CountEstimates
from gensort.history.content import Content
from gensort.history.intervals import Doubts, doubtful_events, with_errors
from gensort.history.local import LocalChange
from gensort.history.markers import copied_markers, is_follower, unmarked, unmarked_gene
from gensort.history.rearranging import WITHIN, Rearranging
from gensort.history.scaffolding import scaffolded
from gensort.history.sifting import only, present, sift
from gensort.history.worksheet import Worksheet
from gensort.model.genome import Genome
from gensort.model.resolution import Resolution
from gensort.operations import UNASKED, WEIGHTS, Operation
from gensort.scenario.compound import bound_with
from gensort.scenario.pair.bounds import best_bound
from gensort.scenario.result import Scenario
from gensort.scenario.sorting import sort

# Where less of a genome than this can be followed along a branch, it counts as saturated.
_LEAST_KEPT = 0.3


class Difference(NamedTuple):
    """`source` and `target` are the scenario's two genomes, in markers' names."""

    scenario: Scenario
    source: Genome
    target: Genome
    local_changes: list[LocalChange]
    gene_counts: Sequence[int] = ()


class Options(NamedTuple):
    """As `sort` takes them."""

    method: str = "refined"
    types: Collection[str] = (*UNASKED, "nested_fusion")
    seed: int = 1
    effort: float = 1.0
    threads: int = 1


def kept_markers(source: Genome, target: Genome, resolution: Resolution) -> set[str]:
    """Those by which the two genomes are sorted."""
    numbering = Numbering.of([source, target])
    markers = numbering.families
    leads = np.array([not is_follower(marker) for marker in markers], dtype=np.bool_)
    first, second = (mates(numbering.encode(one), len(markers)) for one in (source, target))
    first, second = (only(row, present(row) & leads) for row in (first, second))
    twice = copied_markers(source) | copied_markers(target)
    copied = np.array([marker in twice for marker in markers], dtype=np.bool_)
    kept = sift(first, second, resolution.sizes(markers), copied, resolution)
    return {markers[number] for number in np.flatnonzero(kept).tolist()}


def compare(
    source: Genome,
    target: Genome,
    resolution: Resolution,
    options: Options = Options(),  # noqa: B008
    doubts: tuple[Doubts, Doubts] = ({}, {}),
) -> Difference:
    """Losses, then rearrangements, then gains, between the two without their local changes.

    With Bader's method, or without some of his types, `sort` is left to explain those two genomes.
    """
    kept = kept_markers(source, target, resolution)
    content = Content(source, target, kept, resolution)
    if not kept:
        return _replaced(source, target, options)
    first, second, joins = scaffolded(source.restricted(kept), target.restricted(kept))
    search: dict[str, Any] = {"seed": options.seed, "threads": options.threads}

    sorter = partial(sort, effort=options.effort, **search)
    start, sheet = content.lose(first)
    rearranging = Rearranging(first, second)
    simulated = CountEstimates({}, saturated=False)
    within = tuple(k for k in rearranging.types_within() if k == "reversal" or k in options.types)
    if rearranging.is_dense:
        # Chance imitates transpositions here, so only simulation can tell whether there are any.
        by_type, saturated = estimate_counts(first, second, **search)
        simulated = CountEstimates({kind: by_type[kind] for kind in WITHIN}, saturated)
        within = tuple(kind for kind in within if kind == "reversal" or by_type[kind].low)
    rearranging.carry_out(sheet, sorter, within, nested="nested_fusion" in options.types)
    content.gain(sheet, second)
    end = replace(sheet.genome, name=target.name)
    if options.method != "refined" or any(step.type not in options.types for step in sheet.steps):
        scenario = sort(unmarked(start), unmarked(end), **options._asdict())
        return Difference(replace(scenario, contig_joins=joins), start, end, content.changes)
    largest = max(source.gene_count, target.gene_count)
    used = Counter(step.type for step in sheet.steps)
    estimates = with_errors(
        {kind: used[kind] for kind in WEIGHTS},
        doubtful_events((first, second), doubts),
        simulated,
        is_noisy=not resolution.hides_nothing,
    )
    scenario = replace(
        _scenario(start, end, sheet.steps, options),
        estimates=estimates,
        saturated=simulated.saturated or len(kept) < _LEAST_KEPT * largest,
        contig_joins=joins,
    )
    return Difference(scenario, start, end, content.changes, sheet.gene_counts)


def _scenario(start: Genome, end: Genome, steps: list[Operation], options: Options) -> Scenario:
    source, target = unmarked(start), unmarked(end)
    named = (replace(step, genes=tuple(map(unmarked_gene, step.genes))) for step in steps)
    bound = best_bound(NumberedPair.of(source, target), UNASKED)
    if "nested_fusion" in options.types and max(len(start.chromosomes), len(end.chromosomes)) > 1:
        bound = bound_with(source, target, (*UNASKED, "nested_fusion"), bound)
    return Scenario(source, target, tuple(named), bound, options.method)


def _replaced(source: Genome, target: Genome, options: Options) -> Difference:
    """Genomes with no order in common: all of one is gained, and all of the other lost."""
    start, end = (
        Genome(one.name, tuple(replace(c, contig=False) for c in one.chromosomes))
        for one in (source, target)
    )
    sheet = Worksheet(start, {})
    for chromosome in end.chromosomes:
        site = sheet.whole(0)._replace(chromosome=len(sheet.genome.chromosomes), length=0)
        sheet.do(Operation("insertion", site, circular=chromosome.circular, genes=chromosome.genes))
    for _ in start.chromosomes:
        sheet.do(Operation("chromosome_deletion", sheet.whole(0)))
    scenario = _scenario(start, end, sheet.steps, options)
    bound = min(scenario.lower_bound, scenario.weight)
    return Difference(replace(scenario, lower_bound=bound, saturated=True), start, end, [])
