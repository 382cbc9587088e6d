import random
from functools import cache

import pytest

from gensort.model.genome import Chromosome, Genome, family
from tests.builders import genome
from tests.distance.references import as_genome, as_mates, dcj_steps, random_genome, value


def deletions(mates, doomed):
    chromosomes = as_genome(mates).chromosomes
    for k, chromosome in enumerate(chromosomes):
        genes = chromosome.genes
        for start in range(len(genes)):
            head, tail = genes[:start], genes[start:]
            if chromosome.circular:
                head, tail = (), tail + head
            while tail and family(tail[0]) in doomed:
                tail = tail[1:]
                left = [Chromosome(head + tail, chromosome.circular)] if head + tail else []
                yield as_mates(Genome("G", [*chromosomes[:k], *left, *chromosomes[k + 1 :]]))


def by_search(first, second):
    """Deletions can all come before insertions, so search from both ends until the two meet."""

    def reachable(start, doomed):
        distances, queue = {as_mates(start): 0}, [as_mates(start)]
        for state in queue:
            for found in steps(state, frozenset(doomed)):
                if found not in distances:
                    distances[found] = distances[state] + 1
                    queue.append(found)
        return distances

    ours = reachable(first, first.copies() - second.copies())
    theirs = reachable(second, second.copies() - first.copies())
    return min(ours[state] + theirs[state] for state in ours.keys() & theirs.keys())


@cache
def steps(state, doomed):
    return {*dcj_steps(state), *deletions(state, doomed)}


@pytest.mark.parametrize(("ours", "theirs"), [("12ab", "12xy"), ("123a", "123x"), ("1abc", "1x")])
def test_the_formula_equals_a_search(ours, theirs):
    rng = random.Random(1)
    for _ in range(80):
        first, second = (random_genome(rng, genes, "$$@", 0.3) for genes in (ours, theirs))
        assert value("dcj-indel", first, second) == by_search(first, second)


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("1 a b 2", "1 2", 1),
        ("1 a 2 b 3", "1 2 3", 2),
        ("1 a 2 b 3", "1 -2 3", 2),
        ("1 a 2", "1 x 2", 2),
        ("1 2 3", "1 2 3 2 3", 1),
        ("a @ b", "x @", 3),
    ],
)
def test_cases_worked_by_hand(first, second, expected):
    assert value("dcj-indel", genome(first), genome(second)) == expected
