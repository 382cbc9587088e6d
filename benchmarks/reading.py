"""Time and memory from annotation files to gene orders, at full size and at a tenth of it."""

import sys
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path

from benchmarks.harness import Bench, Table, measure

_BUILD = """
import sys
from pathlib import Path
from gensort.genes.build import build_gene_orders
from gensort.genes.settings import Settings

files = Path(sys.argv[1]).read_text().splitlines()
species = {f"G{k}": Path(file) for k, file in enumerate(files)}
orders = build_gene_orders(species, Settings(method="names"))
print(sum(account.read for account in orders.accounts))
"""
_ISOFORMS, _EXONS = 7, 10
_NCBI = "gene=g{g};product=a protein of some length%2C isoform X{t};Dbxref=GeneID:{g},GenBank:X{t}"
# The attributes of each kind of row, with the numbers of the gene, the transcript and the exon.
DIALECTS = {
    "Ensembl": {
        "gene": "ID=gene:ENSG{g};Name=g{g};biotype=protein_coding;version=1",
        "mRNA": "ID=transcript:ENST{t};Parent=gene:ENSG{g};transcript_id=ENST{t};version=1",
        "exon": "Parent=transcript:ENST{t};Name=ENSE{t}{n};constitutive=0;ensembl_phase=0;rank={n}",
        "CDS": "ID=CDS:ENSP{t};Parent=transcript:ENST{t};protein_id=ENSP{t};version=1",
    },
    "NCBI": {
        "gene": "ID=gene-g{g};Dbxref=GeneID:{g};Name=g{g};gene=g{g};gene_biotype=protein_coding",
        "mRNA": "ID=rna-XM_{t};Parent=gene-g{g};Name=XM_{t};gbkey=mRNA;" + _NCBI,
        "exon": "ID=exon-XM_{t}-{n};Parent=rna-XM_{t};gbkey=mRNA;transcript_id=XM_{t};" + _NCBI,
        "CDS": "ID=cds-XP_{t};Parent=rna-XM_{t};Name=XP_{t};gbkey=CDS;protein_id=XP_{t};" + _NCBI,
    },
    "Phytozome": {
        "gene": "ID=Gene{g}.v1;Name=Gene{g}",
        "mRNA": "ID=Rna{t}.v1;Name=Rna{t};pacid={t};longest=0;Parent=Gene{g}.v1",
        "exon": "ID=Rna{t}.v1.exon.{n};Parent=Rna{t}.v1;pacid={t}",
        "CDS": "ID=Rna{t}.v1.CDS.{n};Parent=Rna{t}.v1;pacid={t}",
    },
}


def run(bench: Bench) -> Iterator[Table]:
    rows = []
    sizes = [("Ensembl", 2_200), ("Ensembl", 22_000), ("NCBI", 11_000), ("Phytozome", 27_000)]
    for dialect, genes in sizes:
        gff = write_eukaryote(bench.scratch / "genome.gff3", genes, dialect)
        label = f"one simulated GFF3 of {gff.stat().st_size / 1e6:.0f} MB, as {dialect} writes it"
        rows.append(_row(bench, label, [gff]))
    if data := bench.outside("DATA"):
        sets = [
            ("mitogenomes", "mito-a/**/*.gb", 1000),
            ("plastomes", "plastid-a/*.gb.gz", 200),
            ("bacteria", "bacteria-a/*.gb.gz", 50),
        ]
        for label, pattern, size in sets:
            for count in (size // 10, size):
                files = _copies(
                    sorted(data.glob(pattern)), count, bench.scratch / f"{label}{count}"
                )
                rows.append(_row(bench, f"{count:,} {label}", files))
    yield Table(
        "Reading annotations, families by name (real files, repeated to make up the number)",
        ["input", "genes", "CPU seconds", "MB"],
        rows,
    )


def _row(bench: Bench, label: str, files: list[Path]) -> list[object]:
    listed = bench.scratch / "files.txt"
    listed.write_text("\n".join(map(str, files)))
    result = measure([sys.executable, "-c", _BUILD, listed])
    return [label, f"{int(result.stdout):,}", f"{result.cpu_seconds:.1f}", round(result.megabytes)]


def _copies(files: list[Path], count: int, folder: Path) -> list[Path]:
    """Links under new names, since a file that is listed twice is read once."""
    folder.mkdir()
    links = [folder / str(number) for number in range(count)]
    for link, file in zip(links, islice(cycle(files), count), strict=True):
        link.symlink_to(file)
    return links


def write_eukaryote(path: Path, genes: int, dialect: str) -> Path:
    """Rows in one of the `DIALECTS`, about as many for each gene as a mammal's annotation has."""
    with path.open("w") as out:
        for gene in range(genes):
            sequence, base = 20 * gene // genes + 1, gene % (genes // 20) * 30_000 + 1
            rows = [("gene", 0, 20_000, 0)]
            for isoform in range(_ISOFORMS):
                rows.append(("mRNA", 0, 20_000, isoform))
                for start in range(0, 2000 * _EXONS, 2000):
                    end = start + 149 + 3 * ((gene + isoform) % _ISOFORMS)
                    rows += [("exon", start, end, isoform), ("CDS", start, end, isoform)]
            for kind, start, end, isoform in rows:
                text = DIALECTS[dialect][kind].format(
                    g=f"{gene:011}", t=f"{gene:010}{isoform}", n=start // 2000
                )
                out.write(f"{sequence}\t.\t{kind}\t{base + start}\t{base + end}\t.\t+\t0\t{text}\n")
    return path
