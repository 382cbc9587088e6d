import random

import pytest
from Bio.Data.CodonTable import standard_dna_table

from gensort.cli import main
from gensort.formats import bare_fasta
from gensort.formats.annotations import read_annotation
from gensort.formats.yaml_config import read_config
from gensort.genes.build import build_gene_orders
from gensort.genes.result import Reason
from gensort.genes.settings import Settings
from gensort.model.annotation import reverse_complement
from gensort.model.errors import InputError
from gensort.model.genome import Chromosome, reflect
from tests.records import random_bases, write_lines

pytest.importorskip("pyrodigal")

# Amino acids about as often as in proteins, each with one codon.
RESIDUES = "AAAALLLLLGGGVVVEEEKKKSSSIIIDDDRRTTTPPNNQQFFYMHCW"
CODONS = {residue: codon for codon, residue in standard_dna_table.forward_table.items()}
CODONS |= {"L": "CTG", "S": "TCT", "R": "CGT", "K": "AAA", "E": "GAA", "G": "GGT", "I": "ATT"}
PROTEINS = ["M" + "".join(random.Random(k).choices(RESIDUES, k=300)) for k in range(12)]
GENES = [
    f"TTAATTAATTAATTAAAAGGAGGTAAATT{''.join(map(CODONS.get, protein))}TAATTAATTAATTAA"
    for protein in PROTEINS
]
PHAGE = "".join(GENES)
INVERTED = "".join([*GENES[:3], reverse_complement("".join(GENES[3:7])), *GENES[7:]])


def fasta(path, **sequences):
    lines = (
        (f">{title}", *(bases[k : k + 70] for k in range(0, len(bases), 70)))
        for title, bases in sequences.items()
    )
    return write_lines(path, [line for entry in lines for line in entry])


def test_genes_are_found_where_they_were_put(tmp_path):
    (phage,) = read_annotation(fasta(tmp_path / "x", P=INVERTED.lower()), proteins=True).replicons
    order = [0, 1, 2, 6, 5, 4, 3, 7, 8, 9, 10, 11]
    assert [locus.protein for locus in phage.loci] == [PROTEINS[k] for k in order]
    assert [locus.strand for locus in phage.loci] == [1] * 3 + [-1] * 4 + [1] * 5
    assert phage.loci[0].start == PHAGE.index("ATG") + 1


def test_two_sequences_give_their_inversion_on_a_circle(tmp_path):
    with_plasmid = {"c": INVERTED, "p X plasmid pX": GENES[0]}
    species = {"A": fasta(tmp_path / "A", c=PHAGE), "B": fasta(tmp_path / "B", **with_plasmid)}
    orders = build_gene_orders(species)
    genes = tuple(orders.genomes["A"].genes())
    expected = Chromosome((*genes[:3], *reflect(genes[3:7]), *genes[7:]), circular=True)
    assert orders.genomes["B"].chromosomes == (expected,)
    assert orders.accounts[1].left_out == {Reason.PLASMID: 1}
    linear = build_gene_orders(species, Settings(circular="none"))
    assert not linear.genomes["A"].chromosomes[0].circular


@pytest.mark.parametrize(
    ("sequences", "message"),
    [
        ({"c": "".join(gene + "TTAA" * 300 for gene in GENES[:4])}, "reads as bacterial.*BUSCO"),
        ({"c X mitochondrion, complete genome": PHAGE}, "organelle.*MITOS"),
        ({f"g{k}": gene for k, gene in enumerate(GENES)}, "single genes"),
        ({"p": PROTEINS[0]}, "holds proteins"),
        ({"c one": PHAGE, "c two": PHAGE}, "two sequences are called 'c'"),
    ],
)
def test_what_is_no_prokaryote_s_genome_is_refused_with_a_remedy(tmp_path, sequences, message):
    with pytest.raises(InputError, match=message):
        read_annotation(fasta(tmp_path / "x", **sequences))


def test_a_eukaryote_is_refused_by_its_size(tmp_path):
    path = write_lines(tmp_path / "x", [">chr1", *[random_bases(1000, 1)] * 16_001])
    with pytest.raises(InputError, match=r"16,000,000 bases.*BUSCO"):
        read_annotation(path)


def test_without_the_extra_the_error_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setattr(bare_fasta, "find_spec", lambda name: None)
    with pytest.raises(InputError, match="pip install pyrodigal"):
        read_annotation(fasta(tmp_path / "x", c=PHAGE))


def test_init_takes_a_folder_of_nothing_but_sequences(tmp_path):
    for name, bases in {"A.fna": PHAGE, "B.fasta": INVERTED, "A.faa": PROTEINS[0]}.items():
        fasta(tmp_path / name, c=bases)
    assert main(["init", str(tmp_path / "study"), "--from", str(tmp_path)]) == 0
    species = read_config(tmp_path / "study" / "config" / "config.yaml")["species"]
    assert species == {"A": "../A.fna", "B": "../B.fasta"}
