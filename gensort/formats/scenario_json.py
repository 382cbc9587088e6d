"""Scenarios as JSON. docs/scenarios.md describes the fields."""

from collections.abc import Mapping
from functools import lru_cache
from itertools import pairwise
from typing import Any

from gensort.estimates.result import Estimate
from gensort.formats.grimm import format_order, parse_order
from gensort.formats.stored import FORMAT_VERSIONS, readable
from gensort.model.errors import InputError
from gensort.model.genome import Genome
from gensort.operations import TYPES, UNASKED, Effect, Operation, Segment
from gensort.scenario.result import Scenario

# In characters: a plastome is small, and a bacterium medium.
_SMALL_GENOME, _MEDIUM_GENOME = 2000, 60_000


def _step(step: Operation, before: Genome, all_genes: bool) -> dict[str, Any]:
    genes = step.affected(before)
    fields: dict[str, Any] = {"type": step.type, "weight": step.weight}
    fields["segment"] = step.segment._asdict()
    if step.site is not None:
        fields["site"] = step.site._asdict()
    if step.parts:
        fields["parts"] = [part._asdict() for part in step.parts]
    fields |= {flag: True for flag in ("flipped", "circular", "free") if getattr(step, flag)}
    if step.multiplicity > 1:
        fields |= {"multiplicity": step.multiplicity, "lost": list(step.lost)}
    if genes:
        fields |= {"first_gene": genes[0], "last_gene": genes[-1]}
    if step.genes or all_genes:
        fields["genes"] = list(genes)
    return fields


def scenario_to_json(
    scenario: Scenario, trace: bool = False, all_genes: bool = False
) -> dict[str, Any]:
    """`trace` adds the genome after each step, and `all_genes` every gene of each segment."""
    steps = []
    for step, (before, after) in zip(scenario.steps, pairwise(scenario.genomes()), strict=True):
        steps.append(_step(step, before, all_genes))
        if trace:
            steps[-1]["genome"] = format_order(after)
    # What the first version can hold stays readable by every gensort.
    is_plain = all(step.type in UNASKED and not step.free for step in scenario.steps)
    fields: dict[str, Any] = {
        "format_version": 1 if is_plain else FORMAT_VERSIONS["scenario"],
        "source": scenario.source.name,
        "target": scenario.target.name,
        "method": scenario.method,
        "weight": scenario.weight,
        "lower_bound": scenario.lower_bound,
        "optimal": scenario.optimal,
        "contig_joins": scenario.contig_joins,
        "counts": scenario.counts,
    }
    if scenario.estimates:
        fields["estimates"] = {kind: e._asdict() for kind, e in scenario.estimates.items()}
        fields["saturated"] = scenario.saturated
    fields["source_genome"] = format_order(scenario.source)
    fields["target_genome"] = format_order(scenario.target)
    return fields | {"steps": steps}


def _operation(fields: Mapping[str, Any]) -> Operation:
    return Operation(
        fields["type"],
        Segment(**fields["segment"]),
        Segment(**fields["site"]) if "site" in fields else None,
        fields.get("flipped", False),
        fields.get("circular", False),
        tuple(fields["genes"]) if Effect.GAINS in TYPES[fields["type"]].effects else (),
        tuple(Segment(**part) for part in fields.get("parts", ())),
        fields.get("multiplicity", 1),
        tuple(fields.get("lost", ())),
        fields.get("free", False),
    )


# A study's pairs repeat its genomes. They take longer to parse than the steps do.
_parse_small, _parse_medium = (lru_cache(maxsize=size)(parse_order) for size in (2048, 32))


def _genome(text: str, name: str) -> Genome:
    if len(text) > _MEDIUM_GENOME:
        return parse_order(text, name)
    return (_parse_small if len(text) <= _SMALL_GENOME else _parse_medium)(text, name)


def scenario_from_json(fields: Mapping[str, Any]) -> Scenario:
    """The scenario that `scenario_to_json` wrote."""
    readable("scenario", fields)
    try:
        return Scenario(
            _genome(fields["source_genome"], fields["source"]),
            _genome(fields["target_genome"], fields["target"]),
            tuple(map(_operation, fields["steps"])),
            fields["lower_bound"],
            fields["method"],
            {kind: Estimate(**e) for kind, e in fields.get("estimates", {}).items()},
            fields.get("saturated", False),
            fields["contig_joins"],
        )
    except (KeyError, TypeError) as error:
        problem = f"this scenario lacks a field or has a wrong one: {error}"
        raise InputError(problem, remedy="Sort the pair again.") from error
