"""A gene order dressed as the annotation file that a database would hold for it."""

import io
import random
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import product
from os import PathLike
from textwrap import wrap
from typing import NamedTuple
from urllib.parse import quote

from Bio import SeqIO
from Bio.Seq import Seq, reverse_complement, translate
from Bio.SeqFeature import SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord

from gensort.formats.atomic import write_text
from gensort.model.annotation import Locus, Replicon
from gensort.model.genome import Genome, family

_CODONS = [codon for codon in map("".join, product("ACGT", repeat=3)) if translate(codon) != "*"]
_FEWEST_CODONS, _MOST_CODONS = 100, 400
_LONGEST_SPACER = 400
# The share of a copy's codons that differ from its family's.
_DIVERGENCE = 0.05


class _Sequence(NamedTuple):
    replicon: Replicon
    bases: str | None


def write_annotation(
    genome: Genome,
    path: str | PathLike[str],
    file_format: str = "genbank",
    *,
    proteins: bool = False,
    seed: int = 1,
) -> None:
    """Write a protein-coding gene, named after its family, for each gene of the genome.

    With `proteins` the file also holds DNA, in which the copies of a family code for similar
    proteins in all the genomes written with one seed.
    """
    write_text(path, _WRITERS[file_format](genome.name, list(_lay_out(genome, proteins, seed))))


def _lay_out(genome: Genome, proteins: bool, seed: int) -> Iterator[_Sequence]:
    prefix = re.sub(r"\W+", "_", genome.name, flags=re.ASCII)
    # Two generators, so that asking for proteins moves no gene.
    spacing, filling = (random.Random(f"{use} {seed} {genome.name}") for use in ("gaps", "bases"))
    serial = 0
    for number, chromosome in enumerate(genome.chromosomes, 1):
        loci, parts, end = [], [], 0
        for gene in chromosome.genes:
            serial += 1
            ancestral = random.Random(f"family {seed} {family(gene)}")
            codons = ancestral.randint(_FEWEST_CODONS, _MOST_CODONS)
            spacer, strand = spacing.randint(1, _LONGEST_SPACER), -1 if gene[0] == "-" else 1
            start, end, protein = end + spacer + 1, end + spacer + 3 * (codons + 2), ""
            if proteins:
                coding = _coding_sequence(codons, ancestral, filling)
                parts += filling.choices("ACGT", k=spacer)
                parts.append(coding if strand > 0 else reverse_complement(coding))
                protein = translate(coding, to_stop=True)
            ids = (("locus_tag", f"{prefix}_{serial:05}"),)
            loci.append(Locus(start, end, strand, "CDS", family(gene), ids=ids, protein=protein))
        name = f"{'contig' if chromosome.contig else 'chr'}{number}"
        replicon = Replicon(name, tuple(loci), end, chromosome.circular, chromosome.contig)
        yield _Sequence(replicon, "".join(parts) or None)


def _coding_sequence(codons: int, ancestral: random.Random, own: random.Random) -> str:
    inherited = ancestral.choices(_CODONS, k=codons)
    mutated = (own.choice(_CODONS) if own.random() < _DIVERGENCE else codon for codon in inherited)
    return f"ATG{''.join(mutated)}TAA"


def _genbank(species: str, sequences: list[_Sequence]) -> str:
    text = io.StringIO()
    SeqIO.write((_record(species, *sequence) for sequence in sequences), text, "genbank")
    return text.getvalue()


def _record(species: str, replicon: Replicon, bases: str | None) -> SeqRecord:
    source = {"organism": [species], "mol_type": ["genomic DNA"]}
    if replicon.contig:
        description = f"{species} {replicon.name}, whole genome shotgun sequence"
    else:
        source["chromosome"] = [replicon.name.removeprefix("chr")]
        description = f"{species} chromosome {source['chromosome'][0]}, complete sequence"
    features = [SeqFeature(SimpleLocation(0, replicon.length), "source", qualifiers=source)]
    for locus in replicon.loci:
        place = SimpleLocation(locus.start - 1, locus.end, locus.strand)
        known = {"gene": locus.name, **dict(locus.ids), "translation": locus.protein}
        qualifiers = {key: [value] for key, value in known.items() if value}
        features.append(SeqFeature(place, locus.kind, qualifiers=qualifiers))
    header = {
        "molecule_type": "DNA",
        "topology": "circular" if replicon.circular else "linear",
        "data_file_division": "SYN",
        "keywords": ["WGS"] if replicon.contig else [],
        "source": species,
        "organism": species,
        "comment": "Simulated by gensort.",
    }
    sequence = Seq(bases) if bases else Seq(None, replicon.length)
    name = replicon.name
    return SeqRecord(sequence, name, name, description, features=features, annotations=header)


def _gff3(species: str, sequences: list[_Sequence]) -> str:
    lines = ["##gff-version 3", f"# {species}, simulated by gensort"]
    for replicon, _ in sequences:
        lines.append(f"##sequence-region {replicon.name} 1 {replicon.length}")
        lines += ("\t".join((replicon.name, "gensort", *row)) for row in _gff3_rows(replicon))
    if any(bases for _, bases in sequences):
        lines.append("##FASTA")
        for replicon, bases in sequences:
            lines += [f">{replicon.name}", *wrap(bases or "", 80)]
    return "\n".join(lines) + "\n"


def _gff3_rows(replicon: Replicon) -> Iterator[tuple[str, ...]]:
    region = f"ID={replicon.name};genome={'genomic' if replicon.contig else 'chromosome'}"
    region += ";Is_circular=true" * replicon.circular
    yield "region", "1", str(replicon.length), ".", "+", ".", region
    for locus in replicon.loci:
        tag, name = dict(locus.ids)["locus_tag"], quote(locus.name, safe="")
        place = str(locus.start), str(locus.end), ".", "+" if locus.strand > 0 else "-"
        known = f"gene={name};locus_tag={tag}"
        yield "gene", *place, ".", f"ID=gene-{tag};Name={name};gene_biotype=protein_coding;{known}"
        yield "CDS", *place, "0", f"ID=cds-{tag};Parent=gene-{tag};{known}"


_WRITERS: Mapping[str, Callable[[str, list[_Sequence]], str]] = {"genbank": _genbank, "gff3": _gff3}
