"""Finding a genome's loci among a table's ids, which are seldom spelt as in the annotation."""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple

from gensort.formats.orthogroups import Column
from gensort.genes.families.assignment import loci_of
from gensort.model.annotation import Annotation

_FEATURE_PREFIX = re.compile(r"^(?:gene|transcript|mrna|rna|cds|protein)[-_]")
# NCBI's lcl|NC_000915.1_prot_NP_206803.1_1, and what Roary and Panaroo append.
_NCBI_HEADER = re.compile(r"^lcl_.{1,40}?_(?:prot|cds)_(.+)_[0-9]+$")
_TOOL_SUFFIX = re.compile(r"(?:___[0-9]+|_pseudo|_len|_stop|_gene){1,3}$")
_VERSION = re.compile(
    r"(?:(?:\.[tp]?[0-9]{1,3}){1,2}|-[rp][a-z]|-mrna-[0-9]{1,3}|_[tp][0-9]{2,3})$"
)
# OrthoFinder and tree programs turn these into underscores.
_PUNCTUATION = str.maketrans(":|()", "____")
# What is left of CP900002.1_1 without its first word is no id, though a gene may be called 1_1.
_NOT_ONLY_NUMBERS = r"(?![0-9_.-]+$)"
# How many of a column's genes serve to recognise its genome, and to choose a spelling.
_COLUMN_SAMPLE, _SPELLING_SAMPLE = 60, 3000


class Match(NamedTuple):
    """The family of each locus, how the ids were compared, and how many loci had several.

    `overruled` are the families that such loci did not get. A match `is_loose` if a part of the
    table's ids was ignored.
    """

    families: list[str | None]
    method: str
    conflicts: int = 0
    overruled: frozenset[str] = frozenset()
    is_loose: bool = False

    @property
    def found(self) -> int:
        return len(self.families) - self.families.count(None)


class _Spelling(NamedTuple):
    """What is taken off the table's ids, and off the annotation's, before they are compared."""

    description: str
    of_table: Callable[[str], str]
    of_annotation: Callable[[str], str]
    is_loose: bool = False


def _tidy(identifier: str) -> str:
    tidied = _NCBI_HEADER.sub(r"\1", identifier.lower().translate(_PUNCTUATION))
    return _FEATURE_PREFIX.sub("", _TOOL_SUFFIX.sub("", tidied))


def _unversioned(identifier: str) -> str:
    return _VERSION.sub("", _tidy(identifier))


def _after(pattern: str, then: Callable[[str], str], identifier: str) -> str:
    return then(re.sub(pattern, "", identifier, count=1))


def _spellings(genome: str) -> list[_Spelling]:
    """From the strictest to the loosest.

    An unknown prefix comes off one side only: HPP12_RS00005 is not HPG27_RS00005.
    """
    own = r"[\W_]?".join(map(re.escape, re.findall(r"[^\W_]+", genome) or [genome]))
    affixes = {
        "the genome's name before": rf"(?i)^{own}[\W_]+",
        "the genome's name after": rf"(?i)[\W_]{own}$",
        "a prefix before": r"^[^|:@]*[|:@]",
        "a long prefix before": r"^.*[|:@]",
        "a word before": rf"^[^_.-]*[_.-]{_NOT_ONLY_NUMBERS}",
        "two words before": rf"^(?:[^_]*_){{2}}{_NOT_ONLY_NUMBERS}",
        "a suffix after": r"[|@].*",
    }
    spellings = [_Spelling("", str, str)]
    for ignored, base in (("case and feature prefixes", _tidy), ("versions", _unversioned)):
        spellings.append(_Spelling(f", ignoring {ignored}", base, base))
        for affix, pattern in affixes.items():
            stripped = partial(_after, pattern, base)
            description = f", ignoring {affix} the table's ids"
            spellings.append(_Spelling(description, stripped, base, "name" not in affix))
        stripped = partial(_after, r"^.*[|:@]", base)
        spellings.append(_Spelling(", ignoring a prefix before its own ids", base, stripped))
    return spellings


class GenomeIds:
    """The ids of one genome's loci, indexed in each spelling as it is needed."""

    def __init__(self, annotation: Annotation) -> None:
        self.annotation = annotation
        self.loci = loci_of(annotation)
        self._spellings = _spellings(annotation.name)
        self._indexes: dict[Callable[[str], str], dict[str, list[tuple[str, int]]]] = {}

    @cached_property
    def coding(self) -> int:
        """How many loci a table could list, since most tables hold only proteins."""
        return sum(locus.kind == "CDS" for locus in self.loci) or len(self.loci)

    def likeness(self, column: Column, loosely: bool) -> float:
        """The share of a sample of the column's genes that this genome has."""
        sample = [ids for ids, _ in _sample(column, _COLUMN_SAMPLE)]
        hits = (
            sum(any(spelling.of_table(id_) in index for id_ in ids) for ids in sample)
            for spelling in (self._spellings if loosely else self._spellings[:1])
            for index in [self._index(spelling)]
        )
        return max(hits) / max(len(sample), 1)

    def match(self, column: Column) -> Match:
        """The match under the spelling that finds most of a sample; the strictest, in a tie."""
        sample = Column(column.name, _sample(column, _SPELLING_SAMPLE))
        best, best_score = self._spellings[0], 0
        for spelling in self._spellings:
            match, distinct_ids = self._match(sample, spelling)
            if (score := min(match.found, distinct_ids)) > best_score:
                best, best_score = spelling, score
            if best_score >= min(len(sample.entries), len(self.loci)):
                break
        return self._match(column, best)[0]

    def _match(self, column: Column, spelling: _Spelling) -> tuple[Match, int]:
        index = self._index(spelling)
        listed: dict[str, list[int]] = defaultdict(list)
        for entry, (ids, _) in enumerate(column.entries):
            for key in map(spelling.of_table, ids):
                if key in index:
                    listed[key].append(entry)
        kinds = Counter(kind for key in listed for kind in {kind for kind, _ in index[key]})
        ranked = sorted(kinds, key=lambda kind: (-kinds[kind], kind))
        entries_of: dict[int, list[int]] = defaultdict(list)
        used: set[str] = set()
        for key, entries in listed.items():
            # An id may be one locus's tag and another's old tag: the commoner kind is meant.
            meant = min((kind for kind, _ in index[key]), key=ranked.index)
            used.add(meant)
            bearers = {locus for kind, locus in index[key] if kind == meant}
            # Some records give an RNA the tag of a protein, and tables are made from proteins.
            for locus in [k for k in bearers if self.loci[k].kind == "CDS"] or bearers:
                entries_of[locus] += entries
        chosen: list[str | None] = [None] * len(self.loci)
        conflicts, overruled = 0, set[str]()
        for locus, entries in entries_of.items():
            # A later row overrides an earlier one, so a correction can be added at the end.
            chosen[locus] = column.entries[max(entries)][1]
            if entries[1:] and len(families := {column.entries[k][1] for k in entries}) > 1:
                conflicts += 1
                overruled |= families
        method = " and ".join(kind for kind in ranked if kind in used) + spelling.description
        match = Match(chosen, method, conflicts, frozenset(overruled), spelling.is_loose)
        return match, len(listed)

    def _index(self, spelling: _Spelling) -> dict[str, list[tuple[str, int]]]:
        """For each id as spelt, its kinds and loci. A spelling may not confuse two loci."""
        spell = spelling.of_annotation
        if spell not in self._indexes:
            index: dict[str, list[tuple[str, int]]] = {}
            first: dict[tuple[str, str], tuple[str, int]] = {}
            confused = set()
            for place, locus in enumerate(self.loci):
                for kind, value in locus.ids or [("name", locus.name)]:
                    key = spell(value)
                    index.setdefault(key, []).append((kind, place))
                    seen_value, seen_place = first.setdefault((kind, key), (value, place))
                    if seen_value != value and seen_place != place:
                        confused.add(key)
            for key in {"", *confused}:
                index.pop(key, None)
            self._indexes[spell] = index
        return self._indexes[spell]


def _sample(column: Column, size: int) -> list[tuple[tuple[str, ...], str]]:
    """Seeded, because every n-th row of a table might miss a genome altogether."""
    return random.Random(0).sample(column.entries, min(size, len(column.entries)))
