import random
from itertools import pairwise

import pytest

from gensort.markers.drafts import join_contigs
from gensort.model.genome import Chromosome, Genome, reflect
from gensort.scenario.sorting import sort
from gensort.simulate.contigs import cut_into_contigs
from gensort.simulate.histories import evolve
from gensort.simulate.model import root_genome
from tests.builders import genome, rewritten
from tests.distance.references import as_genome, as_mates, plain_dcj, random_genome, value


def cut(finished, cuts, rng):
    lines = [c.genes for c in rewritten(finished, rng).chromosomes]
    gaps = [(c, k) for c, line in enumerate(lines) for k in range(1, len(line))]
    chosen = rng.sample(gaps, min(cuts, len(gaps)))
    contigs = [
        Chromosome(line[start:stop], contig=True)
        for c, line in enumerate(lines)
        for start, stop in pairwise([0, *sorted(k for on, k in chosen if on == c), len(line)])
    ]
    return rewritten(Genome(finished.name, contigs), rng)


def all_joins(draft):
    """Every genome that joining some of the contig ends gives."""
    contigs = Genome("", [c for c in draft.chromosomes if c.contig])

    def extend(gaps, loose):
        if not loose:
            yield as_genome(gaps)
            return
        end, *rest = loose
        yield from extend(gaps, rest)
        for other in rest:
            yield from extend(gaps - {end, other} | {end | other}, [x for x in rest if x != other])

    return extend(as_mates(draft), [gap for gap in as_mates(contigs) if len(gap) == 1])


def circles(found):
    return sum(chromosome.circular for chromosome in found.chromosomes)


def test_the_distance_is_the_least_of_all_joins_into_lines():
    rng = random.Random(1)
    for _ in range(150):
        first = random_genome(rng, range(7), "$$?", 0.2)
        second = random_genome(rng, range(7), "??$", 0.35)
        if sum(c.contig for g in (first, second) for c in g.chromosomes) > 4:
            continue
        if all(c.contig for g in (first, second) for c in g.chromosomes):
            continue
        ours, theirs = (
            [g for g in all_joins(draft) if not circles(g)] for draft in (first, second)
        )
        joined = join_contigs(first, second)
        assert not circles(joined.first) and not circles(joined.second)
        assert plain_dcj(*joined[:2]) == min(plain_dcj(a, b) for a in ours for b in theirs)


def test_a_draft_closes_into_the_nearest_single_circle():
    rng = random.Random(2)
    for _ in range(60):
        circle = random_genome(rng, range(7), "@", 0)
        draft = cut(random_genome(rng, range(7), "@", 0), 3, rng)
        closed = [g for g in all_joins(draft) if len(g.chromosomes) == circles(g) == 1]
        joined = join_contigs(circle, draft).second
        assert len(joined.chromosomes) == circles(joined) == 1
        assert plain_dcj(circle, joined) == min(plain_dcj(circle, g) for g in closed)


@pytest.mark.parametrize(("shapes", "cuts"), [("$", 0.1), ("@", 0)])
def test_cutting_either_genome_or_both_never_adds_to_the_distance(shapes, cuts):
    rng = random.Random(3)
    for _ in range(100):
        first, second = (random_genome(rng, rng.sample(range(24), 20), shapes, cuts) for _ in "AB")
        drafts = cut(first, rng.randrange(12), rng), cut(second, rng.randrange(12), rng)
        whole = value("dcj", first, second)
        assert all(value("dcj", *pair) <= whole for pair in (drafts, (first, drafts[1])))


def test_two_drafts_always_have_a_reversal_distance():
    rng = random.Random(7)
    for _ in range(200):
        drafts = [random_genome(rng, range(8), "?", 0.3) for _ in "AB"]
        assert value("reversal", *drafts) >= value("dcj", *drafts)


def test_a_genome_full_of_repeats_is_put_together_again():
    rng = random.Random(4)
    for _ in range(60):
        whole = random_genome(rng, rng.choices("abcdef", k=25), "$$@", 0.1)
        draft = cut(whole, rng.randrange(15), rng)
        assert join_contigs(draft, whole).first.same_order(whole)
        assert join_contigs(whole, draft).second.same_order(whole)


def test_plans_spell_the_result_which_ignores_how_the_input_is_written():
    rng = random.Random(5)
    for _ in range(200):
        pair = [random_genome(rng, rng.choices(range(14), k=12), "???$@", 0.4) for _ in "AB"]
        joined = join_contigs(*pair)
        again = join_contigs(*(rewritten(given, rng) for given in pair))
        joins = 0
        for given, new, same, plan in zip(pair, joined[:2], again[:2], joined.plans, strict=True):
            layout = [chromosome.pieces for chromosome in plan]
            old = given.chromosomes
            assert not new.is_draft and new.same_order(same)
            assert sorted(k for pieces in layout for k, _ in pieces) == list(range(len(old)))
            for chromosome, pieces in zip(new.chromosomes, layout, strict=True):
                rows = [reflect(old[k].genes) if flipped else old[k].genes for k, flipped in pieces]
                assert chromosome.genes == sum(rows, ())
                if all(old[k].contig for k, _ in pieces):
                    joins += len(pieces) - 1 + chromosome.circular
                else:
                    assert chromosome == old[pieces[0][0]]
        assert joined.joins == joins


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("1 2 3 4 @ 5 6 @", "2 3 ? 4 1 ? 6 ? 5 ?", "1 2 3 4 @ 5 6 @"),
        ("1 2 3 4 $ 5 6", "2 ? 6 $ 1 ? 5 ? -4 -3 ?", "1 2 3 4 $ 5 $ 6"),
        ("1 2 3 4", "1 ? -3 -2 ? 4 ?", "1 2 3 4"),
        ("1 2 3 4 5", "1 2 ? 3 ? 4 2 ? 3 4 ? 5 ?", "1 2 3 4 2 3 4 5"),
        ("1 2 3", "1 2 ? 3 ? 1 ? 2 3 ?", "1 2 3 $ 1 2 3"),
        ("1 2 3 4 5 6", "1 2 3 ? 4 ? 5 2 3 ? 4 5 6 ?", "1 2 3 4 5 2 3 4 5 6"),
        ("1 2 3 4 ?", "3 4 1 2 ?", "1 2 3 4 @"),
    ],
)
def test_joins_worked_by_hand(first, second, expected):
    assert join_contigs(genome(first), genome(second)).second.same_order(genome(expected))


def test_contigs_with_no_shared_gene_join_a_run_that_goes_anyway():
    draft, other = genome("1 ? 2 a ? b ? c d ? 3 4 ?"), genome("1 2 3 4")
    assert value("dcj-indel", draft, other) == 1
    assert [step.type for step in sort(draft, other, estimates=False).steps] == ["deletion"]
    assert [step.type for step in sort(other, draft, estimates=False).steps] == ["insertion"]


@pytest.mark.parametrize("mix", ["balanced", "segmental"])
def test_fifty_contigs_add_no_operation_to_a_scenario(mix):
    rng = random.Random(6)
    for seed in range(3):
        history = evolve(root_genome(500, 4), 12, mix, seed=seed)
        draft = cut(history.target, 46, rng)
        whole = sort(history.source, history.target, estimates=False)
        assert sort(history.target, draft, estimates=False).weight == 0
        assert sort(history.source, draft, estimates=False).weight <= whole.weight


@pytest.mark.parametrize("history", [0, 23, 24, 34, 48])
def test_two_cuts_of_a_genome_with_duplications_join_alike(history):
    """In these histories, chaining by context alone crosses between the copies of a repeat."""
    whole = evolve(root_genome(200, 4), 20, "segmental", seed=300 + history).target
    joined = join_contigs(*(cut_into_contigs(whole, 50, seed=history + k) for k in (0, 999)))
    assert joined.first.same_order(joined.second)
    assert joined.first.copies() == whole.copies()
