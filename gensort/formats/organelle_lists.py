"""The gene-order lists of CREx and PhyloSuite: organelles' gene names, and no chromosome ends."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from gensort.model.annotation import Locus
from gensort.model.genome import Chromosome, Genome, family
from gensort.nomenclature.organelle_genes import recognise

# So many different protein or rRNA genes of organelles tell such a list from one of markers.
_TELLTALE_GENES = 2
_MOST_FAMILIES = 1000
_COPY = re.compile(r"_copy[0-9]*$", re.IGNORECASE)
_TRNA = re.compile(r"(?:trn)?([a-z][12]?)(?:\([acgtu]{3}\))?")


def read_as_organelles(genomes: Sequence[Genome]) -> tuple[list[Genome], list[str]] | None:
    """The genomes as circles, with one spelling a gene, and notices; None for other lists."""
    spellings = Counter(name for genome in genomes for name in genome.copies())
    if len(spellings) > _MOST_FAMILIES:
        return None
    known = {name: _known(_COPY.sub("", name)) for name in spellings}
    organellar = sum(bool(known[name] or _TRNA.fullmatch(name.lower())) for name in spellings)
    if len(set(known.values()) - {""}) < _TELLTALE_GENES or 2 * organellar < len(spellings):
        return None
    renamed = _one_spelling(genomes, spellings)
    circles = [Genome(genome.name, (_circle(genome, renamed),)) for genome in genomes]
    notices = [
        "The gene orders name organelles' genes and mark no chromosome ends, so each was read as "
        "one circle. End a genome with '$' to make it linear."
    ]
    if changes := [f"{old} as {new}" for old, new in sorted(renamed.items()) if old != new]:
        notices.append(f"Gene names were read as follows: {', '.join(changes)}.")
    return circles, notices


def _known(name: str) -> str:
    """The standard name of a protein or rRNA gene, or ""."""
    locus = Locus(1, 1, 1, "gene", name)
    found = recognise(locus, plastid=False) or recognise(locus, plastid=True)
    return found.family if found and found.kind != "tRNA" else ""


def _meaning(name: str) -> str:
    """What two spellings of one gene share. Leucine and serine each have two tRNAs."""
    trna = _TRNA.fullmatch(name.lower())
    if trna and trna[1] not in ("l", "s"):
        return f"trn{trna[1]}"
    return _known(name) or name.casefold()


def _one_spelling(genomes: Sequence[Genome], spellings: Counter[str]) -> dict[str, str]:
    """Synonyms take the commonest spelling, unless one genome has both, and so tells them apart."""
    stem = {name: _COPY.sub("", name) or name for name in spellings}
    meaning = {name: _meaning(name) for name in stem.values()}
    distinguished = set()
    for genome in genomes:
        meanings = Counter(meaning[name] for name in {stem[name] for name in genome.copies()})
        distinguished |= {meant for meant, count in meanings.items() if count > 1}
    synonyms = defaultdict(list)
    for name in sorted(meaning, key=lambda name: (-spellings[name], name)):
        synonyms[meaning[name]].append(name)
    return {
        name: short if meaning[short] in distinguished else synonyms[meaning[short]][0]
        for name, short in stem.items()
    }


def _circle(genome: Genome, renamed: dict[str, str]) -> Chromosome:
    genes = ("-" * gene.startswith("-") + renamed[family(gene)] for gene in genome.genes())
    return Chromosome(tuple(genes), circular=True)
