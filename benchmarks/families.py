"""Reading gene orders, families by protein, and synteny blocks."""

import os
import random
import shutil
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from pathlib import Path

from benchmarks.harness import Bench, Table
from gensort.formats.annotations import read_annotation
from gensort.formats.gene_orders import read_genomes
from gensort.formats.grimm import format_genomes
from gensort.genes.families.alignment import AMINO_ACIDS
from gensort.genes.families.assignment import Assignment
from gensort.genes.families.proteins import families_by_proteins
from gensort.genes.families.table import families_by_table
from gensort.markers.blocks import synteny_blocks
from gensort.measures.matrix import distance_matrix
from gensort.model.annotation import Annotation, Locus, Replicon
from gensort.model.genome import Chromosome, Genome, flip
from gensort.simulate.contigs import cut_into_contigs
from gensort.simulate.histories import evolve_tree
from gensort.simulate.model import root_genome
from gensort.simulate.trees import random_tree

# Rounded percentages of the amino acids in proteins, in the order of AMINO_ACIDS.
COMPOSITION = (8, 6, 4, 5, 1, 4, 7, 7, 2, 6, 10, 6, 2, 4, 5, 7, 5, 1, 3, 7)


def run(bench: Bench) -> Iterator[Table]:
    yield reading(bench)
    yield proteins(bench)
    yield blocks()


def reading(bench: Bench) -> Table:
    rng = random.Random(1)
    rows = []
    for count, size in ((200, 5_000), (100, 20_000), (1_000, 20_000)):
        genes = [str(rng.choice((k, -k))) for k in rng.sample(range(1, size + 1), size)]
        chromosomes = tuple(Chromosome(tuple(genes[k::10])) for k in range(10))
        path = bench.scratch / "orders.grimm"
        path.write_text(format_genomes(Genome(f"G{k}", chromosomes) for k in range(count)))
        started = time.process_time()
        read_genomes(path)
        rows.append((f"{count:,}", f"{size:,}", f"{time.process_time() - started:.2f}"))
    return Table("Reading a GRIMM file", ("genomes", "genes each", "CPU seconds"), rows)


def proteins(bench: Bench) -> Table:
    families_by_proteins(simulated_proteomes(2, 10, 0.1)[0])
    cases = {}
    if data := bench.outside("DATA"):
        genomes = real_proteomes(data / "bacteria-a")
        table = families_by_table(genomes, data / "bacteria-a" / "Orthogroups.tsv")
        cases["H. pylori, against its table"] = genomes, table
    cases["simulated, 10% of sites a branch"] = simulated_proteomes(5, 3_000, 0.1)
    cases["simulated, 25% of sites a branch"] = simulated_proteomes(5, 3_000, 0.25)
    cases["simulated, 5% of sites a branch"] = simulated_proteomes(50, 3_000, 0.05)
    rows = []
    searches = ["builtin", "diamond"] if shutil.which("diamond") else ["builtin"]
    for (label, (genomes, truth)), search in product(cases.items(), searches):
        started = cpu_seconds()
        found = groups(families_by_proteins(genomes, bench.threads, search))
        seconds = f"{cpu_seconds() - started:.1f}"
        single = [g for g in groups(truth) if len(g) == len(genomes) == len({n for n, _ in g})]
        share = sum(group in found for group in single) / len(single)
        rows.append((label, len(genomes), f"{len(single):,}", search, f"{share:.1%}", seconds))
    header = ("proteins", "genomes", "single-copy families", "search", "found exactly")
    return Table("Families by protein", (*header, "CPU seconds"), rows)


def cpu_seconds() -> float:
    """Of this process and of those that it has run."""
    return sum(os.times()[:4])


def real_proteomes(folder: Path) -> list[Annotation]:
    paths = sorted(folder.glob("*.gb.gz"))
    return [read_annotation(path, proteins=True) for path in paths]


def groups(assignment: Assignment) -> set[frozenset[tuple[str, int]]]:
    members = defaultdict(set)
    for genome, families in assignment.families.items():
        for place, family in enumerate(families):
            members[family].add((genome, place))
    return {frozenset(group) for family, group in members.items() if family}


def simulated_proteomes(
    leaves: int, families: int, change: float
) -> tuple[list[Annotation], Assignment]:
    """Proteins that drift down a tree. A third of the root's are old paralogues of the others."""
    rng = random.Random(1)
    root = [residues(rng.randint(100, 550), rng) for _ in range(2 * families // 3)]
    root += [drifted(protein, 0.5, rng) for protein in root[: families - len(root)]]
    tree = random_tree(leaves)
    proteomes = [root]
    for parent, _ in tree.branches:
        proteomes.append([drifted(protein, change, rng) for protein in proteomes[parent]])
    genomes = []
    for leaf in tree.leaves:
        loci = tuple(Locus(1, 1, 1, "CDS", protein=protein) for protein in proteomes[leaf])
        genomes.append(Annotation(tree.names[leaf], "", (Replicon("1", loci),)))
    names = tuple(f"family{number}" for number in range(families))
    return genomes, Assignment({genome.name: names for genome in genomes})


def residues(count: int, rng: random.Random) -> str:
    return "".join(rng.choices(AMINO_ACIDS, COMPOSITION, k=count))


def drifted(protein: str, change: float, rng: random.Random) -> str:
    """Substitutions that ignore chemistry, which is harder than nature, and a few indels."""
    letters = list(protein)
    for letter in residues(round(change * len(protein)), rng):
        place = rng.randrange(len(letters))
        if rng.random() < 0.03:
            letters[place : place + rng.randint(0, 3)] = residues(rng.randint(0, 3), rng)
        else:
            letters[place] = letter
    return "".join(letters)


def blocks() -> Table:
    root = root_genome(10_000, 10)
    rows = []
    for leaves, noise, contigs in (
        (5, 0, 0),
        (5, 0.02, 0),
        (5, 0.1, 0),
        (5, 0.1, 200),
        (20, 0.1, 0),
    ):
        rng = random.Random(1)
        clean = list(evolve_tree(root, random_tree(leaves), 10, "balanced").leaves.values())
        genomes = [noisy(genome, noise, rng) for genome in clean]
        if contigs:
            genomes[0] = cut_into_contigs(genomes[0], contigs)
        started = time.process_time()
        condensed = synteny_blocks(genomes, 5)
        seconds = time.process_time() - started
        kept = sum(len(genes) for listed in condensed.members.values() for genes in listed)
        share = kept / sum(genome.gene_count for genome in genomes)
        distances = (f"{mean_dcj(some):.1f}" for some in (clean, genomes, condensed.genomes))
        rows.append((leaves, f"{noise:.0%}", contigs, *distances, f"{share:.1%}", f"{seconds:.1f}"))
    header = ("genomes", "noise", "contigs of one draft", "mean DCJ, no noise", "on genes")
    return Table(
        "Synteny blocks of 5 genes or more, on 10,000 genes",
        (*header, "on blocks", "genes in blocks", "CPU seconds"),
        rows,
    )


def noisy(genome: Genome, share: float, rng: random.Random) -> Genome:
    """That share of the genes is missing, on the wrong strand, split, misplaced or copied."""
    chromosomes = [list(chromosome.genes) for chromosome in genome.chromosomes]
    for _ in range(round(share * genome.gene_count)):
        genes, elsewhere = rng.choices(chromosomes, list(map(len, chromosomes)), k=2)
        place = rng.randrange(len(genes))
        gene = genes[place]
        left, strays = rng.choice(
            [([], []), ([flip(gene)], []), ([gene, gene], []), ([], [gene]), ([gene], [gene])]
        )
        genes[place : place + 1] = left
        place = rng.randint(0, len(elsewhere))
        elsewhere[place:place] = strays
    return Genome(genome.name, tuple(Chromosome(tuple(genes)) for genes in chromosomes if genes))


def mean_dcj(genomes: Sequence[Genome]) -> float:
    values = distance_matrix(genomes).values
    pairs = list(combinations(range(len(genomes)), 2))
    return float(sum(values[first][second] for first, second in pairs)) / len(pairs)
