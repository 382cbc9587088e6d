import pytest

from gensort.formats.gene_orders import parse_gene_orders, read_genomes
from gensort.formats.grimm import format_order
from gensort.model import limits
from gensort.model.errors import InputError
from tests.builders import genome


def orders(text):
    return parse_gene_orders(text, "file").genomes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("# nothing\n\n", "the file is empty"),
        ("LOCUS  NC_1\n", "no line starts with '>'"),
        (">A\n>B\n1 $\n", "line 1: genome 'A' has no genes"),
        (">A\n1 $\n>B\n$\n", "line 3: genome 'B' has no genes"),
        (">A\n1 $\n\n>A\n1 $\n", "line 4: the genome name 'A' is repeated from line 1"),
        (">\n1 $\n", "line 1: a genome has no name"),
        ("1 2 $\n>B\n1 2 $\n", "genes before the first name"),
        (">A\nACGTACGTACGTACGTACGTACGT\n", "FASTA"),
        (">A\n1 2 3 $\n>B\n1 2\n", "line 4: the file looks truncated in genome 'B'"),
        (">A\n1 2 $\n3 4", "truncated"),
        (">A\n1 2 3\n>B\n3 2 1\n>C\n1 2", "truncated"),
    ],
)
def test_a_fault_gets_one_message_with_its_place(text, message):
    with pytest.raises(InputError, match=f"^file.*{message}"):
        orders(text)


def test_all_faults_are_reported_together():
    with pytest.raises(InputError, match=r"(?s)2 problems.*'A' has no genes.*'B' is repeated"):
        orders(">A\n>B\n1 $\n>B\n1 $\n")


def test_no_cut_within_a_chromosome_passes_unnoticed():
    whole = ">A\n1 2 3 4 $\n>B\n1 -3 -2 4 @"
    for end in range(whole.index(">B") + 1, len(whole)):
        with pytest.raises(InputError, match=r"truncated|no name"):
            orders(whole[:end])


@pytest.mark.parametrize(
    ("text", "last"),
    [
        (">A\n1 2 3\n>B\n3 -2\n1", "3 -2 1"),
        (">A\n1 2 3\n>B\n1 2\n", "1 2"),
        (">A\n1 2 $ 3\n>B\n1 $ 2 3\n", "1 $ 2 3"),
        (">A\na b c\n>B\na -c b\n", "a -c b"),
    ],
)
def test_an_unmarked_end_is_linear_where_that_is_the_files_habit(text, last):
    assert orders(text)["B"] == genome(last, "B")


def test_a_spreadsheets_export_is_read():
    read = parse_gene_orders('Table 1,,,\n,,,\n">A, b",,,\n1,-2,$,\n  >C,,,\n"2","1",@,\n')
    assert read.genomes == {"A, b": genome("1 -2", "A, b"), "C": genome("2 1 @", "C")}
    assert "Table 1" in read.notices[0]


def test_an_organelle_list_is_a_circle_with_one_spelling_a_gene():
    read = parse_gene_orders(
        ">A\ncox1\t-S1\tD\tnad4L\tcob\trrnS\n"
        ">B\ncox1 -S1 D nad4L cob -cob_copy2 rrnS\n"
        ">C\nCOI -trnS1(gct) trnD ND4L CYTB 12S\n"
    )
    assert read.genomes["A"] == genome("cox1 -S1 D nad4L cob rrnS @", "A")
    assert read.genomes["B"] == genome("cox1 -S1 D nad4L cob -cob rrnS @", "B")
    assert read.genomes["C"].same_order(read.genomes["A"])
    assert "one circle" in read.notices[0]
    assert "COI as cox1" in read.notices[1]


def test_names_that_one_genome_tells_apart_stay_apart():
    order = "cox1 nad5_0 nad5_1 L1 L2 M1 M2"
    assert orders(f">A\n{order}\n")["A"] == genome(f"{order} @", "A")


def test_with_end_marks_names_and_shapes_are_taken_as_written():
    assert orders(">A\ncox1 cox2 $\n>B\nCOI COII $\n")["B"] == genome("COI COII", "B")


def test_genomes_share_their_gene_strings():
    first, second = orders(">A\n-gene1 $\n>B\n-gene1 $\n").values()
    assert next(first.genes()) is next(second.genes())


def test_limits_on_genes_and_genomes(monkeypatch):
    monkeypatch.setattr(limits, "MAX_GENES", 3)
    monkeypatch.setattr(limits, "MAX_GENOMES", 2)
    assert len(orders(">A\n1 2 3 $\n>B\n1 $ 2 3 $\n")) == 2
    with pytest.raises(InputError, match="more than 3 genes"):
        orders(">A\n1 2 $ 3 4 $\n")
    with pytest.raises(InputError, match="more than 2 genomes"):
        orders(">A\n1 $\n>B\n1 $\n>C\n1 $\n")


@pytest.mark.parametrize(
    ("name", "count", "genes"),
    [("campanulaceae", 13, 105), ("yeast", 5, 710), ("mammals", 12, 773)],
)
def test_published_gene_orders(real_data, name, count, genes):
    genomes = read_genomes(real_data / name / "genomes.grimm")
    assert [one.gene_count for one in genomes.values()] == [genes] * count


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("1 2 3 ; 4 5 6 ;", "1 2 3 $ 4 5 6 $"),
        ("1 -2;3 4;", "1 -2 $ 3 4 $"),
        ("1 2\n3;\n4;", "1 2 3 $ 4 $"),
        ("1 ; 2 ; 3 ; 4 5 ;", "1 $ 2 $ 3 $ 4 5 $"),
        ("1 2 ; 3 4 @", "1 2 $ 3 4 @"),
        ("a;-b;c;$", "a -b c $"),
        ("a; -b; c @", "a -b c @"),
        ("cox1;cox2;nad1", "cox1 cox2 nad1 @"),
        ("cox1 cox2 nad1;;;", "cox1 cox2 nad1 @"),
        ("1 [ 2 -3 ] 4 @ [5][6 7] $", "1 2 -3 4 @ 5 6 7 $"),
        ("trnL[uur] [Fe]hyd $", "trnL[uur] %5BFe]hyd $"),
    ],
)
def test_semicolons_and_square_brackets_mean_what_they_do_in_grimm(written, expected):
    genomes, notices = parse_gene_orders(f">A\n{written}\n")
    assert format_order(genomes["A"]) == expected
    assert any("unknown sign" in notice for notice in notices) == ("[ " in written)


@pytest.mark.parametrize("written", ["1 [ 2 3 $", "1 2 ] 3 $", "1 [2 $ 3] $"])
def test_a_square_bracket_without_its_partner_is_refused(written):
    with pytest.raises(InputError, match=r"line 2.*brackets come in pairs"):
        parse_gene_orders(f">A\n{written}\n")
