import random
from itertools import permutations, product

from gensort.measures.matrix import distance_matrix
from gensort.model.genome import Chromosome, Genome, family
from tests.builders import genome
from tests.distance.references import from_source, random_genome


def numbered_copies(original, labels):
    unused = {name: iter(numbers) for name, numbers in labels.items()}
    chromosomes = [
        Chromosome([f"{gene}.{next(unused[family(gene)])}" for gene in c.genes], c.circular)
        for c in original.chromosomes
    ]
    return Genome(original.name, chromosomes)


def over_all_matchings(first, second):
    ours, theirs = first.copies(), second.copies()
    source = numbered_copies(first, {name: range(count) for name, count in ours.items()})
    choices = [permutations(range(max(n, ours[name])), n) for name, n in theirs.items()]
    targets = [
        numbered_copies(second, dict(zip(theirs, c, strict=True))) for c in product(*choices)
    ]
    return min(from_source("dcj-indel", source, targets))


def random_pairs(seed, count):
    rng = random.Random(seed)
    for _ in range(count):
        shapes = rng.choice(["$", "@", "$@"])
        contents = (
            [f for f in "abcd" for _ in range(rng.choice([0, 1, 1, 2, 2, 3]))] for _ in "AB"
        )
        yield [
            random_genome(rng, [*c, "e"], shapes, name=n)
            for c, n in zip(contents, "AB", strict=True)
        ]


def test_the_program_finds_and_proves_the_best_of_all_matchings():
    improved = 0
    for pair in random_pairs(1, 100):
        matrix, best = distance_matrix(pair, "dcj-exact"), over_all_matchings(*pair)
        assert matrix.values[0, 1] == matrix.lower_bounds[0, 1] == best
        assert not any("upper bound" in notice for notice in matrix.notices)
        improved += best < distance_matrix(pair, "dcj-indel").values[0, 1]
    assert improved > 10


def test_with_too_little_effort_both_bounds_hold_and_are_reported():
    unproven = 0
    for pair in random_pairs(2, 100):
        matrix = distance_matrix(pair, "dcj-exact", effort=0.001)
        low, high = matrix.lower_bounds[0, 1], matrix.values[0, 1]
        assert 0 <= low <= over_all_matchings(*pair) <= high
        assert high <= distance_matrix(pair, "dcj-indel").values[0, 1]
        told = any(f"A – B ({low:.0f} to {high:.0f})" in notice for notice in matrix.notices)
        assert told == (low < high)
        unproven += told
    assert unproven > 10


def test_a_circle_is_not_left_unmatched_for_the_sake_of_one_adjacency():
    pair = [genome("1 a a 2 $ a @", "A"), genome("1 a 2 $ a @", "B")]
    assert distance_matrix(pair, "dcj-exact").values[0, 1] == 1
