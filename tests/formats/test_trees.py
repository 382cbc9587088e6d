import io

import pytest
from Bio import Phylo
from hypothesis import given
from hypothesis import strategies as st

from gensort.formats.newick import format_newick, parse_newick
from gensort.formats.nexus import parse_nexus
from gensort.formats.trees import read_tree
from gensort.model import limits
from gensort.model.errors import InputError
from gensort.model.tree import Tree

SHAPE = Tree(("", "", "A", "B", "C"), (-1, 0, 1, 1, 0), (None,) * 5)
names = st.text(min_size=1) | st.text("a1 _(),:;[]'\"‘%0A/.e\n", min_size=1)


@st.composite
def trees(draw):
    parents, path = [-1], [0]
    for node in range(1, draw(st.integers(2, 10))):
        path = path[: draw(st.integers(1, len(path)))]
        parents.append(path[-1])
        path.append(node)
    labels = [draw(names | st.just("") if k in parents else names) for k in range(len(parents))]
    lengths = [draw(st.none() | st.floats(allow_nan=False, allow_infinity=False)) for _ in parents]
    return Tree(tuple(labels), tuple(parents), tuple(lengths))


@given(trees())
def test_any_tree_survives_writing_and_reading(tree):
    assert parse_newick(format_newick(tree)) == tree


def test_only_names_that_need_them_get_quotes():
    tree = Tree(("7", "007", "A_b.1", "it's (x)"), (-1, 0, 0, 0), (None, 3, 0.5, None))
    assert format_newick(tree) == "(007:3,A_b.1:0.5,'it''s (x)')'7';"
    leaves = Phylo.read(io.StringIO(format_newick(tree)), "newick").get_terminals()
    assert [leaf.name for leaf in leaves] == ["007", "A_b.1", "it's (x)"]


@pytest.mark.parametrize(
    "text",
    [
        "((A,B),C)",
        " (\n  ( A , B ) ,\n  C\n) ;\n\n",
        "[&R] (('A',\"B\")95,‘C’);",
        "((A[it's [nested], (so)],B)0.98/100[&&NHX:D=N],C);",
        "Species tree (2024)\n\n((A,B),C);",
        "tree one = ((A,B),C);",
    ],
)
def test_comments_supports_and_layout_change_nothing(text):
    assert parse_newick(text) == SHAPE


def test_lengths_and_inner_names_are_kept():
    assert parse_newick("((A a:1e-2,B_b:2)X:.5[90],1:3)Root;") == Tree(
        ("Root", "X", "A a", "B_b", "1"), (-1, 0, 1, 1, 0), (None, 0.5, 0.01, 2, 3)
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" \n", "empty"),
        ("((A,B),C", "left open"),
        ("((A,B),C;", "left open"),
        ("(A,B)),C;", "outside all brackets"),
        ("A,(B,C);", "does not begin"),
        ("(A,,B);", "no name"),
        ("((A,B)(C,D));", "comma"),
        ("(A:1 B:2);", "not a length"),
        ("(A:nan,B);", "not a length"),
        ("(A,B):", "truncated"),
        ("('A,B);", "never closed"),
        ("(A[x,B);", "never closed"),
        ("(A,B);\n(B,A);", "line 2: there is more than one tree"),
        ("(A:0,1,B:0,25);", "decimal commas"),
    ],
)
def test_a_broken_tree_gets_a_message_with_the_cause(text, cause):
    with pytest.raises(InputError, match=f"^file.*{cause}"):
        parse_newick(text, "file")


def test_a_ladder_is_read_and_written_up_to_the_limit(monkeypatch):
    text = "(" * 4999 + "L0" + "".join(f",L{k})" for k in range(1, 5000)) + ";"
    assert len(parse_newick(text).leaves) == 5000
    assert format_newick(parse_newick(text)) == text
    monkeypatch.setattr(limits, "MAX_TREE_DEPTH", 4998)
    with pytest.raises(InputError, match="more than 4,998 levels"):
        parse_newick(text)


@pytest.mark.parametrize(
    "body",
    [
        "begin trees; translate 1 C, 2 'A', 3 B; tree t [&P=-1] = [&U] ((2,3)1[&x={1,2}],1); end;",
        "BEGIN TAXA; TAXLABELS C A B[&!color=#ff0000]; END; BEGIN TREES; TREE t=((2,3),1); END;",
        "[a; tree x = (X,Y);] begin trees; tree a = (A,B,C); tree * 'b;' = ((A,B),C); end;",
    ],
)
def test_nexus_gives_the_tree_with_its_taxa(tmp_path, body):
    (tmp_path / "tree").write_text(f"#nexus\n{body}\n")
    assert read_tree(tmp_path / "tree") == SHAPE


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("begin data; end;", "no trees"),
        ("begin trees; tree a = (A,B); tree b = (B,A); end;", "2 trees"),
        ("begin trees; translate 1 A 2 B; tree a = (1,2); end;", "translate table"),
        ("begin trees; tree a = ((A,B),", "left open"),
    ],
)
def test_a_nexus_file_without_one_good_tree_is_refused(body, cause):
    with pytest.raises(InputError, match=cause):
        parse_nexus(f"#NEXUS\n{body}")


def test_awkward_public_trees_have_the_clades_that_biopython_finds(real_data):
    paths = sorted((real_data / "odd" / "trees").iterdir())
    assert len(paths) == 8
    for path in paths:
        text = path.read_text("utf-8-sig").replace("\n", "")
        theirs = list(Phylo.read(io.StringIO(text[text.index("(") :]), "newick").find_clades())
        ours = read_tree(path)
        assert list(map(len, ours.children)) == list(map(len, theirs))
        assert ours.leaf_names == [clade.name for clade in theirs if not clade.clades]
        assert list(ours.lengths) == [clade.branch_length for clade in theirs]


@pytest.mark.parametrize(
    "label", ["'[q1=0.7;q2=0.21;EN=200.0]'", "'[pp1=1.0]'", "'q1=0.7;q2=0.2'", "100/95.2/NA"]
)
def test_support_in_any_notation_is_no_ancestor_s_name(label):
    tree = parse_newick(f"(A,(B,C){label}:0.8)'Root=1';")
    assert tree.names == ("Root=1", "A", "", "B", "C")


def test_an_ancestor_may_still_be_named_like_support():
    tree = Tree(("[q1=0.7]", "A", "B"), parse_newick("(A,B);").parents, (None,) * 3)
    assert parse_newick(format_newick(tree)).names == tree.names
