import random
from collections import Counter
from functools import partial

import pytest

from benchmarks import plastomes as simulated
from gensort.ancestors.plastomes import reconstruct_plastomes
from gensort.ancestors.reconstruction import reconstruct
from gensort.formats.annotation_files import stem_of
from gensort.formats.newick import parse_newick
from gensort.formats.trees import read_tree
from gensort.genes.build import build_gene_orders
from gensort.markers.plastome import have_a_repeat, read_plastome
from gensort.model.genome import reflect
from gensort.scenario.sorting import sort
from gensort.scenario.steps.details import details
from tests.builders import genome


def plastome(text):
    """From `large | repeat | small`, or `large | repeat | small | second copy`."""
    large, repeat, small, *second = (part.split() for part in text.split("|"))
    return genome(" ".join([*large, *repeat, *small, *(second or [reflect(repeat)])[0], "@"]))


def events(source, target):
    scenario = sort(source, target, types=simulated.TYPES, estimates=False)
    *_, last = scenario.genomes()
    assert scenario.source == source and last.same_order(target)
    assert len(list(details(scenario, source, target))) == len(scenario.steps)
    assert scenario.lower_bound <= scenario.weight
    return +Counter(scenario.counts)


SOURCE = "a b c d e f g | p q r s t u | w x y z"
GROWS, SHRINKS = "repeat_expansion", "repeat_contraction"


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        ("a b c d e f g | p q r s t u | -z -y -x -w", {}),
        ("a b c d e | f g p q r s t u | w x y z", {GROWS: 1}),
        ("b c d e f g | -a p q r s t u | w x y z", {GROWS: 1}),
        ("b c d e f | -a g p q r s t u | w x y z", {GROWS: 2}),
        ("a b c d e f g | p q r s t u -z | w x y", {GROWS: 1}),
        ("-q -p a b c d e f g | r s t u | w x y z", {SHRINKS: 1}),
        ("a b c d e f g p | q r s t u w | x y z", {SHRINKS: 1, GROWS: 1}),
        ("a b c d e f g | p q s t u | w x y z", {"deletion": 1}),
        ("a b c d e f g | p -r -q s t u | w x y z", {"reversal": 1}),
        ("a b c d e f g | -u -t -s -r -q -p | w x y z", {"reversal": 1}),
        ("a b c d e f g | p q n r s t u | w x y z", {"insertion": 1}),
        ("a b c d e f g | p q -c r s t u | w x y z", {"transposition_duplication": 1}),
        ("a b d e f g | p q c r s t u | w x y z", {"transposition": 1}),
        ("a b -r c d e f g | p q s t u | w x y z", {"transposition": 1}),
        ("a b d e f g | p q r s t u | w x c y z", {"transposition": 1}),
        ("a b c d e f | -q -p -g r s t u | w x y z", {GROWS: 1, "reversal": 1}),
        ("a b c d e f g | p q r s t u | w x y z | -u -t -s -q -p", {}),
        ("a b c d e f g | p q r s t u | -z -y -x -w |", {SHRINKS: 1}),
        ("a -c -b d e f g | | w x y z | -u -t -s -r -q -p", {SHRINKS: 1, "reversal": 1}),
    ],
)
def test_each_change_is_one_event_and_is_undone_by_one(target, expected):
    source, target = plastome(SOURCE), plastome(target)
    assert events(source, target) == expected
    assert events(target, source).total() == sum(expected.values())


def test_the_repeat_is_two_copies_unless_its_types_are_asked_for():
    target = plastome("a b c d e f g | p q s t u | w x y z")
    assert sort(plastome(SOURCE), target).counts["deletion"] == 2


@pytest.mark.parametrize("seed", range(25))
def test_simulated_pairs_replay_and_the_bound_is_never_above_the_truth(seed):
    rng = random.Random(seed)
    after, truth = simulated.evolved(simulated.root(), 1 + seed % 8, rng)
    pair = simulated.written("A", simulated.root(), rng), simulated.written("B", after, rng)
    assert events(*pair) == events(*(one.canonical() for one in pair))
    assert sort(*pair, types=simulated.TYPES, estimates=False).lower_bound <= truth.total()


def test_most_simulated_shifts_are_named_on_their_branches():
    counts = list(simulated.branches(0.5, range(1, 11)))
    right = sum((truth & found)[kind] for truth, found in counts for kind in (GROWS, SHRINKS))
    assert right >= 0.8 * sum(truth[GROWS] + truth[SHRINKS] for truth, _ in counts) > 10


def test_shifts_that_a_clade_shares_are_on_its_stem_whichever_end_they_take_genes_from():
    orders = {
        "A": SOURCE,
        "B": SOURCE,
        "C": "b c d e f g | -a p q r s t u | w x y z",
        "D": "b c d e f g | -a p q r s t u | -z -y -x -w",
        "E": "a b c d e | f g p q s t u | w x y z",
        "F": "a b c d e | f g p q s t u | w x y z",
    }
    leaves = {name: plastome(text) for name, text in orders.items()}
    tree = parse_newick("(A,(B,((C,D)X,(E,F)Y)Z));")
    ancestors = reconstruct_plastomes(leaves, partial(reconstruct, tree=tree)).ancestors
    for ancestor, like in zip("XYZ", "CEA", strict=True):
        assert not events(ancestors[ancestor], leaves[like])


def test_only_plastids_names_make_a_plastome():
    plastid = plastome("psbA rbcL | rrn16 rrn23 rrn5 | ndhF")
    assert have_a_repeat([plastid, genome("psbA rbcL rrn16 ndhF @")])
    assert not have_a_repeat([plastome(SOURCE)])
    assert not have_a_repeat([plastome("psbA rbcL cox1 | rrn16 rrn23 rrn5 | ndhF")])
    assert not have_a_repeat([genome("psbA rbcL rrn16 ndhF @")])


def test_legumes_lost_one_copy_once_on_the_stem_of_medicago_and_astragalus(real_data):
    folder = real_data / "plastid-a"
    leaves = build_gene_orders({stem_of(path): path for path in folder.glob("*.gb.gz")}).genomes
    tree = read_tree(folder / "tree.nwk")
    found = reconstruct_plastomes(leaves, partial(reconstruct, tree=tree))
    genomes, names = found.ancestors | leaves, found.tree.names
    stem = found.tree.parents[names.index("Medicago_sativa")]
    has = [read_plastome(genomes[name]) is not None for name in names]
    assert [child for parent, child in found.tree.branches if has[parent] != has[child]] == [stem]
    counts = events(genomes[names[found.tree.parents[stem]]], genomes[names[stem]])
    assert counts[SHRINKS] == 1 and counts.keys() <= {SHRINKS, "deletion"}
    for name, ancestor in found.ancestors.items():
        assert len(list(found.adjacencies(name))) == ancestor.gene_count
        assert not has[names.index(name)] or not read_plastome(ancestor).lacking
