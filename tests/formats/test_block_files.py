import pytest

import gensort
from gensort.cli import main
from gensort.formats.grimm import format_order
from gensort.genes.build import ready_gene_orders
from gensort.genes.result import Markers
from gensort.genes.settings import Settings
from gensort.model.errors import InputError
from gensort.study.checks import checked
from tests.records import write_lines

# One pair in each format: B has block 2 inverted, at bases 401 to 700, and 3 before 1.
FILES = {
    "ntSynt": """\
1\tA\tc\t0\t100\t+\t48\tNone
1\tB\tc\t200\t300\t+\t48\tNone
2\tA\tc\t200\t500\t+\t48\tindel
2\tB\tc\t400\t700\t-\t48\tindel
3\tA\tc\t600\t700\t+\t48\tori_change
3\tB\tc\t0\t100\t+\t48\tori_change
""",
    "maf2synteny": """\
Seq_id\tSize\tDescription
1\t800\tA.c
2\t800\tB.c
--------
Block #1
Seq_id\tStrand\tStart\tEnd\tLength
1\t+\t0\t100\t100
2\t+\t200\t300\t100
--------
Block #2
Seq_id\tStrand\tStart\tEnd\tLength
1\t+\t200\t500\t300
2\t-\t700\t400\t300
--------
Block #3
Seq_id\tStrand\tStart\tEnd\tLength
1\t+\t600\t700\t100
2\t+\t0\t100\t100
--------
""",
    "Sibelia": """\
Seq_id\tSize\tDescription
1\t800\tA
2\t800\tB
--------
Block #1
Seq_id\tStrand\tStart\tEnd\tLength
1\t+\t1\t100\t100
2\t+\t201\t300\t100
--------
Block #2
Seq_id\tStrand\tStart\tEnd\tLength
1\t+\t201\t500\t300
2\t-\t700\t401\t300
--------
Block #3
Seq_id\tStrand\tStart\tEnd\tLength
1\t+\t601\t700\t100
2\t+\t1\t100\t100
--------
""",
    "infercars": """\
>1
A.c:0-100 +
B.c:200-300 +

>2
A.c:200-500 + [2]
B.c:400-700 - [2]

>3
A.c:600-700 +
B.c:0-100 +
""",
    "backbone": """\
seq0_leftend\tseq0_rightend\tseq1_leftend\tseq1_rightend
1\t100\t201\t300
201\t500\t-401\t-700
601\t700\t1\t100
""",
    "XMFA": """\
#FormatVersion Mauve1
#Sequence1File\t/data/A
#Sequence2File\tC:\\data\\B
> 1:1-100 + /data/A
ACGT
> 2:201-300 + C:\\data\\B
ACGT
=
> 1:201-500 + /data/A
ACGT
> 2:401-700 - C:\\data\\B
AC-T
=
> 1:601-700 + /data/A
ACGT
> 2:1-100 + C:\\data\\B
ACGT
=
""",
}


def written(folder, text):
    (folder / "blocks").write_text(text)
    return folder / "blocks"


@pytest.mark.parametrize("layout", FILES)
def test_each_format_gives_the_order_and_the_coordinates(tmp_path, layout):
    orders = ready_gene_orders(written(tmp_path, FILES[layout]))
    first, second = names = ("seq0", "seq1") if layout == "backbone" else ("A", "B")
    assert [format_order(orders.genomes[name]) for name in names] == ["1 2 3 @", "3 1 -2 @"]
    assert [place[1:4] for place in orders.places[second]] == [
        (1, 100, "3"), (201, 300, "1"), (401, 700, "2"),
    ]  # fmt: skip
    assert orders.markers is Markers.BLOCKS
    assert gensort.read_genomes(tmp_path / "blocks")[first] == orders.genomes[first]


@pytest.mark.parametrize(
    ("layout", "cut"),
    [("ntSynt", 20), ("ntSynt", 27), ("maf2synteny", 11), ("infercars", 4),
     ("backbone", 5), ("XMFA", 2)],
)  # fmt: skip
def test_a_truncated_file_is_refused(tmp_path, layout, cut):
    with pytest.raises(InputError, match="truncated"):
        gensort.read_genomes(written(tmp_path, FILES[layout][:-cut]))


def test_a_genome_that_lacks_a_block_of_mauve_s_has_zeros(tmp_path):
    path = written(tmp_path, FILES["backbone"] + "0\t0\t-801\t-900\n")
    assert [g.gene_count for g in gensort.read_genomes(path).values()] == [3, 4]


def test_large_genomes_and_those_that_the_user_calls_linear_stay_so(tmp_path):
    path = written(tmp_path, FILES["infercars"])
    assert format_order(ready_gene_orders(path, Settings(circular="none")).genomes["A"])[-1] == "$"
    path = written(tmp_path, FILES["infercars"].replace("00", "00000000"))
    assert format_order(gensort.read_genomes(path)["A"])[-1] == "$"


def two_chromosomes(folder, sequences):
    """Blocks 1 and 2 on each genome's first sequence, and 3 on its second."""
    lines = ["Seq_id\tSize\tDescription"]
    lines += [f"{number}\t900\t{name}" for number, name in enumerate(sequences, 1)]
    for block in (1, 2, 3):
        lines += ["-----", f"Block #{block}", "Seq_id\tStrand\tStart\tEnd\tLength"]
        numbers = range(1 + (block == 3), len(sequences) + 1, 2)
        lines += [f"{number}\t+\t{block}00\t{block}50\t50" for number in numbers]
    return write_lines(folder / "blocks_coords.txt", lines)


@pytest.mark.parametrize(
    ("genomes", "sequences"),
    [
        (["hg38", "mm10"], ["chr1", "chr2"]),
        (["E.coli.K12", "E.coli.O157", "S.ent.LT2"], ["NC_000913.3", "NC_000914.1"]),
        (["GCF_000005845.2", "GCF_000008865.1"], ["1", "2"]),
    ],
)
def test_names_with_dots_are_parted_into_genome_and_sequence(tmp_path, genomes, sequences):
    path = two_chromosomes(tmp_path, [f"{g}.{s}" for g in genomes for s in sequences])
    places = ready_gene_orders(path).places
    assert list(places) == genomes
    assert [place.sequence for place in places[genomes[1]]] == [sequences[0], *sequences]


def test_sequences_that_are_given_one_name_are_one_genome(tmp_path):
    names = {"NC_000001.1": "A", "NC_000002.1": "A", "NC_000003.1": "B", "NC_000004.1": "B"}
    path = two_chromosomes(tmp_path, list(names))
    assert any("reading.names" in notice for notice in ready_gene_orders(path).notices)
    joined = ready_gene_orders(path, Settings(names=tuple(names.items()))).genomes
    assert list(map(format_order, joined.values())) == ["1 2 $ 3 $"] * 2


def test_a_table_renames_the_genomes_for_commands_and_studies(tmp_path, capsys):
    path = written(tmp_path, FILES["ntSynt"])
    table = write_lines(tmp_path / "names", ["old_name\tnew_name", "A\tHomo sapiens", "B\tPan"])
    assert main(["distance", str(path), "--names", str(table), "--measure", "breakpoint"]) == 0
    assert capsys.readouterr().out.splitlines()[1] == "Homo sapiens\t0\t2"
    config = {"gene_orders": str(path), "tree": "('Homo sapiens',Pan);"}
    settings = Settings.from_config(checked({**config, "reading": {"names": str(table)}}))
    assert list(ready_gene_orders(path, settings).genomes) == ["Homo sapiens", "Pan"]


@pytest.mark.parametrize(
    ("names", "message"),
    [({"a": "X"}, "no genome is called so"), ({"A": "B"}, "would be called B")],
)
def test_new_names_that_cannot_be_meant_are_refused(tmp_path, names, message):
    config = {"gene_orders": str(written(tmp_path, FILES["ntSynt"])), "reading": {"names": names}}
    with pytest.raises(InputError, match=message):
        checked(config)


@pytest.mark.parametrize("cell", ["", "#REF!"])
def test_a_row_whose_block_a_spreadsheet_has_lost_is_refused(tmp_path, cell):
    with pytest.raises(InputError, match=r"line 1: .* is not a block"):
        gensort.read_genomes(written(tmp_path, cell + FILES["ntSynt"][1:]))
