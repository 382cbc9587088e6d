import pytest
from hypothesis import given
from hypothesis import strategies as st

from gensort.formats.gene_orders import parse_gene_orders
from gensort.formats.grimm import format_genomes, format_order, parse_order, safe_family
from gensort.model.errors import InputError
from gensort.model.genome import Chromosome, Genome
from tests.builders import genome

texts = st.text(min_size=1) | st.text("a1 #>$|@()%2305,;\"'+-−/\n\t\xa0", min_size=1)
families = texts.filter(lambda name: not name.startswith("-"))
genes = st.builds(str.__add__, st.sampled_from(["", "-"]), families)
shapes = st.sampled_from([(False, False), (True, False), (False, True)])
chromosomes = st.builds(lambda g, shape: Chromosome(g, *shape), st.lists(genes, min_size=1), shapes)
genomes = st.builds(Genome, texts, st.lists(chromosomes, min_size=1, max_size=3))


@given(st.lists(genomes, min_size=1, max_size=3, unique_by=lambda one: one.name))
def test_any_names_survive_writing_and_reading(written):
    assert list(parse_gene_orders(format_genomes(written)).genomes.values()) == written


@given(genomes.filter(lambda one: not one.is_draft))
def test_one_line_holds_a_whole_genome(written):
    assert "\n" not in format_order(written)
    assert parse_order(format_order(written), written.name) == written


@given(texts)
def test_a_safe_family_is_written_as_it_is(text):
    name = safe_family(text)
    assert format_order(Genome("G", (Chromosome((name, "-" + name)),))) == f"{name} -{name} $"
    assert safe_family(name) == name
    assert not name.startswith("-")


def test_plain_names_are_written_plainly():
    written = genome("cox1 -trnL-UAA @ HOG:1.2 $ 7 ?", "Homo sapiens (é)")
    assert format_genomes([written]) == (
        ">Homo sapiens (é)\ncox1 -trnL-UAA @\nHOG:1.2 $\n7 $ # contig\n"
    )


@pytest.mark.parametrize(
    "text",
    [
        "1 -2 $ 3 4 @",
        "+1 -2 | 3 +4 )",
        "1 -2|3 4)",
        "1\n-2$ # the first\n\n3\t4@ // the second",
        "1, −2, $, 3; 4; @",
        "1 -2 $ (3 4)",
    ],
)
def test_each_dialect_gives_the_same_genome(text):
    assert parse_order(text, "G") == genome("1 -2 $ 3 4 @")


def test_a_bracket_within_a_name_ends_no_circle():
    expected = Chromosome(("trnL(uur)", "-trnS(agy)"), circular=True)
    assert parse_order("trnL(uur) -trnS(agy))").chromosomes == (expected,)


@pytest.mark.parametrize("word", ["-", "--1", "+-1", "a>b", "sp|P12345"])
def test_what_is_no_gene_is_refused_with_its_line(word):
    with pytest.raises(InputError, match=r"^file, line 5: "):
        parse_gene_orders(f">A\n1 2 $\n>B\n1 $\n2 {word} $\n", "file")
