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


def run(bench: Bench) -> Iterator[Table]:
    rows = []
    for genes in (2_000, 20_000):
        gff = _write_eukaryote(bench.scratch / f"{genes}.gff3", genes)
        label = f"one simulated GFF3 of {gff.stat().st_size / 1e6:.0f} MB"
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


def _write_eukaryote(path: Path, genes: int) -> Path:
    """Rows as Ensembl writes them, about as many as a mammal's annotation has."""
    with path.open("w") as out:

        def row(gene: int, kind: str, start: int, end: int, attributes: str) -> None:
            base = gene // 20 * 30_000 + 1
            out.write(f"{gene % 20 + 1}\t.\t{kind}\t{base + start}\t{base + end}\t.\t+\t0\t")
            out.write(f"{attributes};version=1\n")

        for gene in range(genes):
            name = f"ENSG{gene:011}"
            row(gene, "gene", 0, 20_000, f"ID=gene:{name};Name=g{gene};biotype=protein_coding")
            for isoform in range(_ISOFORMS):
                tag = f"{gene:010}{isoform}"
                parent = f"transcript:ENST{tag}"
                row(gene, "mRNA", 0, 20_000, f"ID={parent};Parent=gene:{name};transcript_id={tag}")
                for start in range(0, 2000 * _EXONS, 2000):
                    exon = f"Name=ENSE{tag}{start};constitutive=0;ensembl_phase=0;rank=1"
                    coding = f"ID=CDS:ENSP{tag};Parent={parent};protein_id=ENSP{tag}"
                    row(gene, "exon", start, start + 149, f"Parent={parent};{exon}")
                    row(gene, "CDS", start, start + 149, coding)
    return path
