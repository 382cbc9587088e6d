from io import StringIO

from Bio import Phylo

from gensort.formats.exports import format_annotated_tree, format_bed, plain_names
from gensort.formats.newick import parse_newick


def test_plain_names_stay_apart_and_inside_their_folder():
    names = ["../x", "Café au lait", "a:b", "A(b", "a_b_2", "-rf", "E.coli_K-12"]
    expected = ["_._x", "Cafe_au_lait", "a_b", "A_b_2", "a_b_2_2", "_rf", "E.coli_K-12"]
    assert plain_names(names) == expected


def test_another_reader_finds_the_names_lengths_and_counts_of_the_tree():
    tree = parse_newick("(('a:b':0.5,B)AB:1e-7,C:2)R;")
    text = format_annotated_tree(tree, [{}, *({"events": k} for k in range(4))])
    read = Phylo.read(StringIO(text), "nexus")
    assert [(one.name, one.branch_length) for one in read.get_terminals()] == [
        ("a_b", 0.5),
        ("B", 0),
        ("C", 2),
    ]
    assert read.root.clades[0].comment == '[&node_name="AB",events=0]'


def test_bed_counts_from_zero_and_has_no_blank_within_a_field():
    intervals = [("chr2", 1, 1, "a b|c", 5000), ("chr1", 101, 200, "x", 2)]
    assert format_bed(intervals) == "chr1\t100\t200\tx\t2\nchr2\t0\t1\ta_b|c\t1000\n"
