"""Annotation files for tests, written the way NCBI, ENA and Ensembl write them."""

import random
from dataclasses import dataclass, field

from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqFeature import CompoundLocation, SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord

from gensort.formats.grimm import format_order
from gensort.genes.build import build_gene_orders
from gensort.genes.settings import Settings

SLOT, GENE = 1000, 600


@dataclass
class Feature:
    """`parts` are (start, end, strand), counted from 1, in the order in which they are read."""

    kind: str
    parts: list
    qualifiers: dict = field(default_factory=dict)


@dataclass
class Record:
    name: str
    length: int
    features: list
    topology: str = "linear"
    source: dict = field(default_factory=dict)
    definition: str = "a test record"
    sequence: str = ""


def random_bases(length, seed):
    return "".join(random.Random(seed).choices("ACGT", k=length))


def record(order, name="chr1", topology="linear", **details):
    """A record with each signed gene of `order` in a slot of its own, and no sequence but N."""
    features = []
    for slot, gene in enumerate(order.split()):
        plain = gene.removeprefix("-")
        kind = {"trn": "tRNA", "rrn": "rRNA"}.get(plain[:3], "CDS")
        part = (slot * SLOT + 201, slot * SLOT + 200 + GENE, -1 if gene[0] == "-" else 1)
        features.append(Feature(kind, [part], {"gene": plain}))
    return Record(name, len(features) * SLOT, features, topology, **details)


def organelle(order, kind="mitochondrion", topology="circular", name="X1", **details):
    return record(order, name, topology, source={"organelle": kind}, **details)


def from_biopython(parsed):
    features = [
        Feature(
            one.type,
            [(int(part.start) + 1, int(part.end), part.strand) for part in one.location.parts],
            {key: values[0] for key, values in one.qualifiers.items()},
        )
        for one in parsed.features
        if one.type in ("CDS", "tRNA", "rRNA", "source")
    ]
    source = next(one.qualifiers for one in features if one.kind == "source")
    genes = [one for one in features if one.kind != "source"]
    topology = parsed.annotations["topology"]
    return Record(parsed.id, len(parsed), genes, topology, source, sequence=str(parsed.seq))


def _as_biopython(one):
    def feature(kind, parts, qualifiers):
        pieces = [SimpleLocation(start - 1, end, strand) for start, end, strand in parts]
        location = pieces[0] if len(pieces) == 1 else CompoundLocation(pieces)
        return SeqFeature(location, kind, qualifiers={k: [v] for k, v in qualifiers.items()})

    features = [feature("source", [(1, one.length, 1)], one.source)]
    for gene in one.features:
        shared = {k: v for k, v in gene.qualifiers.items() if k in ("gene", "locus_tag")}
        features += [feature("gene", gene.parts, shared)] * (gene.kind != "gene")
        features.append(feature(gene.kind, gene.parts, gene.qualifiers))
    annotations = {"molecule_type": "DNA", "topology": one.topology}
    sequence = Seq(one.sequence or "N" * one.length)
    return SeqRecord(sequence, one.name, one.name, one.definition, [], features, annotations)


def write_flat(path, records, layout="genbank"):
    SeqIO.write(map(_as_biopython, records), path, layout)
    return path


def _rows(one, gene):
    """The parts as GFF has them: a row across the origin ends beyond the sequence."""
    parts = sorted(gene.parts)
    if len(parts) == 2 and (parts[0][0], parts[1][1]) == (1, one.length):
        return [(parts[1][0], one.length + parts[0][1], parts[0][2])]
    return gene.parts


def gff3_lines(records):
    lines = ["##gff-version 3"]
    for one in records:
        shape = ";Is_circular=true" * (one.topology == "circular")
        kind = one.source.get("organelle", "").split(":")[-1] or "chromosome"
        lines.append(f"{one.name}\t.\tregion\t1\t{one.length}\t.\t+\t.\tgenome={kind}{shape}")
        for number, gene in enumerate(one.features):
            text = "".join(
                f";{key}=" + value.replace("%", "%25").replace(";", "%3B").replace(",", "%2C")
                for key, value in gene.qualifiers.items()
                if key != "translation"
            )
            tag = f"{one.name}-{number}"
            for start, end, strand in _rows(one, gene):
                place = f"{start}\t{end}\t.\t{'+' if strand > 0 else '-'}"
                lines.append(f"{one.name}\t.\tgene\t{place}\t.\tID=gene-{tag}")
                lines.append(
                    f"{one.name}\t.\t{gene.kind}\t{place}\t0\tID={tag};Parent=gene-{tag}{text}"
                )
    return lines


def write_lines(path, lines):
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return path


def write_fasta(path, records):
    return write_lines(path, [f">{one.name} a sequence\n{one.sequence}" for one in records])


def build(folder, genomes, **settings):
    """The gene orders of genomes that are given as lists of records."""
    species = {
        name: write_flat(folder / f"{name}.gb", records) for name, records in genomes.items()
    }
    return build_gene_orders(species, Settings(**settings))


def order_of(path, **settings):
    """One file's gene order by name, as a line of text."""
    orders = build_gene_orders({"G": path}, Settings(**{"method": "names", **settings}))
    return format_order(orders.genomes["G"])
