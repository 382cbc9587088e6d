"""Five whole genomes, beside the ancestors that AGORA publishes for them."""

import csv
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from benchmarks.ancestors_instances import Instances, adjacencies
from benchmarks.harness import Bench, Table
from gensort.formats.gene_orders import read_genomes
from gensort.formats.grimm import format_genomes
from gensort.formats.text import read_text
from gensort.genes.build import build_gene_orders
from gensort.genes.settings import Settings
from gensort.model.genome import Chromosome, Genome, family


def run(bench: Bench) -> Iterator[Table]:
    instances = Instances(bench)
    if instances.data is None:
        return
    source, folder = instances.data / "eukaryote-b", bench.scratch
    species = {path.name.split(".")[0]: path for path in sorted(source.glob("*.bed.gz"))}
    orders = build_gene_orders(species, Settings(table=source / "Orthogroups.tsv.gz"))
    (folder / "leaves.grimm").write_text(format_genomes(orders.genomes.values()))
    (folder / "tree.nwk").write_text(read_text(source / "tree.nwk"))
    cost = instances.solve(folder)
    families = {
        place.id: family(gene)
        for name, genome in orders.genomes.items()
        for place, gene in zip(orders.places[name], genome.genes(), strict=True)
    }
    rows = []
    for name, ours in sorted(read_genomes(folder / "out/ancestors.grimm").items()):
        theirs = _agora(source / f"reference/ancGenome.{name}.list.gz", families)
        wanted = adjacencies(theirs)
        share = (wanted & adjacencies(ours)).total() / wanted.total()
        pieces = (f"{len(g.chromosomes):,} ({_longer_than_a_gene(g)})" for g in (ours, theirs))
        rows.append(
            [name, f"{ours.gene_count:,}", f"{theirs.gene_count:,}", f"{share:.1%}", *pieces]
        )
    yield Table(
        f"Ancestors of eukaryote-b ({cost.seconds:.0f} s, {cost.megabytes:.0f} MB) beside AGORA's; "
        "in brackets, pieces of two genes or more",
        ["ancestor", "genes", "AGORA's", "AGORA's adjacencies found", "pieces", "AGORA's"],
        rows,
    )


def _longer_than_a_gene(genome: Genome) -> int:
    return sum(len(chromosome) > 1 for chromosome in genome.chromosomes)


def _agora(path: Path, families: dict[str, str]) -> Genome:
    """A line is a piece, two ranks, a strand, an ancestral gene and its living descendants."""
    pieces = defaultdict(list)
    for piece, _, _, strand, genes in csv.reader(read_text(path).splitlines(), delimiter="\t"):
        own, *descendants = genes.split()
        name = next((families[gene] for gene in descendants if gene in families), own)
        pieces[piece].append("-" + name if strand == "-1" else name)
    return Genome(path.name, tuple(Chromosome(tuple(genes)) for genes in pieces.values()))
