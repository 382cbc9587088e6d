"""Events that stand for several of Bader's steps. Each is found by the trace that it leaves."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from gensort.arrays.numbering import NumberedPair
from gensort.estimates.result import Estimate
from gensort.markers.plastome import have_a_repeat
from gensort.model.errors import InputError
from gensort.model.genome import Genome
from gensort.operations import UNASKED, WEIGHTS, Operation
from gensort.scenario.compound import nested_fusions, tdrls
from gensort.scenario.compound.tdrls import Route
from gensort.scenario.pair.bounds import bader_bound, best_bound
from gensort.scenario.plastomes.sorting import REPEAT_TYPES
from gensort.scenario.result import Scenario

# An animal mitogenome has 37 genes and a plant's about 60. A plastome, with over 100, has no TDRLs.
MOST_GENES_FOR_TDRLS = 80

# What sorts a pair by the usual types; the flag asks for estimates.
PlainSort = Callable[[Genome, Genome, bool], Scenario]


class Search(NamedTuple):
    """`suits` says in which genomes a study looks for the type unasked."""

    routes: Callable[[Genome, Genome, Collection[str]], Iterator[Route]]
    step_between: Callable[[Genome, Genome], Operation | None]
    suits: Callable[[Genome], bool]


def _lines(genome: Genome) -> int:
    return sum(not one.circular for one in genome.chromosomes)


SEARCHES = {
    "nested_fusion": Search(
        nested_fusions.routes,
        nested_fusions.step_between,
        lambda genome: _lines(genome) > 0 and not genome.is_draft,
    ),
    "tdrl": Search(
        tdrls.routes,
        tdrls.step_between,
        lambda genome: len(genome.chromosomes) == 1 and genome.gene_count <= MOST_GENES_FOR_TDRLS,
    ),
}


def suited(types: Collection[str], source: Genome, target: Genome) -> tuple[str, ...]:
    """A study's types for one pair. A list that leaves any type out is taken as it is."""
    if set(types) != set(WEIGHTS):
        return tuple(types)
    if have_a_repeat((source, target)):
        return (*UNASKED, *REPEAT_TYPES)
    found = [kind for kind, one in SEARCHES.items() if one.suits(source) and one.suits(target)]
    if "nested_fusion" in found and _lines(source) < 2:
        found.remove("nested_fusion")
    return (*UNASKED, *found)


def sort_with_compound_events(
    source: Genome, target: Genome, types: Collection[str], plain: PlainSort
) -> Scenario:
    """The lightest of the plain scenario and those along each route; at a tie, the shortest."""
    found = []
    for route in _routes(source.canonical(), target.canonical(), types):
        with suppress(InputError):
            found.append((_along(route, source, target, plain, False), route))
    if not found:
        scenario = plain(source, target, True)
        return replace(
            scenario, lower_bound=bound_with(source, target, types, scenario.lower_bound)
        )
    best, route = min(found, key=lambda one: _size(one[0]))
    bound = best_bound(NumberedPair.of(source, target), UNASKED)
    with suppress(InputError):
        if best.weight >= bound and _size(plain(source, target, False)) <= _size(best):
            route = []
    scenario = _along(route, source, target, plain, True)
    return replace(scenario, lower_bound=bound_with(source, target, types, bound))


def _size(scenario: Scenario) -> tuple[int, int]:
    return scenario.weight, len(scenario.steps)


def _routes(
    source: Genome, target: Genome, types: Collection[str]
) -> Iterable[list[tuple[str, Genome, Genome]]]:
    """Each search goes on from where the routes of those before it end."""
    routes: list[list[tuple[str, Genome, Genome]]] = [[]]
    for kind in (kind for kind in SEARCHES if kind in types):
        for opening in list(routes):
            for route in SEARCHES[kind].routes(
                opening[-1][2] if opening else source, target, types
            ):
                routes.append(opening + [(kind, *event) for event in route])
    return routes[1:]


def _along(
    route: list[tuple[str, Genome, Genome]],
    source: Genome,
    target: Genome,
    plain: PlainSort,
    estimates: bool,
) -> Scenario:
    """The route's events are counted as found; the others are estimated leg by leg, and summed."""
    genome, steps, legs = source, list[Operation](), []
    for kind, before, after in route:
        if not genome.same_order(before):
            legs.append(plain(genome, before, estimates))
            steps += legs[-1].steps
            *_, genome = legs[-1].genomes()
        if (step := SEARCHES[kind].step_between(genome, after)) is None:
            raise InputError(f"no {kind} can be placed among so many like copies")
        steps.append(step)
        genome = step.apply(genome)
    legs.append(plain(genome, target, estimates))
    totals = {}
    for kind in legs[-1].estimates:
        counted = float(sum(event[0] == kind for event in route))
        columns = zip(*(leg.estimates[kind] for leg in legs), strict=True)
        totals[kind] = Estimate(*(sum(column, counted) for column in columns))
    saturated = any(leg.saturated for leg in legs)
    return Scenario(source, target, (*steps, *legs[-1].steps), 0, "refined", totals, saturated)


def _is_permutation(source: Genome, target: Genome) -> bool:
    had = source.copies()
    return max(had.values()) == 1 and had.items() == target.copies().items()


def _bound_with_nesting(source: Genome, target: Genome) -> int:
    """The DCJ distance is no bound here. Bader's is, and other pairs have only his.

    Each of the two cuts that undo a nested fusion either mends a telomere, for half a step, or
    takes one edge from his graph, for one step, and adds a wrong telomere, for half a step back.
    """
    pair = NumberedPair.of(source, target)
    # Two plain steps do the work of one nested fusion. There can be as many of those as lines are
    # lost, and one more for each other step that makes a line.
    plain, lost = best_bound(pair, UNASKED), _lines(source) - _lines(target)
    by_lines = max(-(-plain // 2), -((lost - 2 * plain) // 3))
    return max(by_lines, plain - nested_fusions.most_saved(source, target), bader_bound(pair))


def bound_with(source: Genome, target: Genome, types: Collection[str], plain_bound: int) -> int:
    """A scenario has none of the further types, and meets the plain bound, or it has one."""
    bounds = [plain_bound]
    if "nested_fusion" in types and plain_bound and _is_permutation(source, target):
        bounds.append(_bound_with_nesting(source, target))
    if "tdrl" in types and plain_bound > WEIGHTS["tdrl"]:
        is_sure = max(source.copies().values()) == 1 and not tdrls.step_between(source, target)
        bounds.append(WEIGHTS["tdrl"] + is_sure)
    # The types without a search are never used, but a scenario with one would still be allowed.
    return min(bounds + [WEIGHTS[kind] for kind in types if kind not in (*UNASKED, *SEARCHES)])
