import csv
import shlex
from pathlib import Path

import pytest
from Bio import SeqIO

from gensort.cli import main
from gensort.formats.gene_orders import read_genomes
from gensort.genes.build import build_gene_orders
from gensort.genes.settings import Settings

ROOT = Path(__file__).resolve().parents[2]


def simulate(folder, flags):
    return main(["simulate", str(folder), *shlex.split(flags)])


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_the_example_is_what_its_documented_command_makes(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = (ROOT / "resources" / "README.md").read_text()
    (line,) = (line for line in text.splitlines() if line.startswith("gensort simulate"))
    _, _, folder, flags = line.split(maxsplit=3)
    assert simulate(tmp_path, flags) == 0
    assert contents(tmp_path) == contents(ROOT / folder)
    with (tmp_path / "truth" / "operations.tsv").open() as file:
        types = {row["type"] for row in csv.DictReader(file, delimiter="\t")}
    assert {"tandem_duplication", "deletion"} <= types


@pytest.mark.parametrize("file_format", ["genbank", "gff3"])
@pytest.mark.parametrize("shape", ["--chromosomes 3", "--circular --proteins", "--contigs 12"])
def test_annotation_files_read_back_as_the_gene_orders(tmp_path, file_format, shape):
    assert simulate(tmp_path, f"--genes 40 --operations 6 --annotations {file_format} {shape}") == 0
    files = {path.stem: path for path in (tmp_path / "annotations").iterdir()}
    read = build_gene_orders(files, Settings.from_config({"families": {"method": "names"}})).genomes
    written = read_genomes(tmp_path / "genomes.grimm")
    assert set(read) == set(written) == {"Source", "Target"}
    assert all(read[name].same_order(written[name]) for name in written)


def test_copies_of_a_family_code_for_similar_proteins(tmp_path):
    simulate(tmp_path, "--genes 8 --chromosomes 1 --mix reversals --annotations genbank --proteins")
    proteins = {}
    for path in (tmp_path / "annotations").iterdir():
        record = SeqIO.read(path, "genbank")
        for feature in record.features[1:]:
            protein = str(feature.extract(record.seq).translate(cds=True))
            assert [protein] == feature.qualifiers["translation"]
            proteins.setdefault(feature.qualifiers["gene"][0], []).append(protein)
    assert len(proteins) == 8
    for one, other in proteins.values():
        assert 0.75 < sum(a == b for a, b in zip(one, other, strict=True)) / len(one) < 1


def test_a_folder_with_files_is_left_alone(tmp_path, capsys):
    (tmp_path / "genomes.grimm").write_text("mine")
    assert simulate(tmp_path, "") == 2
    assert "not empty" in capsys.readouterr().err
    assert contents(tmp_path) == {Path("genomes.grimm"): b"mine"}


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--mix reversal=x", "no list of rates"),
        ("--mix inversion=1", "no operation is named"),
        ("--genes 3 --chromosomes 5", "cannot fill"),
        ("--genes 30 --contigs 500", "cannot be cut"),
        ("--circular --mix translocation=1", "none of the mix's types"),
    ],
)
def test_a_bad_request_gets_one_message_and_writes_nothing(tmp_path, capsys, flags, words):
    assert simulate(tmp_path, flags) == 2
    assert words in capsys.readouterr().err
    assert not contents(tmp_path)
