"""Scenarios, a batch a job. Pairs with the same two gene orders are solved once."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

from gensort.formats.scenario_json import scenario_to_json
from gensort.formats.spreadsheet import format_tsv
from gensort.history.comparison import Difference
from gensort.model.errors import InputError, raise_together
from gensort.model.resolution import Resolution
from gensort.scenario.compound import suited
from gensort.scenario.result import Scenario
from gensort.scenario.sorting import sort
from gensort.study.config import Config
from gensort.study.differences import difference, local_change_rows, marked_operation_rows
from gensort.study.files import Kind, ResultFiles
from gensort.study.gathering import BATCH, Record
from gensort.study.job import logged_progress
from gensort.study.lines import json_line, read_resolution, write_lines
from gensort.study.plan import branch_batches, chosen_pairs, settled
from gensort.study.store import Entry, Pair, Placed, Store
from gensort.study.tables import count_row, estimate_rows, operation_rows

# Pairs that share one solution, each with its row in the table.
Task = list[tuple[int, Pair]]
_FAULTS_SHOWN = 20
# Genomes stay in memory from one pair to the next, up to about 5 MB of them.
_GENES_KEPT = 20_000


def solve_batch(
    config: Config, files: ResultFiles, kind: Kind, number: int, total: int, threads: int = 1
) -> None:
    """Write batch `number` of `total`, counted from 1."""
    store = Store(files.store(kind))
    if kind == "pair":
        pairs = chosen_pairs(settled(config.pairs, store.entries), [*store.entries])
        tasks = batch_tasks(enumerate(pairs), store.entries, number, total)
    else:
        batch = branch_batches(store.entries, store.branches, config.scenarios.effort)[number - 1]
        tasks = batch_tasks(((row, store.branches[row]) for row in batch.rows), store.entries)
    print(f"{len(tasks)} scenarios to find, for {sum(map(len, tasks))} rows of the table.")
    records = _records(config, store, read_resolution(files.resolution), kind, tasks, threads)
    write_lines(files.batch(kind, number, total), BATCH, {}, records)


def batch_tasks(
    rows: Iterable[tuple[int, Pair]], entries: Mapping[str, Entry], number: int = 1, total: int = 1
) -> list[Task]:
    """Tasks are dealt in turn, so that one distant genome does not make one batch slow."""
    ranks: dict[tuple[str, str], int] = {}
    tasks: dict[int, Task] = {}
    for row, pair in rows:
        rank = ranks.setdefault((entries[pair[0]].order, entries[pair[1]].order), len(ranks))
        if rank % total == number - 1:
            tasks.setdefault(rank, []).append((row, pair))
    return list(tasks.values())


def solve(config: Config, source: Placed, target: Placed, threads: int = 1) -> Scenario:
    settings = config.scenarios
    return sort(
        source.genome,
        target.genome,
        method=settings.method,
        types=suited(settings.types, source.genome, target.genome),
        seed=config.seed,
        effort=settings.effort,
        threads=threads,
        progress=logged_progress(f"{source.genome.name} to {target.genome.name}"),
    )


def _records(
    config: Config,
    store: Store,
    resolution: Resolution,
    kind: Kind,
    tasks: list[Task],
    threads: int,
) -> Iterator[Record]:
    faults, progress = [], logged_progress("Scenarios")
    largest = max(entry.genes for entry in store.entries.values())
    placed = lru_cache(max(_GENES_KEPT // largest, 2))(store.placed)
    for done, task in enumerate(tasks):
        progress(done, len(tasks))
        first = task[0][1]
        source, target = map(placed, first)
        try:
            found = difference(config, resolution, source, target, threads)
            scenario = found.scenario if found else solve(config, source, target, threads)
        except InputError as fault:
            faults.append(InputError(f"{kind} {first[0]!r} to {first[1]!r}: {fault}"))
            if len(faults) == _FAULTS_SHOWN:
                break
            continue
        for row, names in task:
            yield _record(row, kind, scenario, found, *map(placed, names))
    raise_together(faults)


def _record(
    row: int, kind: Kind, solved: Scenario, found: Difference | None, source: Placed, target: Placed
) -> Record:
    names = source.genome.name, target.genome.name
    scenario = replace(
        solved,
        source=replace(solved.source, name=names[0]),
        target=replace(solved.target, name=names[1]),
    )
    if found:
        operations = marked_operation_rows(found, source, target)
    else:
        operations = operation_rows(
            scenario, source.genome, target.genome, source.places, target.places
        )
    is_branch = kind == "branch"
    local = local_change_rows(found, target) if found and is_branch else ()
    return Record(
        row,
        names,
        scenario.saturated,
        scenario.contig_joins,
        json_line(scenario_to_json(scenario)),
        format_tsv([[*names, *count_row(scenario, source.genome, target.genome)]]),
        format_tsv(
            [kind, *names, *cells] for cells in estimate_rows(scenario, on_branch=is_branch)
        ),
        format_tsv([kind, *names, *cells] for cells in operations),
        format_tsv([*names[::-1], *cells] for cells in local),
    )
