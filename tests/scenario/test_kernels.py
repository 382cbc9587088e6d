"""The compiled search against the plain reference."""

import pytest

from gensort.arrays.numbering import NumberedPair
from gensort.arrays.randomness import new_stream
from gensort.model.genome import Chromosome, Genome
from gensort.operations import WEIGHTS
from gensort.scenario.moves import candidates
from gensort.scenario.pair.log import read_log
from gensort.scenario.pair.problem import pose
from gensort.scenario.pair.state import new_state
from gensort.scenario.search.bader import sort_greedily
from gensort.scenario.search.coefficients import Coefficients
from gensort.scenario.search.refined import Goal, first_policy
from gensort.scenario.search.rollout import roll_out
from gensort.scenario.steps.history import undoing
from gensort.simulate.histories import evolve
from gensort.simulate.model import Model
from tests.builders import genome
from tests.scenario import reference

ALL_TYPES = (1 << len(WEIGHTS)) - 1
SOURCES = ["1 2 3 4 5 6", "1 2 3 $ 4 5 6", "1 2 3 4 $ 1 2 3 4", "1 2 $ 3 4 5 $ 3 4 5"]


def evolved(seed, operations=4):
    source = genome(SOURCES[seed % len(SOURCES)])
    return source, evolve(source, operations, Model("all", span=3), seed=seed).target


def walk(source, target, log_of=lambda p: sort_greedily(p.blocks, p.genome, ALL_TYPES)):
    """Each move of a log, with the gene orders before and after it, by `Operation.apply`."""
    problem = pose(NumberedPair.of(source, target))
    tokens, starts = problem.genome.genes.tolist(), problem.genome.starts.tolist()

    def name(token):
        return "-" * (token & 1) + str(token >> 1)

    def spelled(layout):
        def genes(block):
            return problem.genes_of(2 * abs(int(block)) + block.startswith("-"))

        rows = [
            ([g for block in c.genes for g in genes(block)], c.circular) for c in layout.chromosomes
        ]
        return reference.plain(Genome("", [Chromosome(*row) for row in rows]))

    shapes = enumerate(problem.genome.circular.tolist())
    layout = Genome(
        "", [Chromosome(map(name, tokens[starts[k] : starts[k + 1]]), c) for k, c in shapes]
    )
    for move in read_log(log_of(problem)):
        before = layout
        layout = undoing(move, tuple(map(name, move.restored))).apply(before)
        yield move, spelled(before), spelled(layout)


def score(source, before, after):
    return (
        reference.bader_bound(source, before) - reference.bader_bound(source, after),
        reference.tau(source, before) - reference.tau(source, after),
    )


@pytest.mark.parametrize("seed", range(60))
def test_each_move_undoes_one_operation_of_its_type(seed):
    source, target = evolved(seed, 3)
    for move, before, after in walk(source, target):
        if sum(len(genes) for genes, _ in after) <= 10:
            assert (list(WEIGHTS)[move.kind], before) in reference.neighbours(after)


@pytest.mark.parametrize("seed", range(120))
def test_no_cut_and_join_scores_better_than_the_move_chosen(seed):
    """All reversals, translocations, fusions and fissions are tried, and scored from scratch."""
    source, target = evolved(seed)
    plain = reference.plain(source)
    for move, before, after in walk(source, target):
        if move.found_by == candidates.FALLBACK or sum(len(genes) for genes, _ in before) > 10:
            break
        chosen = score(plain, before, after)
        assert chosen > (0, 0)
        rivals = [
            score(plain, before, made)
            for kind, made in reference.neighbours(before, circles=False)
            if kind in ("reversal", "translocation", "fusion", "fission")
        ]
        assert chosen >= max(rivals, default=(0, 0))


@pytest.mark.parametrize(
    ("source", "target", "reason", "undone", "lowers_bound"),
    [
        ("1 2 3 4 5", "1 2 3 2 3 4 5", candidates.REPEAT, "tandem_duplication", True),
        ("1 2 3 4 5", "1 2 4 5", candidates.MISSING, "deletion", True),
        ("1 2 $ 3 4", "1 2 3 4", candidates.TELOMERES, "fusion", True),
        # The four kinds of further operation, which lower τ alone.
        ("1 2 3", "1 2 2 2 3", candidates.REPEAT, "tandem_duplication", False),
        ("1 2", "1 2 $ 1 2", candidates.TWIN_CHROMOSOME, "chromosome_duplication", False),
        ("1 2 3 $ 1 2 3", "1 3 $ 1 3", candidates.MISSING, "deletion", False),
        ("1 2 3 4 $ 1 2 3 4", "1 -3 -2 4 $ 1 -3 -2 4", candidates.ADJACENCY, "reversal", False),
    ],
)
def test_each_search_finds_its_kind_of_move(source, target, reason, undone, lowers_bound):
    move, before, after = next(walk(genome(source), genome(target)))
    assert (move.found_by, list(WEIGHTS)[move.kind]) == (reason, undone)
    bound_gain, tau_gain = score(reference.plain(genome(source)), before, after)
    assert (bound_gain > 0, tau_gain > 0) == (lowers_bound, True)


def test_two_loops_go_by_one_reversal():
    source, target = genome("1 2 3 4 5"), genome("1 2 3 4 -4 -3 -2 2 3 4 5")
    allowed = ALL_TYPES & ~(1 << list(WEIGHTS).index("transposition_duplication"))
    move, before, after = next(
        walk(source, target, lambda p: sort_greedily(p.blocks, p.genome, allowed))
    )
    assert move.found_by == candidates.LOOPS
    assert score(reference.plain(source), before, after)[0] == 1


def test_bridges_and_the_fallback_are_reached_and_each_does_its_job():
    reached = set()
    for seed in range(400):
        source, target = evolved(seed, 7)
        steps = list(walk(source, target))
        for move, before, after in steps:
            if move.found_by == candidates.BRIDGES and move.found_by not in reached:
                assert score(reference.plain(source), before, after) > (0, 0)
            reached.add(move.found_by)
        assert not steps or steps[-1][2] == reference.plain(source)
    assert {candidates.BRIDGES, candidates.FALLBACK} <= reached


@pytest.mark.parametrize("seed", range(40))
def test_a_refined_pass_ends_at_the_source_and_repeats_its_opening(seed):
    source, target = evolved(seed, 5)

    def log_of(problem):
        state = new_state(problem.blocks, problem.genome, False, ALL_TYPES)
        policy = first_policy(Goal(0, 60, {}, 0), 1, Coefficients())
        first = roll_out(state, policy, 60, new_stream(seed))[0]
        opening = first._replace(length=first.length // 2)
        second, arrived, _ = roll_out(state, policy._replace(opening=opening), 60, new_stream(0))
        assert arrived
        assert (
            second.moves["code"][: opening.length].tolist()
            == first.moves["code"][: opening.length].tolist()
        )
        return second

    ends = [reference.plain(target)] + [after for _, _, after in walk(source, target, log_of)]
    assert ends[-1] == reference.plain(source)


def pass_by(coefficients):
    def log_of(problem):
        state = new_state(problem.blocks, problem.genome, False, ALL_TYPES)
        policy = first_policy(Goal(0, 60, {}, 0), 1, coefficients)._replace(noise=0.0)
        log_of.log = roll_out(state, policy, 60, new_stream(1))[0]
        return log_of.log

    return log_of


def test_a_pass_scores_its_moves_as_the_plain_estimate_does():
    for seed in range(60):
        (source, target), log_of = evolved(seed, 5), pass_by(Coefficients())
        plain = reference.plain(source)
        for number, (_, before, after) in enumerate(walk(source, target, log_of)):
            measures = reference.half_steps_left, reference.tau
            expected = tuple(measure(plain, before) - measure(plain, after) for measure in measures)
            assert log_of.log.moves[["gain", "tau_gain"]][number].tolist() == expected


def test_a_pass_takes_the_steps_of_the_plain_roll_out():
    by_tau = Coefficients(*[0.0] * len(Coefficients._fields))._replace(mended=0.1)
    compared = 0
    for seed in range(30):
        source = genome(SOURCES[seed % 2])
        mix = Model({"reversal": 3, "transposition": 1, "translocation": 2, "fission": 1})
        target = evolve(source, 3, mix, seed=seed).target
        for _, before, after in walk(source, target, pass_by(by_tau)):
            best = reference.best_next(reference.plain(source), before)
            # Where every move wastes something, the pass turns to escapes, which are random.
            assert after in best or not best
            compared += bool(best)
    assert compared >= 60
