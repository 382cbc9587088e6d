import numpy as np

from gensort.formats.matrix import format_matrix, format_phylip, format_strict_phylip
from gensort.formats.spreadsheet import parse_tsv
from gensort.measures.matrix import DistanceMatrix

NAMES = ("H. sapiens (ref)", "a b", "a_b")
MATRIX = DistanceMatrix("dcj", NAMES, np.array([[0, 100, 2.5], [100, 0, 1.25], [2.5, 1.25, 0]]))


def test_the_table_keeps_names_and_drops_needless_zeros():
    assert parse_tsv(format_matrix(MATRIX))[:2] == [
        ["genome", *NAMES],
        [NAMES[0], "0", "100", "2.5"],
    ]


def test_phylip_names_are_single_distinct_words_padded_to_ten():
    assert format_phylip(MATRIX).splitlines() == [
        "    3",
        "H._sapiens_ref_ 0 100 2.5",
        "a_b_2      100 0 1.25",
        "a_b        2.5 1.25 0",
    ]


def test_strict_phylip_has_names_of_ten_characters_and_is_symmetric():
    names = ("Homo sapiens", "Drosophila_melanogaster", "Drosophila_melanogaster_B")
    matrix = DistanceMatrix("weight", names, np.array([[0, 4, 2], [6, 0, 1], [2, 2, 0]]))
    assert format_strict_phylip(matrix).splitlines()[1:] == [
        "H_sapiens  0 5 2",
        "D_melanoga 5 0 1.5",
        "D_melano_2 2 1.5 0",
    ]
