"""A file of gene orders, whichever program wrote it."""

import re
from collections.abc import Callable
from typing import NamedTuple

from gensort.formats.grimm import Record, parse_records
from gensort.formats.text import FilePath, excerpt, read_text
from gensort.model.errors import InputError
from gensort.model.genome import Genome, family
from gensort.model.wording import listing

_FORM = "Write '>name' on a line, and that genome's genes below it, such as '1 -3 2 $'."
_UNKNOWN = (
    "the format is unknown: no line starts with '>', as in gene orders, and these are not the "
    "synteny blocks of ntSynt, Sibelia, maf2synteny or Mauve"
)
_GENES_LINE = re.compile(r"[$|@][ \t]*$|\d ?\)[ \t]*$(?<!\d{4}\))|^[-+\d \t]*\d[ \t]*$", re.M)
_SEQUENCE = re.compile(r"[ACGTUNacgtun-]{20,}|[A-Z*-]{50,}")


class GeneOrderFile(NamedTuple):
    """The genomes in the file's order, and what the user should know of how they were read."""

    genomes: dict[str, Genome]
    notices: tuple[str, ...]


def read_genomes(path: FilePath) -> dict[str, Genome]:
    """The genomes of a GRIMM, UniMoG, CREx or PhyloSuite file, by name."""
    return read_gene_orders(path).genomes


def read_gene_orders(path: FilePath) -> GeneOrderFile:
    """Like `read_genomes`, with notices."""
    return parse_gene_orders(read_text(path, exact=True), path)


def parse_gene_orders(text: str, path: FilePath | None = None) -> GeneOrderFile:
    """Like `read_gene_orders`, from the file's text."""
    parse = next(parse for is_shown_by, parse in GENE_ORDER_FORMATS if is_shown_by(text))
    genomes, notices = parse(text, path)
    return GeneOrderFile({genome.name: genome for genome in genomes}, tuple(notices))


def _parse_lists(text: str, path: FilePath | None) -> tuple[list[Genome], list[str]]:
    title, records = parse_records(text, path)
    if not records:
        problem = _UNKNOWN if title else None
        raise InputError(problem or "the file is empty", path=path, remedy=_FORM)
    if _GENES_LINE.search(title):
        raise InputError("there are genes before the first name", path=path, line=1, remedy=_FORM)
    _check_not_sequences(records[0], path)
    _check_not_truncated(records, text, path)
    genomes = [record.genome for record in records]
    notices = []
    if title.strip(",; \t\n"):
        notices.append(f"The text before the first genome was taken for a title: {excerpt(title)}.")
    if unsigned := [record.genome.name for record in records if record.unsigned]:
        notices.append(
            f"Square brackets mark segments of unknown sign in {listing(unsigned)}. These were "
            "read as they are written, so an inversion of just such a segment is no evidence."
        )
    if not any(record.has_ends for record in records) and _has_names(genomes[0]):
        # Numbered markers, the usual case, are spared the tables of gene names.
        from gensort.formats.organelle_lists import read_as_organelles

        genomes, told = read_as_organelles(genomes) or (genomes, [])
        notices += told
    return genomes, notices


_Parser = Callable[[str, FilePath | None], tuple[list[Genome], list[str]]]
# A test of a file's text, and what gives its genomes and notices. The first that passes is taken.
GENE_ORDER_FORMATS: tuple[tuple[Callable[[str], bool], _Parser], ...] = (
    (lambda _: True, _parse_lists),
)


def _has_names(genome: Genome) -> bool:
    return not all(family(gene).isdigit() for gene in genome.genes())


def _check_not_sequences(record: Record, path: FilePath | None) -> None:
    if not record.has_ends and _SEQUENCE.fullmatch(next(record.genome.genes())):
        raise InputError(
            "this is a FASTA file of sequences, not of gene orders",
            path=path,
            line=record.line + 1,
            remedy="Annotate the genomes, and list the annotation files under 'species'.",
        )


def _check_not_truncated(records: list[Record], text: str, path: FilePath | None) -> None:
    """The end of a genome's last chromosome may go unmarked, so judge by the file's own habit."""
    *earlier, last = records
    if last.is_closed:
        return
    if all(record.is_closed for record in earlier) and (earlier or last.has_ends):
        sign = "its last chromosome has no end mark, as the others have"
    elif text.rstrip(" \t").endswith("\n"):
        return
    elif len(sizes := {record.genome.gene_count for record in earlier}) == 1 and (
        last.genome.gene_count < min(sizes)
    ):
        sign = "it has fewer genes than the others, and stops in the middle of a line"
    else:
        return
    raise InputError(
        f"the file looks truncated in genome {excerpt(last.genome.name)}: {sign}",
        path=path,
        line=text.rstrip().count("\n") + 1,
        remedy="Copy it again or, if it is whole, end it with '$' (linear) or '@' (circular).",
    )
