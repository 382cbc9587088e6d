"""Sorting one genome into another."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from gensort.arrays.numbering import NumberedPair
from gensort.arrays.parallel import Progress, both, no_progress
from gensort.estimates.estimator import estimate_numbered
from gensort.estimates.result import CountEstimates
from gensort.markers.drafts import join_contigs
from gensort.model.errors import InputError
from gensort.model.genome import Genome
from gensort.model.limits import check_copies
from gensort.operations import WEIGHTS, Operation
from gensort.scenario.compound import sort_with_compound_events
from gensort.scenario.pair.bounds import bader_bound, best_bound
from gensort.scenario.pair.kinds import CODES, WEIGHT_OF
from gensort.scenario.pair.log import Log, read_log
from gensort.scenario.pair.problem import Problem, pose
from gensort.scenario.plastomes.sorting import REPEAT_TYPES, sort_plastomes
from gensort.scenario.restrictions import chosen_types, not_found, unexplained
from gensort.scenario.result import Scenario
from gensort.scenario.search.bader import sort_greedily
from gensort.scenario.search.exhaustive import MOST_GENES, MOST_WEIGHT, search_all
from gensort.scenario.search.refined import Effort, Goal, refine
from gensort.scenario.steps.history import trace_back
from gensort.scenario.steps.replay import place_in

METHODS = ("refined", "bader")
# Where Bader's search fails under the user's types, how much weight to try for each token.
_WEIGHT_PER_TOKEN = 8
# Beyond this, each search takes seconds, and the refined one does not wait to hear Bader's weight.
_TOKENS_FOR_BOTH_AT_ONCE = 3000
_NEAR_ENOUGH = 0.5  # operations, between the counts and their estimates


def sort(
    source: Genome,
    target: Genome,
    *,
    method: str = "refined",
    types: Iterable[str] | None = None,
    seed: int = 1,
    effort: float = 1.0,
    threads: int = 1,
    estimates: bool = True,
    progress: Progress = no_progress,
) -> Scenario:
    """A light scenario of operations that turns one gene order into another.

    The weight and the counts do not depend on how the two are named and written.

    Args:
        source: the genome to start from. A draft's contigs are first joined, at no cost.
        target: the genome to reach.
        method: "bader" is the published greedy search. "refined" is never heavier, and of the
            lightest scenarios that it finds gives one whose counts are near the estimates.
        types: the types of operation that may be used; by default, the first 14 of `WEIGHTS`.
            "refined" also looks for "tdrl" and "nested_fusion" if they are named.
        seed: fixes the random choices of the search and the estimates.
        effort: how long to search, as a multiple of the default.
        threads: how many cores to use. The result does not depend on it.
        estimates: whether "refined" estimates how many operations of each type took place.
        progress: called with the work done and its total.
    """
    if method not in METHODS:
        raise InputError(f"{method!r} is not a method", remedy=f"Choose {' or '.join(METHODS)}.")
    for genome in (source, target):
        if not genome.chromosomes:
            raise InputError(f"genome {genome.name} has no genes", remedy="Leave it out.")
        check_copies(genome)
    asked = chosen_types(types)
    if method == "refined" and set(asked) & set(REPEAT_TYPES):
        by_part = partial(sort, seed=seed, effort=effort, threads=threads, estimates=estimates)
        return sort_plastomes(source, target, asked, by_part)
    usual = tuple(kind for kind in asked if kind in CODES)
    source, target, joins, _ = join_contigs(source, target)
    how = Effort(seed, effort, threads, progress)

    def plain(start: Genome, goal: Genome, estimated: bool) -> Scenario:
        return _sort_plainly(start, goal, method, usual, how, estimates and estimated)

    if method == "bader" or usual == asked:
        return replace(plain(source, target, True), contig_joins=joins)
    return replace(sort_with_compound_events(source, target, asked, plain), contig_joins=joins)


def _sort_plainly(
    source: Genome,
    target: Genome,
    method: str,
    chosen: tuple[str, ...],
    how: Effort,
    estimates: bool,
) -> Scenario:
    if error := unexplained(source, target, chosen):
        raise error
    pair = NumberedPair.of(source, target)
    problem, allowed = pose(pair), sum(1 << CODES[name] for name in chosen)
    bound = bader_bound(pair) if method == "bader" else best_bound(pair, chosen)
    greedy = partial(sort_greedily, problem.blocks, problem.genome, allowed)

    def improve(log: Log | None, how: Effort) -> tuple[Log | None, CountEstimates]:
        estimated = CountEstimates({}, False)
        if method == "refined" and estimates:
            numbered = pair.source, pair.target
            estimated = estimate_numbered(
                *numbered, seed=how.seed, types=chosen, threads=how.threads
            )
        # Bader's search counts on all his types. Without some it can get stuck, and needs help.
        if log is not None and (method == "bader" or not log.length):
            return None, estimated
        goal = _goal(problem, log, bound, estimated)
        return refine(problem.blocks, problem.genome, allowed, goal, how), estimated

    if method == "refined" and len(problem.genome.genes) > _TOKENS_FOR_BOTH_AT_ONCE:
        rest = partial(improve, None, how._replace(threads=max(how.threads - 1, 1)))
        published, improved = both(greedy, rest, how.threads)
    else:
        improved = improve(published := greedy(), how)
    refined, estimated = improved
    logs = [log for log in (refined, published) if log is not None]
    steps = _lightest(problem, logs, source, bound)
    is_tiny = max(source.gene_count, target.gene_count) <= MOST_GENES and not problem.gained
    if method == "refined" and is_tiny:
        limit = MOST_WEIGHT if steps is None else min(_weight(steps) - 1, MOST_WEIGHT)
        if limit >= bound:
            steps = search_all(source, pair, allowed, limit, how.scale) or steps
    if steps is None:
        raise not_found(source, target, chosen)
    return Scenario(source, target, steps, bound, method, *estimated)


def _weight(steps: tuple[Operation, ...]) -> int:
    return sum(step.weight for step in steps)


def _goal(problem: Problem, log: Log | None, bound: int, estimated: CountEstimates) -> Goal:
    """The search does not see gained genes, so its goal leaves their insertions out."""
    if log is None:
        limit = _WEIGHT_PER_TOKEN * (len(problem.genome.genes) + len(problem.blocks))
    else:
        limit = int(WEIGHT_OF[log.moves["kind"][: log.length]].sum())
    counts = {k: count for k, count in estimated.by_type.items() if k in CODES and k != "insertion"}
    tolerance = math.inf if estimated.saturated else _NEAR_ENOUGH
    return Goal(bound - bool(problem.gained), limit, counts, tolerance)


def _lightest(
    problem: Problem, logs: list[Log], source: Genome, bound: int
) -> tuple[Operation, ...] | None:
    """The first log is the lightest, unless insertions or like copies change the weights.

    A later one is spelled out only as far as it takes to see that it is no lighter.
    """
    best, best_weight = None, math.inf
    for log in logs:
        moves = read_log(log)
        sure = [move.kind for move in moves if not problem.may_be_idle(move)]
        if WEIGHT_OF[sure].sum() + bool(problem.gained) >= best_weight:
            continue
        history = trace_back(problem, moves)
        if sum(WEIGHTS[e.type] for e in history.events if not e.may_be_idle) >= best_weight:
            continue
        steps = place_in(source, history)
        if _weight(steps) < best_weight:
            best, best_weight = steps, _weight(steps)
        if best_weight == bound:
            break
    return best
