"""Families from a table of orthologues."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path, PurePath
from typing import NamedTuple

from gensort.formats.orthogroups import Column, Orthogroups, has_known_header, parse_orthogroups
from gensort.formats.orthoxml import is_orthoxml, parse_orthoxml
from gensort.formats.roary_ids import digest_in, with_own_ids
from gensort.formats.text import FilePath, excerpt, read_lines, read_text
from gensort.genes.families.assignment import Assignment, distinct_names, loci_of
from gensort.genes.families.table_ids import GenomeIds, Match
from gensort.model.annotation import Annotation
from gensort.model.errors import InputError, raise_together

# Below this share of the genes that could match, the run stops.
POOR_MATCH = 0.5
# With more of the loci in several families than this, the ids cannot be this genome's alone.
_MOST_CONFLICTS = 0.3
# Where a part of the table's ids was ignored, far fewer show that it was the part that mattered.
_MOST_LOOSE_CONFLICTS = 0.02
# Panaroo marks what it finds in the sequence but takes for no whole gene.
_BROKEN = ("_pseudo", "_stop")
_EXAMPLES = 3
_LAYOUTS = (
    "Give a table from OrthoFinder, Roary or Panaroo, an OrthoXML file, or two columns with a "
    "gene's id and its family."
)
_FILE_ENDINGS = re.compile(
    r"(?:[._](?:gz|fa|faa|fasta|pep|aa|all|proteins?|genomic|gff3?|gtf|gb|gbk|gbff|embl|bed)){1,4}$"
)


class _Outcome(NamedTuple):
    """How one genome fared in the table. `expected` is the most loci that could match."""

    annotation: Annotation
    column: Column
    match: Match
    expected: int
    rival: Column | None = None

    @property
    def rate(self) -> float:
        return min(self.match.found / max(self.expected, 1), 1.0)

    @property
    def is_confused(self) -> bool:
        most = _MOST_LOOSE_CONFLICTS if self.match.is_loose else _MOST_CONFLICTS
        return self.match.conflicts > most * self.match.found

    @property
    def is_good(self) -> bool:
        return self.rate >= POOR_MATCH and not self.is_confused and self.rival is None


def is_orthology_table(path: FilePath) -> bool:
    """Whether a file begins like a table of orthologues. An unreadable one does not."""
    try:
        head = "\n".join(islice(read_lines(path), 40))
        return is_orthoxml(head) or has_known_header(head)
    except InputError:
        return False


def families_by_table(annotations: Sequence[Annotation], path: FilePath) -> Assignment:
    """The family that the table gives each locus, or None. A poor match is an `InputError`."""
    failures: list[tuple[float, int, list[InputError]]] = []
    for table in _readings(path):
        outcomes = _outcomes(annotations, table)
        errors = [_refusal(outcome, table, path) for outcome in outcomes if not outcome.is_good]
        if not errors and not _shares_a_family(outcomes):
            problem = f"read as {table.layout}, the table puts no two genomes in one family"
            errors = [InputError(problem, path=path, remedy=_LAYOUTS)]
        if not errors:
            return _assignment(outcomes, table)
        failures.append((-sum(outcome.rate for outcome in outcomes), len(failures), errors))
    raise_together(min(failures)[2])
    raise AssertionError("a failed reading has an error")


def _readings(path: FilePath) -> Iterator[Orthogroups]:
    text = read_text(path, exact=True)
    tables = [parse_orthoxml(text, path)] if is_orthoxml(text) else parse_orthogroups(text, path)
    usable = False
    for table in tables:
        if any(column.entries for column in table.columns):
            usable = True
            yield table
    if not usable:
        raise InputError("the table lists no genes", path=path, remedy=_LAYOUTS)


def _outcomes(annotations: Sequence[Annotation], table: Orthogroups) -> list[_Outcome]:
    """A genome that fails in its own column may take another, but not another genome's own."""
    outcomes = [_place(annotation, table, len(annotations)) for annotation in annotations]
    named = [_named_column(annotation, table.columns) for annotation in annotations]
    owned = {c.name for c, o in zip(named, outcomes, strict=True) if c and c.name == o.column.name}
    return [
        _place(outcome.annotation, table._replace(columns=(own,)), len(annotations))
        if own and outcome.column.name != own.name and outcome.column.name in owned
        else outcome
        for own, outcome in zip(named, outcomes, strict=True)
    ]


def _place(annotation: Annotation, table: Orthogroups, genomes: int) -> _Outcome:
    """Match a genome to the column that bears its name or, failing that, its ids."""
    ids = GenomeIds(annotation)
    if any(map(digest_in, table.columns)):
        table = with_own_ids(table, Path(annotation.path))

    def tried(column: Column) -> _Outcome:
        listed = len({gene for gene, _ in column.entries})
        if column.name is None:
            listed = min(listed // genomes, len({family for _, family in column.entries}))
        return _Outcome(annotation, column, ids.match(column), min(listed, ids.coding))

    named = _named_column(annotation, table.columns)
    by_name = tried(named) if named else None
    if by_name and (by_name.is_good or len(table.columns) == 1):
        return by_name
    for loosely in (False, True):
        likeness = [ids.likeness(column, loosely) for column in table.columns]
        if max(likeness) >= POOR_MATCH:
            break
    ranked = sorted(range(len(likeness)), key=lambda place: -likeness[place])
    likely = [place for place in ranked[:3] if likeness[place]] or ranked[:1]
    outcomes = [tried(table.columns[place]) for place in likely]
    best, *others = sorted(outcomes, key=lambda outcome: -outcome.match.found)
    if by_name and not best.is_good:
        return by_name
    rivals = [other.column for other in others if other.is_good and _disagree(best, other)]
    return best._replace(rival=rivals[0]) if rivals else best


def _named_column(annotation: Annotation, columns: Sequence[Column]) -> Column | None:
    """The one column with the genome's name, or else its file's, however they are written."""
    if len(columns) == 1 and columns[0].name is None:
        return columns[0]
    for spell in (str, _plain):
        for name in (annotation.name, PurePath(annotation.path).name):
            named = [c for c in columns if c.name and spell(c.name) == spell(name) != ""]
            if len(named) == 1:
                return named[0]
    return None


def _plain(name: str) -> str:
    """A name without case, accents, punctuation or file endings."""
    letters = unicodedata.normalize("NFKD", _FILE_ENDINGS.sub("", name.casefold()))
    return "".join(filter(str.isalnum, letters))


def _disagree(first: _Outcome, second: _Outcome) -> bool:
    """Whether two columns give the same ids to different genes, as g1, g2, ... do."""
    pairs = zip(first.match.families, second.match.families, strict=True)
    differ = [ours != theirs for ours, theirs in pairs if ours and theirs]
    return sum(differ) > _MOST_CONFLICTS * len(differ)


def _shares_a_family(outcomes: Sequence[_Outcome]) -> bool:
    genomes = Counter(f for outcome in outcomes for f in set(outcome.match.families) if f)
    return len(outcomes) < 2 or max(genomes.values()) > 1


def _refusal(outcome: _Outcome, table: Orthogroups, path: FilePath) -> InputError:
    genome, column, match = excerpt(outcome.annotation.name), outcome.column, outcome.match
    if outcome.rival:
        return InputError(
            f"no column is named {genome}, and its ids are in both {excerpt(column.name or '')} "
            f"and {excerpt(outcome.rival.name or '')}",
            path=path,
            remedy="Give the genome the name of its column.",
        )
    if outcome.is_confused:
        return InputError(
            f"{match.conflicts:,} of the {match.found:,} genes of {genome} that are in the table "
            f"(read as {table.layout}) are in several families",
            path=path,
            remedy="If genomes use the same ids, write each as genome|id. Otherwise list each gene "
            "once.",
        )
    if digest_in(column):
        return InputError(
            f"Roary has renamed the genes of {genome}, and {outcome.annotation.path} is not, byte "
            "for byte, the file that it was given",
            path=path,
            remedy="Give the copy of this annotation that Roary wrote to fixed_input_files/.",
        )
    listed = [ids[0] for ids, _ in column.entries]
    where = f"column {excerpt(column.name)}" if column.name else "the table"
    if column.name and column != _named_column(outcome.annotation, table.columns):
        where = f"no column has the genome's name; {where}, of {len(table.columns)},"
    return InputError(
        f"only {match.found:,} of {outcome.expected:,} genes of {genome} ({outcome.rate:.0%}) "
        f"match an id in the table (read as {table.layout}): {where} has ids such as "
        f"{', '.join(map(excerpt, listed[1 : 1 + _EXAMPLES] or listed)) or 'none'}, and "
        f"{outcome.annotation.path} has {_unmatched_ids(outcome) or 'no ids'}",
        path=path,
        remedy="Use the annotation that the table was made from, or set 'families: method:' to "
        "proteins.",
    )


def _unmatched_ids(outcome: _Outcome) -> str:
    """An example of each kind of id."""
    examples: dict[str, str] = {}
    for locus, family in zip(loci_of(outcome.annotation), outcome.match.families, strict=True):
        for kind, value in locus.ids if family is None else ():
            examples.setdefault(kind, value)
    return ", ".join(f"{kind} {excerpt(value)}" for kind, value in examples.items())


def _assignment(outcomes: Sequence[_Outcome], table: Orthogroups) -> Assignment:
    labels = sorted({f for outcome in outcomes for f in outcome.match.families if f is not None})
    names: dict[str | None, str] = dict(zip(labels, distinct_names(labels), strict=True))
    by_name = sorted(outcomes, key=lambda outcome: outcome.annotation.name)
    families = {o.annotation.name: tuple(map(names.get, o.match.families)) for o in by_name}
    notices = [f"The table of families was read as {table.layout}."]
    notices += [_report(outcome) for outcome in by_name]
    unplaced = {
        o.annotation.name: frozenset(names[label] for label in _unplaced(o) if label in names)
        for o in by_name
    }
    return Assignment(families, tuple(notices), unplaced)


def _unplaced(outcome: _Outcome) -> set[str]:
    """The families in which the genome's column has a whole gene, and its annotation none."""
    if outcome.column.name is None:
        return set()
    listed = {family for ids, family in outcome.column.entries if not ids[0].endswith(_BROKEN)}
    return listed - set(outcome.match.families) - outcome.match.overruled


def _report(outcome: _Outcome) -> str:
    name, match, column = outcome.annotation.name, outcome.match, outcome.column
    place = f", in column {excerpt(column.name)}" if column.name not in (None, name) else ""
    report = (
        f"{name}: {match.found:,} of {len(match.families):,} genes are in the table{place}, by "
        f"{match.method}, leaving out {len(match.families) - match.found:,}. The table's ids could "
        f"match about {outcome.expected:,}, and {outcome.rate:.1%} of those did."
    )
    if match.conflicts:
        report += f" {match.conflicts:,} are in several families, and went to the last listed."
    return report
