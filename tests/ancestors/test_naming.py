import pytest

from gensort.ancestors.naming import fit_tree, tree_problems
from gensort.formats.newick import parse_newick
from gensort.model.errors import InputError
from gensort.model.tree import Tree


def test_each_mismatch_is_listed_with_the_nearest_name():
    tree = parse_newick("((Humna,Mouse),(Rat,Rat),Yeti);")
    problems = tree_problems(tree, ["Human", "Mouse", "Rat", "Dog"], "t.nwk")
    expected = [("2 leaves", "Rat"), ("Dog",), ("Human", "Humna"), ("Yeti",)]
    for problem, words in zip(problems, expected, strict=True):
        assert all(word in str(problem) for word in ("t.nwk", *words))
    with pytest.raises(InputError, match="4 problems"):
        fit_tree(tree, ["Human", "Mouse", "Rat", "Dog"])


def test_spare_leaves_are_pruned_with_their_forks():
    tree, notices = fit_tree(parse_newick("(((A:1,X:1)P:2,B:1)Q:1,(Y,Z)S:1)R;"), "AB")
    assert tree == Tree(("Q", "A", "B"), (-1, 0, 0), (1.0, 3.0, 1.0))
    assert "X, Y, Z" in notices[0]


def test_an_underscore_may_stand_for_a_space():
    tree, _ = fit_tree(
        parse_newick("(Homo_sapiens,'Mus musculus');"), ["Homo sapiens", "Mus_musculus"]
    )
    assert tree.leaf_names == ["Homo sapiens", "Mus_musculus"]


def test_an_accent_matches_however_it_is_encoded():
    tree, _ = fit_tree(parse_newick("(Caf\u00e9,B);"), ["Cafe\u0301", "B"])
    assert tree.leaf_names == ["Cafe\u0301", "B"]


def test_given_names_are_kept_unless_they_clash_or_are_support_values():
    names = ("Root", "95/100", "A1", "B", "twice", "C", "Twice", "D", "b", "E", "F")
    parents = (-1, 0, 1, 1, 0, 4, 4, 6, 6, 8, 8)
    given = Tree(names, parents, (None,) * len(names))
    tree, notices = fit_tree(given, given.leaf_names)
    assert tree.names == ("Root", "A2", "A1", "B", "A3", "C", "A4", "D", "A5", "E", "F")
    assert "95/100, Twice, b, twice" in notices[0]
