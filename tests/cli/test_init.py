import json

import pytest

from gensort.cli import main
from gensort.formats.yaml_config import read_config
from gensort.genes.build import build_gene_orders
from gensort.genes.settings import Settings
from tests.records import gff3_lines, record, write_flat, write_lines


@pytest.fixture
def downloads(tmp_path):
    (tmp_path / "my data").mkdir()
    return tmp_path / "my data"


def init(source, *options):
    study = source.parent / "study"
    assert main(["init", str(study), "--from", str(source), *map(str, options)]) == 0
    return read_config(study / "config" / "config.yaml")


def genes_of(config, downloads, monkeypatch):
    monkeypatch.chdir(downloads.parent / "study")
    genomes = build_gene_orders(config["species"], Settings.from_config(config)).genomes
    return {name: " ".join(one.genes()) for name, one in genomes.items()}


def test_the_config_lists_each_genome_once_and_runs_as_it_stands(downloads, monkeypatch, capsys):
    write_flat(downloads / "NO.gb", [record("a b")])
    write_lines(downloads / "NO.gff", gff3_lines([record("a b")]))
    write_lines(downloads / "007.gff3", gff3_lines([record("a -b")]))
    write_lines(downloads / "é: #1.bed", ["1\t0\t9\tb\t0\t+", "1\t20\t29\ta\t0\t+"])
    write_lines(downloads / "counts.tsv", ["sample\t12\t34\tx"])
    (downloads / "failed.gb").touch()
    config = init(downloads)
    assert genes_of(config, downloads, monkeypatch) == {"007": "a -b", "NO": "a b", "é: #1": "b a"}
    assert config["species"]["NO"] == "../my data/NO.gb"
    assert (downloads.parent / "study" / "Snakefile").is_file()
    said = capsys.readouterr()
    assert "3 genomes" in said.out and "failed.gb: the file is empty" in said.err


def test_genomes_take_the_names_that_the_tree_has_for_them(downloads, monkeypatch):
    organisms = {"Mus musculus domesticus": "a b", "Homo sapiens": "a -b"}
    records = [record(order, source={"organism": name}) for name, order in organisms.items()]
    write_flat(downloads / "sequence.gb", records)
    write_lines(downloads / "species.tre", ["(Mus_musculus,'Homo sapiens',Bos_taurus);"])
    config = init(downloads)
    assert config["tree"].endswith("species.tre")
    assert genes_of(config, downloads, monkeypatch) == {
        "Homo sapiens": "a -b",
        "Mus_musculus": "a b",
    }


def test_an_ncbi_datasets_folder_gives_a_species_for_each_assembly(downloads):
    data, report = downloads / "ncbi_dataset" / "data", []
    for accession, organism in (("GCF_1.1", "A b"), ("GCF_2.1", "C d"), ("GCF_3.1", "C d")):
        (data / accession).mkdir(parents=True)
        write_lines(data / accession / "genomic.gff", gff3_lines([record("a b")]))
        write_lines(data / accession / "protein.faa", [">p", "MEEL"])
        report.append(json.dumps({"accession": accession, "organism": {"organismName": organism}}))
    write_lines(data / "assembly_data_report.jsonl", report)
    assert list(init(downloads)["species"]) == ["A_b", "C_d_GCF_2.1", "C_d_GCF_3.1"]


def test_a_table_in_the_folder_is_used(downloads, monkeypatch):
    write_flat(downloads / "G.gb", [record("a b")])
    write_flat(downloads / "H.gb", [record("x y")])
    write_lines(downloads / "Orthogroups.tsv", ["Orthogroup\tG\tH", "F1\ta\ty", "F2\tb\tx"])
    assert genes_of(init(downloads), downloads, monkeypatch) == {"G": "F1 F2", "H": "F2 F1"}


def test_ready_gene_orders_are_found(downloads):
    write_lines(downloads / "orders.txt", [">A", "1 2 3 $", ">B", "1 -2 3 $"])
    assert init(downloads)["gene_orders"] == "../my data/orders.txt"


def test_a_tree_that_does_not_fit_is_passed_over_unless_it_was_asked_for(downloads, capsys):
    for name in "GH":
        write_flat(downloads / f"{name}.gb", [record("a b")])
    tree = write_lines(downloads / "tree.nwk", ["(G,X);"])
    study = downloads.parent / "study"
    assert main(["init", str(study), "--from", str(downloads), "--tree", str(tree)]) == 2
    assert "'H' is not a leaf" in capsys.readouterr().err and not study.exists()
    assert "tree" not in init(downloads)


def test_a_genome_that_is_only_fasta_is_named_as_left_out(downloads, capsys):
    for name in "GH":
        write_lines(downloads / f"{name}.gff3", gff3_lines([record("a b")]))
    for name in ("G.fna", "G_cds_from_genomic.fna", "Bare.fasta"):
        write_lines(downloads / name, [">other", "ACGT"])
    assert list(init(downloads)["species"]) == ["G", "H"]
    said = capsys.readouterr().err
    assert "Bare.fasta" in said and ".fna" not in said


def test_nothing_is_overwritten(downloads, tmp_path, capsys):
    write_lines(tmp_path / "Snakefile", ["mine"])
    assert main(["init", str(tmp_path), "--from", str(downloads)]) == 2
    assert "already has Snakefile" in capsys.readouterr().err
    assert (tmp_path / "Snakefile").read_text() == "mine\n"


def test_a_folder_without_genomes_is_refused(downloads, capsys):
    assert main(["init", str(downloads.parent / "study"), "--from", str(downloads)]) == 2
    assert "two genomes or more" in capsys.readouterr().err


def test_tables_are_found_in_the_folders_of_busco_and_compleasm(downloads, monkeypatch):
    runs = {
        "Ant_busco/run_insecta_odb10": "+",
        "Ant_busco/run_eukaryota_odb10": "-",
        "Bee.fna/run_insecta_odb10": "-",
        "Fly/insecta_odb10": "+",
    }
    for run, strand in runs.items():
        (downloads / run).mkdir(parents=True)
        rows = ["1at9\tComplete\tc\t1\t9\t+", f"2at9\tComplete\tc\t21\t29\t{strand}"]
        write_lines(downloads / run / "full_table.tsv", rows)
        write_lines(downloads / run / "miniprot_output.gff", gff3_lines([record("a b")]))
    expected = {"Ant": "1at9 2at9", "Bee": "1at9 -2at9", "Fly": "1at9 2at9"}
    config = init(downloads)
    assert genes_of(config, downloads, monkeypatch) == expected
    config["species"]["Bee"] = downloads / "Bee.fna"
    assert genes_of(config, downloads, monkeypatch) == expected


def test_blocks_are_found_and_their_file_names_become_the_tree_s(downloads):
    rows = [f"{b}\t{name}\tc\t{b}0\t{b}9\t+" for b in (1, 2) for name in ("x.fa", "Bee.fna")]
    write_lines(downloads / "run.synteny_blocks.tsv", rows)
    write_lines(downloads / "names.tsv", ["x.fa\tAnt"])
    write_lines(downloads / "tree.nwk", ["(Ant,Bee);"])
    config = init(downloads)
    assert config["gene_orders"].endswith("synteny_blocks.tsv")
    assert config["reading"]["names"] == {"x.fa": "Ant", "Bee.fna": "Bee"}


def test_genbank_s_and_refseq_s_copies_of_an_assembly_are_one_genome(downloads, capsys):
    for name in ("GCA_000000001.2_X", "GCF_000000001.1_X", "GCA_000000002.1_Y"):
        write_flat(downloads / f"{name}_genomic.gbff", [record("a b")])
    assert list(init(downloads)["species"]) == ["GCA_000000002.1_Y", "GCF_000000001.1_X"]
    assert "GCA_000000001.2_X_genomic.gbff: this is GenBank's copy" in capsys.readouterr().err
