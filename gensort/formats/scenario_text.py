"""Scenarios for people to read, and for spreadsheets. Positions count from 1."""

from collections.abc import Iterator
from itertools import pairwise

from gensort.formats.grimm import format_order
from gensort.formats.spreadsheet import format_tsv
from gensort.model.genome import Genes, Genome
from gensort.operations import TYPES, Operation, Segment
from gensort.scenario.result import Scenario
from gensort.scenario.steps.cuts import flanks

_GENES_SHOWN = 6


def _abridged(genes: Genes) -> str:
    if len(genes) <= _GENES_SHOWN:
        return " ".join(genes) or "no genes"
    return f"{' '.join(genes[:2])} ... {' '.join(genes[-2:])} ({len(genes)} genes)"


def _gap(genome: Genome, site: Segment) -> str:
    left, right = flanks(genome, site.chromosome, site.start)
    if left and right:
        return f"between {left} and {right}"
    return f"after {left}" if left else f"before {right}"


def _story(step: Operation, before: Genome) -> str:
    index, site = step.segment.chromosome, step.site or step.segment
    if index == len(before.chromosomes):
        return f"{_abridged(step.genes)}, as a new chromosome"
    story = TYPES[step.type].mechanism.story.format(
        genes=_abridged(step.affected(before)),
        chromosome=index + 1,
        site_chromosome=site.chromosome + 1,
        gap=_gap(before, site),
        site_genes=_abridged(site.genes(before)),
        part_genes=_abridged(tuple(gene for part in step.parts for gene in part.genes(before))),
        multiplicity=step.multiplicity,
    )
    story += ", inverted" * step.flipped + ", as a circle" * step.circular
    return story + " (no event of its own)" * step.free


def _numbered_steps(scenario: Scenario) -> Iterator[tuple[int, Operation, Genome, Genome]]:
    states = pairwise(scenario.genomes())
    for number, (step, (before, after)) in enumerate(zip(scenario.steps, states, strict=True), 1):
        yield number, step, before, after


def format_scenario_text(scenario: Scenario, trace: bool = False) -> str:
    verdict = "optimal" if scenario.optimal else f"lower bound {scenario.lower_bound}"
    lines = [
        f"{scenario.source.name} to {scenario.target.name}: weight {scenario.weight}, {verdict}"
    ]
    if scenario.contig_joins:
        lines.append(f"{scenario.contig_joins} joins across contig ends are not counted.")
    if trace:
        lines.append(f"      {format_order(scenario.source)}")
    for number, step, before, after in _numbered_steps(scenario):
        lines.append(f"{number:>4}. {step.type}: {_story(step, before)}")
        if trace:
            lines.append(f"      {format_order(after)}")
    if scenario.steps:
        header = f"{'type':<26}{'count':>6}"
        lines += ["", header + ("  estimate (90% interval)" if scenario.estimates else "")]
    for kind, count in scenario.counts.items():
        guess = scenario.estimates.get(kind)
        if scenario.steps and (count or (guess and guess.high)):
            shown = f"{guess.estimate:>10g} ({guess.low:g} to {guess.high:g})" if guess else ""
            lines.append(f"{kind:<26}{count:>6}{shown}")
    return "\n".join(lines) + "\n"


def format_scenario_tsv(scenario: Scenario, trace: bool = False) -> str:
    header = ["step", "type", "weight", "chromosome", "start", "length", "genes", "description"]
    rows: list[list[object]] = [[*header, *["genome"] * trace]]
    for number, step, before, after in _numbered_steps(scenario):
        genes = step.affected(before)
        place = (step.segment.chromosome + 1, step.segment.start + 1, len(genes))
        rows.append([number, step.type, step.weight, *place, " ".join(genes), _story(step, before)])
        if trace:
            rows[-1].append(format_order(after))
    return format_tsv(rows)
