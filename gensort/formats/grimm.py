"""Gene orders as GRIMM and UniMoG write them: ">name", then signed genes and chromosome ends."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gensort.formats.escapes import UNPRINTABLE, Escapes
from gensort.formats.text import FilePath, excerpt, line_at
from gensort.model import limits
from gensort.model.errors import InputError, raise_together
from gensort.model.genome import Chromosome, Genome

# A word processor turns a hyphen into one of the others.
_MINUS = "-−–—‐‑"
_RESERVED = rf"[\s$|@()#>,;\"]|^[+{_MINUS[1:]}]|(?<=/)/"
_UNSAFE = re.compile(rf"(?:^-|{_RESERVED}|{UNPRINTABLE}|%)+")
_GENE_ESCAPES = Escapes(rf"{_RESERVED}|^[\[\]]")
_NAME_ESCAPES = Escapes(r"#|^\s|[\s,;]\Z")

# Inside the parser every chromosome ends in "$", and a mark after it gives any other shape.
_CIRCLE, _CONTIG = "\x01", "\x02"
# Stand-ins for the quote before a ">", and for the ")" in a name such as trnL(uur).
_QUOTED, _BRACKET = "\x03", "\x04"
_CONTIG_NOTE = re.compile(r"[$|;][ \t]*#[ \t]*contig[ \t,;]*$", re.IGNORECASE | re.MULTILINE)
_BRACKETED = re.compile(r"\(([^\s()$|@]*)\)")
# Square brackets around whole genes, unlike those within a name such as trnL[uur].
_UNKNOWN_SIGN = re.compile(rf"(?<![^\s$\]{_CIRCLE}{_CONTIG}])\[([^\[\]$]*)\](?![^\s$\[])")
_PADDED_NAME = re.compile(r"^>[^#\n]*;[ \t]*$", re.MULTILINE)
_BAR_IN_NAME = re.compile(r"[^\W\d]\|\w|\w\|[^\W\d]")
_HEADER = re.compile(r"^[^\S\n]*\"?>", re.MULTILINE)
_SHOWN_ERRORS = 20


class Record(NamedTuple):
    """A genome, the line of its name, and how its text marks the ends of chromosomes.

    `unsigned` counts the segments that it marks as being of unknown sign.
    """

    genome: Genome
    line: int
    has_ends: bool
    is_closed: bool
    unsigned: int


def safe_family(text: str) -> str:
    """A readable name for a family that can stand in a gene order as it is."""
    if text and not _UNSAFE.search(text):
        return text
    return _UNSAFE.sub("_", text).strip("_").lstrip(_MINUS + "+") or "_"


def format_genomes(genomes: Iterable[Genome]) -> str:
    """A GRIMM file with a line for each chromosome."""
    spelling = _Spelling()
    lines = []
    for genome in genomes:
        lines.append(f">{_NAME_ESCAPES.write(genome.name)}\n")
        lines += [
            spelling.of(chromosome) + (" # contig\n" if chromosome.contig else "\n")
            for chromosome in genome.chromosomes
        ]
    return "".join(lines)


def format_order(genome: Genome) -> str:
    """The chromosomes on one line, where a contig cannot be told from a linear chromosome."""
    plain = " ".join(" ".join(c.genes) + _end(c) for c in genome.chromosomes)
    # Checking the genes together is much faster than one by one, and traces call this a lot.
    letters = "".join(map("".join, (c.genes for c in genome.chromosomes)))
    if re.fullmatch(r"[\w.:'-]*", letters):
        return plain
    return " ".join(map(_Spelling().of, genome.chromosomes))


def parse_order(text: str, name: str = "") -> Genome:
    """The genome whose chromosomes are written in `text`, such as "1 -2 $ 3 4 @"."""
    return _Reader(None, text).record(name, text, 0).genome


def parse_records(text: str, path: FilePath | None = None) -> tuple[str, list[Record]]:
    """What stands before the first name, comments aside, and each genome in the file's order."""
    # Splitting at a fixed string is the fast way; few files indent or quote a name.
    if text.count(">") != text.count("\n>") + text.startswith(">"):
        text = _HEADER.sub(lambda found: ">" + _QUOTED * ('"' in found[0]), text)
    preamble, *entries = ("\n" + text).split("\n>", limits.MAX_GENOMES + 1)
    limits.check_limit(len(entries), limits.MAX_GENOMES, "genomes", path)
    reader = _Reader(path, text)
    records, errors = [], []
    line = preamble.count("\n") + 1
    for entry in entries:
        header, _, body = entry.partition("\n")
        try:
            records.append(reader.named_record(header, body, line))
        except InputError as error:
            errors.append(error)
        line += entry.count("\n") + 1
    errors += _repeated_names(records, path)
    if len(errors) > _SHOWN_ERRORS:
        errors[_SHOWN_ERRORS:] = [InputError(f"and {len(errors) - _SHOWN_ERRORS} more")]
    raise_together(errors)
    return _without_comments(preamble).strip(), records


def _end(chromosome: Chromosome) -> str:
    return " @" if chromosome.circular else " $"


class _Spelling(dict[str, str]):
    """Each gene as it is written."""

    def __missing__(self, gene: str) -> str:
        sign = "-" if gene.startswith("-") else ""
        self[gene] = sign + _GENE_ESCAPES.write(gene.removeprefix("-"))
        return self[gene]

    def of(self, chromosome: Chromosome) -> str:
        return " ".join(map(self.__getitem__, chromosome.genes)) + _end(chromosome)


class _NotAGeneError(Exception):
    pass


class _Genes(dict[str, str]):
    """The gene that each word stands for: checked once, and one string for all genomes."""

    def __missing__(self, word: str) -> str:
        reverse = word[0] in _MINUS
        name = word[1:] if reverse or word[0] == "+" else word
        if not name or name[0] in _MINUS + "+" or ">" in name or not _is_visible(name):
            raise _NotAGeneError(word)
        if name == "]" or (name[0] == "[" and "]" not in name):
            raise _NotAGeneError(word)
        name = _GENE_ESCAPES.read(name.replace(_BRACKET, ")"))
        self[word] = gene = "-" + name if reverse else name
        return gene


def _is_visible(name: str) -> bool:
    return name.isprintable() or not re.search(UNPRINTABLE, name.replace(_BRACKET, ""))


def _semicolons_end_chromosomes(text: str) -> bool:
    """In GRIMM they do, and there are runs of genes between them. In a list there is one gene."""
    if ";" not in text or _PADDED_NAME.search(text):
        return False
    # Only a spreadsheet repeats them, to fill a row.
    genes = re.sub(r">.*|;;+|[|@]", "$", _without_comments(text)).replace(",", " ")
    sizes = [len(piece.rpartition("$")[2].split()) for piece in genes.split(";")[:-1]]
    in_runs = sum(size for size in sizes if size > 1)
    # A list may have a few names with a blank in them, but GRIMM alone sets the sign apart.
    return in_runs > (0 if " ; " in text else sizes.count(1))


class _Reader:
    def __init__(self, path: FilePath | None, text: str) -> None:
        self.path = path
        self.semicolon = "$" if _semicolons_end_chromosomes(text) else " "
        self.genes = _Genes()

    def named_record(self, header: str, body: str, line: int) -> Record:
        # A spreadsheet pads each row with separators, and quotes some cells.
        name = header.partition("#")[0].strip().rstrip(",; \t")
        if name.startswith(_QUOTED):
            name = name[1:].removesuffix('"').replace('""', '"').strip()
        name = _NAME_ESCAPES.read(name)
        if not name:
            raise self.error("a genome has no name", line, "Write its name after the '>'.")
        record = self.record(name, body, line)
        if not record.genome.chromosomes:
            raise self.error(
                f"genome {excerpt(name)} has no genes",
                line,
                "List its genes on the lines below its name, or remove it. If the file was "
                "truncated, copy it again.",
            )
        return record

    def record(self, name: str, body: str, line: int) -> Record:
        body = self.with_uniform_ends(body, line)
        body, unsigned = _UNKNOWN_SIGN.subn(r" \1 ", body) if "[" in body else (body, 0)
        pieces = body.split("$")
        chromosomes, count = [], 0
        for piece, following in zip(pieces, [*pieces[1:], ""], strict=True):
            words = piece.lstrip(_CIRCLE + _CONTIG).split(None, limits.MAX_GENES)
            count += len(words)
            limits.check_limit(count, limits.MAX_GENES, "genes in one genome", self.path, line)
            try:
                genes = tuple(map(self.genes.__getitem__, words))
            except _NotAGeneError as error:
                raise self.not_a_gene(error.args[0], body, line) from None
            if genes:
                mark = following[:1]
                chromosomes.append(Chromosome(genes, mark == _CIRCLE, mark == _CONTIG))
        return Record(Genome(name, tuple(chromosomes)), line, len(pieces) > 1, not genes, unsigned)

    def with_uniform_ends(self, body: str, line: int) -> str:
        """The text with blanks between genes and "$" after chromosomes, on the same lines."""
        if "#" in body:
            body = _CONTIG_NOTE.sub("$" + _CONTIG, body)
        body = _without_comments(body)
        if "|" in body and (bar := _BAR_IN_NAME.search(body)):
            raise self.error(
                f"the '|' in {excerpt(body[max(bar.start() - 9, 0) : bar.end() + 9])} could end "
                "a chromosome or be part of a gene's name",
                line + line_at(body, bar.start()),
                "Put a space after it, or take it out of the name.",
            )
        if "(" in body:
            # A bracket before a word opens a circle, which its partner will close.
            body = _BRACKETED.sub(rf"(\1{_BRACKET}", re.sub(r"(?<![^\s$|@)])\(", " ", body))
        for sign, meaning in (("|", "$"), ("@", "$" + _CIRCLE), (")", "$" + _CIRCLE)):
            body = body.replace(sign, meaning)
        return body.replace(",", " ").replace(";", self.semicolon).replace('"', " ")

    def not_a_gene(self, word: str, body: str, line: int) -> InputError:
        found = re.search(rf"(?<![^\s${_CIRCLE}{_CONTIG}]){re.escape(word)}(?![^\s$])", body)
        remedy = (
            "Start each genome's '>name' on a line of its own."
            if ">" in word
            else "Square brackets come in pairs, around genes of unknown sign."
            if {"[", "]"} & set(word)
            else "Write a gene as its name with at most one sign, and no space between them. If "
            "the file was truncated, copy it again."
        )
        place = line + line_at(body, found.start() if found else 0)
        return self.error(f"{excerpt(word)} is not a gene", place, remedy)

    def error(self, problem: str, line: int, remedy: str) -> InputError:
        return InputError(problem, path=self.path, line=line, remedy=remedy)


def _without_comments(text: str) -> str:
    text = re.sub("#.*", "", text) if "#" in text else text
    return re.sub("//.*", "", text) if "/" in text else text


def _repeated_names(records: list[Record], path: FilePath | None) -> Iterator[InputError]:
    first_line: dict[str, int] = {}
    for record in records:
        name = record.genome.name
        if first_line.setdefault(name, record.line) != record.line:
            yield InputError(
                f"the genome name {excerpt(name)} is repeated from line {first_line[name]}",
                path=path,
                line=record.line,
                remedy="Give each genome a name of its own; a '#' ends a name.",
            )
