"""The scenario between two marked genomes, at a resolution."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gensort.arrays.numbering import Numbering, mates
from gensort.history.content import Content, LocalChange
from gensort.history.markers import is_follower, unmarked, unmarked_gene
from gensort.history.rearranging import Sorters, rearrange
from gensort.history.resolution import Resolution
from gensort.history.scaffolding import scaffolded
from gensort.history.sifting import only, present, sift
from gensort.history.worksheet import Sorter
from gensort.model.genome import Genome
from gensort.operations import WEIGHTS
from gensort.scenario.result import Scenario
from gensort.scenario.sorting import sort

_WITHIN = ("reversal", "transposition")
_ANY_SHAPE = (*_WITHIN, "fusion", "fission", "translocation", "circularization", "linearization")


class Difference(NamedTuple):
    """`source` and `target` are the scenario's two genomes in markers' names."""

    scenario: Scenario
    source: Genome
    target: Genome
    local_changes: list[LocalChange]


def kept_markers(source: Genome, target: Genome, resolution: Resolution) -> set[str]:
    numbering = Numbering.of([source, target])
    markers = numbering.families
    leads = np.array([not is_follower(marker) for marker in markers], dtype=np.bool_)
    first, second = (mates(numbering.encode(one), len(markers)) for one in (source, target))
    first, second = (only(row, present(row) & leads) for row in (first, second))
    kept = sift(first, second, resolution.sizes(markers), resolution)
    return {markers[number] for number in np.flatnonzero(kept).tolist()}


def compare(
    source: Genome,
    target: Genome,
    resolution: Resolution,
    *,
    types: Collection[str] = tuple(WEIGHTS),
    seed: int = 1,
    effort: float = 1.0,
    threads: int = 1,
) -> Difference:
    kept = kept_markers(source, target, resolution)
    first, second, joins = scaffolded(source.restricted(kept), target.restricted(kept))

    def sorter(allowed: tuple[str, ...]) -> Sorter:
        return lambda one, other: sort(
            one, other, types=allowed, seed=seed, effort=effort, threads=threads, estimates=False
        ).steps

    content = Content(source, target, kept, resolution)
    content.note_moves()
    start, sheet = content.lose(first)
    rearrange(sheet, second, Sorters(sorter(_WITHIN), sorter(_ANY_SHAPE)), nested="nested_fusion" in types)
    content.gain(sheet, second)
    end = replace(sheet.genome, name=target.name)
    steps = tuple(
        replace(step, genes=tuple(map(unmarked_gene, step.genes))) if step.genes else step
        for step in sheet.steps
    )
    scenario = Scenario(unmarked(start), unmarked(end), steps, 0, "refined", contig_joins=joins)
    return Difference(scenario, start, end, content.changes)
