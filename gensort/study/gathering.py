"""From batches to the files of scenarios and the tables, whose bytes no batching changes."""

import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from itertools import chain, islice
from pathlib import Path
from tempfile import TemporaryFile
from typing import NamedTuple

from gensort.formats.atomic import replacing, write_text
from gensort.formats.spreadsheet import format_tsv
from gensort.formats.stored import readable
from gensort.measures.table import MEASURES
from gensort.study.config import Config
from gensort.study.files import KINDS, PLURAL, Kind, ResultFiles
from gensort.study.lines import JsonLines
from gensort.study.notices import Notice, read_notices, write_notices
from gensort.study.plan import pairs_notice
from gensort.study.store import Store
from gensort.study.tables import COUNT_COLUMNS, ESTIMATE_COLUMNS, LOCAL_COLUMNS, OPERATION_COLUMNS

BATCH = "batch of scenarios"
_ENDS = {"pair": ("source", "target"), "branch": ("parent", "child")}
_SHARED_TABLES = {"estimates": ESTIMATE_COLUMNS, "operations": OPERATION_COLUMNS}
_EXAMPLES = 3


class Record(NamedTuple):
    """A line of a batch: one pair or branch, with the text that it adds to each file."""

    row: int
    names: Sequence[str]
    saturated: bool
    contig_joins: int
    scenario: str
    counts: str
    estimates: str
    operations: str
    local_changes: str = ""


def gather(config: Config, files: ResultFiles, kind: Kind, batches: Iterable[str]) -> None:
    """Write the scenarios and the table of counts of all pairs, or of all branches."""
    paths = [files.scenarios(kind), files.counts(kind)]
    paths += [files.part(kind, table) for table in _SHARED_TABLES]
    saturated, joined, total = [], 0, 0
    with ExitStack() as stack:
        partials = [stack.enter_context(replacing(path)) for path in paths]
        scenarios, counts, estimates, operations = (
            stack.enter_context(path.open("w", encoding="utf-8", newline="")) for path in partials
        )
        counts.write(format_tsv([[*_ENDS[kind], *COUNT_COLUMNS]]))
        local = []
        for record in _in_order(map(Path, batches), files.work):
            scenarios.write(record.scenario)
            counts.write(record.counts)
            estimates.write(record.estimates)
            operations.write(record.operations)
            local.append(record.local_changes)
            total += 1
            joined += record.contig_joins > 0
            if record.saturated:
                saturated.append(" to ".join(record.names))
    if kind == "branch":
        write_text(files.table("local_changes"), [format_tsv([LOCAL_COLUMNS]), *local])
    texts = list(_notices(PLURAL[kind], total, saturated, joined))
    if kind == "pair" and not total:
        entries, effort = Store(files.store(kind)).entries, config.scenarios.effort
        texts += filter(None, [pairs_notice(entries, config.pairs, effort)])
    write_notices(files.notices(PLURAL[kind]), (Notice(PLURAL[kind], text) for text in texts))


def _in_order(batches: Iterable[Path], scratch: Path) -> Iterator[Record]:
    """Through one file on disk: the records may fit neither in memory nor in open files."""
    scratch.mkdir(parents=True, exist_ok=True)
    with TemporaryFile(dir=scratch) as spool:
        offsets = []
        for batch in batches:
            readable(BATCH, JsonLines(batch)[0], batch)
            with batch.open("rb") as lines:
                for line in islice(lines, 1, None):
                    offsets.append((int(line[1 : line.index(b",")]), spool.tell()))
                    spool.write(line)
        for _, offset in sorted(offsets):
            spool.seek(offset)
            yield Record(*json.loads(spool.readline()))


def _notices(plural: str, total: int, saturated: list[str], joined: int) -> Iterator[str]:
    if saturated:
        examples = "; ".join(saturated[:_EXAMPLES]) + ("; ..." if saturated[_EXAMPLES:] else "")
        yield (
            f"Too rearranged for their counts by type to be trusted: {len(saturated):,} of "
            f"{total:,} {plural} ({examples}). The tables mark them `saturated`."
        ) + " The branches between them hold fewer operations than happened." * (plural == "pairs")
    if joined:
        yield (
            f"Contigs were joined, at no cost, in {joined:,} of {total:,} {plural}. An event at a "
            "contig's end cannot be seen, so their counts may be too low, and one within a contig "
            "may be a misassembly."
        )


def write_tables(files: ResultFiles, notices: Iterable[str]) -> None:
    """Write the tables that hold pairs and branches together, and that of all notices."""
    for table, columns in _SHARED_TABLES.items():
        header = format_tsv([["kind", "source", "target", *columns]])
        parts = (_lines(files.part(kind, table)) for kind in KINDS)
        write_text(files.table(table), chain([header], *parts))
    found = chain.from_iterable(read_notices(Path(path)) for path in notices)
    write_notices(files.table("notices"), merged_notices(found))


def merged_notices(notices: Iterable[Notice]) -> Iterator[Notice]:
    """What several measures say in the same words is said once, as in "dcj, breakpoint: ..."."""
    speakers: dict[Notice, list[str]] = {}
    for stage, text in notices:
        measure, _, rest = text.partition(": ")
        if measure in MEASURES:
            speakers.setdefault(Notice(stage, rest), []).append(measure)
        else:
            speakers[Notice(stage, text)] = []
    for (stage, text), measures in speakers.items():
        yield Notice(stage, f"{', '.join(measures)}: {text}" if measures else text)


def _lines(path: Path) -> Iterator[str]:
    with path.open(encoding="utf-8", newline="") as file:
        yield from file
