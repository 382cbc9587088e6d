import random
from itertools import combinations

import pytest

from gensort.arrays.adjacency_graph import distance as dcj_indel
from gensort.arrays.numbering import Numbering, mates
from gensort.markers.copies import UNMATCHED, as_markers, match_copies
from gensort.measures.matrix import distance_matrix
from gensort.model.genome import Chromosome, Genome, family, flip, reflect
from tests.builders import genome, rewritten
from tests.distance.references import random_genome


def partners(first, second):
    numbering = Numbering.of([first, second])
    return match_copies(numbering.encode(first), numbering.encode(second)).tolist()


def relabelled(original, labels):
    labels = iter(labels)
    chromosomes = [
        Chromosome([f"{gene}.{next(labels)}" for gene in c.genes], c.circular)
        for c in original.chromosomes
    ]
    return Genome(original.name, chromosomes)


def is_isomorphism(first, second):
    ours = relabelled(first, partners(first, second))
    return ours.same_order(relabelled(second, range(second.gene_count)))


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("a x b c x d", "c x d a x b", [3, 4, 5, 0, 1, 2]),
        ("a x b", "x c a g x h b", [2, 4, 6]),
        ("a x b $ c x d", "c -x d $ a -x b", [3, 4, 5, 0, 1, 2]),
        ("x y z", "x y $ y z $ -z -y -x", [6, 5, 4]),
        ("x y z @", "y z $ x y $ z x y @", [5, 6, 4]),
        ("x b c a @", "x c b a x @", [4, 2, 1, 3]),
        ("a b", "c", [UNMATCHED, UNMATCHED]),
    ],
)
def test_copies_are_told_apart_by_context(first, second, expected):
    assert partners(genome(first), genome(second)) == expected


def test_a_broken_original_is_preferred_to_an_intact_copy():
    second = genome("1 2 3 -4 5 6 7 8 2 3 4 5 6 9")
    assert partners(genome("1 2 3 4 5 6 7 8 9"), second) == [0, 1, 2, 3, 4, 5, 6, 7, 13]


def test_the_pieces_of_a_chromosome_stay_on_one_of_its_copies():
    first = genome("1 2 3 4 -7 -6 -5 8 9")
    second = genome("1 2 0 3 4 5 6 7 8 9 $ 1 2 3 4 5 6 7 8 9")
    assert partners(first, second) == [10, 11, 12, 13, 16, 15, 14, 17, 18]


def test_the_matching_is_maximum_and_keeps_families():
    rng = random.Random(1)
    for _ in range(1000):
        first, second = (
            random_genome(rng, rng.choices("abcde", k=rng.randint(0, 14)), "$@?") for _ in "12"
        )
        pairs = [(i, j) for i, j in enumerate(partners(first, second)) if j != UNMATCHED]
        ours, theirs = list(first.genes()), list(second.genes())
        assert (
            len({j for _, j in pairs}) == (first.copies() & second.copies()).total() == len(pairs)
        )
        assert all(family(ours[i]) == family(theirs[j]) for i, j in pairs)


def test_a_genome_is_matched_onto_itself_however_it_is_written():
    rng = random.Random(2)
    for _ in range(1000):
        first = random_genome(rng, rng.choices("abc", k=rng.randint(1, 25)), "$@")
        assert is_isomorphism(first, rewritten(first, rng))


@pytest.mark.parametrize("families", [2, 50])
def test_long_segments_are_found_with_no_single_copy_gene(families):
    rng = random.Random(3)
    genes = [
        rng.choice([name, flip(name)]) for name in map(str, rng.choices(range(families), k=6000))
    ]
    moved = [*genes[4000:], *reflect(genes[1500:4000]), *genes[:1500]]
    found = partners(Genome("A", [Chromosome(genes)]), Genome("B", [Chromosome(moved)]))
    true = [*range(4500, 6000), *range(4499, 1999, -1), *range(2000)]
    assert sum(a != b for a, b in zip(found, true, strict=True)) < 20


WITH_INVERTED_REPEAT = "a b 1 2 3 4 c d e -4 -3 -2 -1 f g @"


@pytest.mark.parametrize(
    "after_two_reversals",
    ["a b 1 -2 -2 3 4 -e -d -c -4 -3 -1 f g @", "a b -4 -3 -2 -1 -4 -3 -2 -1 -e -d -c f g @"],
)
def test_the_pieces_of_an_inverted_repeat_are_not_matched_crosswise(after_two_reversals):
    pair = [genome(WITH_INVERTED_REPEAT, "A"), genome(after_two_reversals, "B")]
    assert distance_matrix(pair, "dcj").between("A", "B") == 2


def test_no_exchange_of_two_partners_lowers_the_distance():
    def distance(first, second, partner):
        ours, theirs, markers = as_markers(first, second, partner, True)
        return dcj_indel(mates(ours, markers), mates(theirs, markers))

    rng = random.Random(4)
    for _ in range(300):
        pair = [random_genome(rng, rng.choices("abcdefg", k=12), "$") for _ in "12"]
        first, second = map(Numbering.of(pair).encode, pair)
        partner = match_copies(first, second)
        found = distance(first, second, partner)
        for i, j in combinations(range(len(partner)), 2):
            if first.genes[i] >> 1 == first.genes[j] >> 1:
                other = partner.copy()
                other[[i, j]] = partner[[j, i]]
                assert distance(first, second, other) >= found
