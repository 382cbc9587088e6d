"""What a folder of downloads holds: genomes, a tree, a table of orthologues."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import compress, islice
from pathlib import Path

from gensort.arrays.parallel import Progress, no_progress
from gensort.formats.annotation_files import (
    DATASETS_STEM,
    fasta_beside,
    format_of,
    is_named_like_annotation,
    is_named_like_genome,
    is_named_like_sequences,
    preference,
    stem_of,
    suffix_of,
)
from gensort.formats.annotations import read_annotation
from gensort.formats.bare_fasta import FASTA, sequences_to_annotate
from gensort.formats.blocks.table import block_format_of
from gensort.formats.cells import cells_of
from gensort.formats.marker_tables import (
    BUSCO,
    MARKER_FORMATS,
    PLAIN,
    is_run,
    lineage_of,
    tables_in,
)
from gensort.formats.text import read_lines
from gensort.genes.families.assignment import loci_of
from gensort.genes.families.table import is_orthology_table
from gensort.genes.ready import read_ready
from gensort.genes.species import members_of, plain_name
from gensort.model.annotation import Annotation
from gensort.model.errors import InputError
from gensort.model.wording import listing

_ASSEMBLY_REPORT = "assembly_data_report.jsonl"
_ASSEMBLY = re.compile(r"GC([AF])_(\d{9})")
_ORDER_SUFFIXES = (".grimm", ".unimog", ".crex")
_PROSE_SUFFIXES = (".md", ".html", ".json", ".jsonl", ".log", ".yaml", ".yml", ".pdf", ".png")
# What BUSCO and its users add to a genome's name.
_SEARCH_WORDS = re.compile(
    r"(^|[._-])(full_table(_busco_format)?|buscos?\d?|compleasm|[a-z]+_odb\d+|f(n?a|asta)$)"
    r"(?![^._-])",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Found:
    """One genome. `aliases` are other names that a tree or a table may have for it."""

    annotation: Annotation
    aliases: tuple[str, ...]
    shares_its_file: bool = False


@dataclass
class Survey:
    """The files of a folder by what they are. `refused` has those that only look like genomes."""

    genomes: list[Found] = field(default_factory=list)
    trees: list[Path] = field(default_factory=list)
    tables: list[Path] = field(default_factory=list)
    gene_orders: list[Path] = field(default_factory=list)
    two_columns: list[Path] = field(default_factory=list)
    refused: list[InputError] = field(default_factory=list)
    # Folders below the one whose genomes were taken.
    passed_over: list[Path] = field(default_factory=list)


def survey(source: Path, progress: Progress = no_progress) -> Survey:
    """Look at a folder, or at one file. The genomes are those nearest to the top."""
    found = Survey()
    bare: list[list[Path]] = []
    for depth, files in enumerate(_levels(source)):
        if found.genomes or found.gene_orders:
            folders = {file.parent for file in files if is_named_like_annotation(file)}
            found.passed_over += sorted(folders)
            continue
        versions: dict[tuple[Path, str], list[Path]] = defaultdict(list)
        for file in files:
            if not _sorted_aside(file, found):
                versions[file.parent, stem_of(file)].append(file)
        for done, candidates in enumerate(versions.values(), 1):
            _read_best(sorted(candidates, key=preference), found, nested=depth > 0)
            progress(done, len(versions))
        if any(one.annotation.format not in MARKER_FORMATS for one in found.genomes):
            # Beside annotations, a table of names and numbers is more likely something else.
            found.genomes = [one for one in found.genomes if one.annotation.format != PLAIN]
        bare.append(_bare_sequences([file for group in versions.values() for file in group], found))
    _settle_bare_sequences(list(filter(None, bare)), found)
    found.genomes = _named_apart(_of_one_lineage(_without_twins(found)))
    return found


def _levels(source: Path) -> Iterator[list[Path]]:
    """The visible files at each depth. Linked folders are entered once."""
    entries = sorted(source.iterdir()) if source.is_dir() else [source]
    seen = {source.resolve()}
    while entries:
        visible = [one for one in entries if one == source or not one.name.startswith((".", "__"))]
        yield [one for one in visible if one.is_file()]
        entries = []
        for folder in visible:
            if folder.is_dir() and folder.resolve() not in seen:
                seen.add(folder.resolve())
                # The other files of a search hold single genes, and look like annotations.
                entries += (is_run(folder) and tables_in(folder)) or sorted(folder.iterdir())


def _sorted_aside(file: Path, found: Survey) -> bool:
    """File away what is no annotation, and say whether this is such a file."""
    if suffix_of(file) in _PROSE_SUFFIXES:
        return True
    if is_named_like_annotation(file):
        return False
    try:
        head = [line.strip() for line in islice(read_lines(file), 20) if line.strip()]
    except InputError as error:
        if suffix_of(file) in ("", ".tar"):
            found.refused.append(error)
        return True
    if head and head[0].upper().startswith(("(", "#NEXUS", "[&")):
        found.trees.append(file)
    elif _holds_gene_orders(file, head):
        found.gene_orders.append(file)
    elif is_orthology_table(file):
        found.tables.append(file)
    else:
        if head and all(len(cells_of(line)) == 2 for line in head if line[0] != "#"):
            found.two_columns.append(file)
        return False
    return True


def _holds_gene_orders(file: Path, head: list[str]) -> bool:
    rows = [line for line in head if not line.startswith((">", "#"))]
    spaced = len(rows) < len(head) and any(len(row.split()) > 2 for row in rows)
    listed = spaced and any(one[0] == ">" for one in head)
    if suffix_of(file) in _ORDER_SUFFIXES or listed or block_format_of("\n".join(head)):
        with suppress(InputError):
            return len(read_ready(file).names) > 1
    return False


def _read_best(candidates: list[Path], found: Survey, nested: bool) -> None:
    """Take one genome's first file that can be read."""
    errors = []
    for file in candidates:
        try:
            if format_of(file)[0] == FASTA:
                continue
            annotation = read_annotation(file, proteins=True)
        except InputError as error:
            errors += [error] * (is_named_like_annotation(file) or "full_table" in file.name)
            continue
        if annotation.format in MARKER_FORMATS:
            found.genomes.append(_searched_genome(annotation))
            return
        # Any table of names and numbers may pass for BED, unless it has strands.
        if is_named_like_annotation(file) or any(one.strand for one in loci_of(annotation)):
            found.genomes += _genomes_in(annotation, nested)
            return
    found.refused += errors[:1]


def _bare_sequences(files: list[Path], found: Survey) -> list[Path]:
    annotations = {Path(genome.annotation.path) for genome in found.genomes}
    annotations.update(filter(is_named_like_annotation, files))
    used = annotations.union(*map(fasta_beside, annotations))
    return [file for file in files if is_named_like_sequences(file) and file not in used]


def _settle_bare_sequences(levels: list[list[Path]], found: Survey) -> None:
    """FASTA files are the genomes where there are too few others. None goes missing unnoticed."""
    bare = [file for level in levels for file in level]
    if levels and len(found.genomes) < 2 and not found.gene_orders:
        for file in filter(is_named_like_genome, levels[0]):
            bare.remove(file)
            try:
                format_of(file)
                sequences_to_annotate(read_lines(file), file)
            except InputError as error:
                found.refused.append(error)
                continue
            # Finding the genes takes seconds a genome, and is left to the run.
            sequence = Annotation(stem_of(file), str(file), (), FASTA)
            found.genomes.append(
                Found(sequence, (_organism_in_report(file.parent), file.parent.name))
            )
    if bare:
        problem = f"no annotation goes with {listing(map(str, bare))}"
        remedy = (
            "Download the GenBank or GFF3 file. The sequence of a bacterium, an archaeon or a "
            "phage can also be added to `species` as it is."
        )
        found.refused.append(InputError(problem, remedy=remedy))


def _genomes_in(annotation: Annotation, nested: bool) -> list[Found]:
    file, members = Path(annotation.path), members_of(annotation)
    if len(members) > 1:
        return [
            Found(
                replace(annotation, name=member.name, replicons=member.replicons),
                member.aliases,
                True,
            )
            for member in members
        ]
    organism = annotation.replicons[0].organism or _organism_in_report(file.parent)
    folder = file.parent.name if nested or annotation.name == DATASETS_STEM else ""
    name = (plain_name(organism) or folder) if annotation.name == DATASETS_STEM else annotation.name
    aliases = (organism, folder, f"{organism} {folder}", *members[0].aliases)
    return [Found(replace(annotation, name=name or file.name), aliases)]


def _searched_genome(table: Annotation) -> Found:
    """BUSCO calls every table alike, so the genome's name may be that of a folder above."""
    folders = (one.name for one in Path(table.path).absolute().parents)
    for written in (table.name, *(name for name in folders if not name.startswith("run_"))):
        if name := _SEARCH_WORDS.sub("", written).strip("._-"):
            return Found(replace(table, name=name), (written,))
    return Found(table, ())


def _without_twins(found: Survey) -> list[Found]:
    """GenBank's GCA_ and RefSeq's GCF_ of one number are one assembly. RefSeq's is taken."""
    paths = [Path(one.annotation.path) for one in found.genomes]
    accessions = [_ASSEMBLY.search(f"{path.name} {path.parent.name}") for path in paths]
    in_refseq = {one[2] for one in accessions if one and one[1] == "F"}
    is_twin = [bool(one and one[1] == "A" and one[2] in in_refseq) for one in accessions]
    found.refused += [
        InputError("this is GenBank's copy of an assembly that is also here as GCF", path=path)
        for path in dict.fromkeys(compress(paths, is_twin))
    ]
    return [genome for genome, twin in zip(found.genomes, is_twin, strict=True) if not twin]


def _of_one_lineage(genomes: list[Found]) -> list[Found]:
    """Of a genome's several searches, take the one for the lineage that most genomes have."""
    searches: dict[str, dict[str, Found]] = defaultdict(dict)
    for one in genomes:
        if one.annotation.format == BUSCO:
            searches[lineage_of(Path(one.annotation.path))][one.annotation.name] = one
    if len(searches) < 2:
        return genomes

    def reach(found: dict[str, Found]) -> tuple[int, int]:
        return len(found), sum(len(loci_of(one.annotation)) for one in found.values())

    best = max(searches.values(), key=reach)
    return [one for one in genomes if best.get(one.annotation.name, one) is one]


def _organism_in_report(assembly: Path) -> str:
    """The species that NCBI Datasets gives for the assembly in this folder."""
    report = assembly.parent / _ASSEMBLY_REPORT
    with suppress(InputError, OSError, ValueError, LookupError, TypeError):
        for line in read_lines(report):
            if f'"{assembly.name}"' in line and json.loads(line)["accession"] == assembly.name:
                return str(json.loads(line)["organism"]["organismName"])
    return ""


def _named_apart(genomes: list[Found]) -> list[Found]:
    """Genomes of one name get their folder's name, and failing that their file's, after it."""
    for attribute in ("parent", "name"):
        taken = Counter(one.annotation.name for one in genomes)
        genomes = [
            _suffixed(one, attribute) if taken[one.annotation.name] > 1 else one for one in genomes
        ]
    return genomes


def _suffixed(genome: Found, attribute: str) -> Found:
    file = Path(genome.annotation.path)
    word = file.parent.name if attribute == "parent" else file.name
    # A genome is picked from a file of many by its name, which must stay one of its aliases.
    name = plain_name(
        genome.aliases[0] if genome.shares_its_file else f"{genome.annotation.name} {word}"
    )
    return replace(genome, annotation=replace(genome.annotation, name=name))
