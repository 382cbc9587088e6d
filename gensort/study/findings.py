"""The stage that turns the branches' scenarios into tables of findings, and files for viewers."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from operator import itemgetter

from gensort.ancestors.naming import fit_tree
from gensort.findings.breakpoints import Breakpoint, breakpoints
from gensort.findings.coordinates import Coordinates
from gensort.findings.events import TreeEvents
from gensort.findings.positions import position
from gensort.findings.rates import ALL_TYPES, Rate, rates
from gensort.findings.shared import SharedEvent, shared_events
from gensort.findings.sizes import Size, sizes
from gensort.findings.symmetry import Inversion, Symmetry, inversions_about, origin_family, symmetry
from gensort.formats.atomic import write_text
from gensort.formats.exports import format_annotated_tree, format_bed, plain_names
from gensort.formats.spreadsheet import format_tsv
from gensort.model.tree import Tree
from gensort.study.config import Config
from gensort.study.inputs import study_tree
from gensort.study.notices import read_rows
from gensort.study.results import Results
from gensort.study.tables import OPERATION_COLUMNS, listed_genes, truth

# What a column of positions has before its genome's name, which may be that of another column.
POSITION_PREFIX = "position:"


def write_findings(results: Results, config: Config) -> None:
    """Write the exports and every table of `FINDING_TABLES`, if only its header."""
    tree = _with_given_lengths(results, config)
    history = TreeEvents(tree, [results.scenario(branch) for branch in results.branches])
    leaves = {
        name: Coordinates(genome, results.places(name), history.landmarks)
        for name, genome in results.genomes.items()
    }

    def write(name: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        cells = ([_cell(value) for value in row] for row in rows)
        write_text(results.layout.table(name), format_tsv([columns, *cells]))

    origin = origin_family(config.origin, leaves)
    inversions = list(inversions_about(origin, history, leaves)) if origin else []
    write("inversions", Inversion._fields, (row for _, row in inversions))
    write(
        "symmetry",
        Symmetry._fields,
        [symmetry(origin, inversions)] if origin and inversions else [],
    )
    counts = [branch.counts for branch in results.branches]
    found = list(rates(tree, counts, [branch.saturated for branch in results.branches]))
    write("rates", Rate._fields, found)
    write("sizes", Size._fields, sizes(history, leaves, _gene_counts(results)))
    shared = shared_events(history, results.genomes)
    write("shared_events", SharedEvent._fields, ((*r[:-1], listed_genes(r.genes)) for r in shared))
    _write_breakpoints(results, history, leaves)
    write_text(results.layout.annotated_tree, _annotated_tree(tree, counts, found))


def _cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.6g}"
    return truth(value) if isinstance(value, bool) else value


def _gene_counts(results: Results) -> dict[tuple[str, int], int]:
    columns = ("kind", "source", "target", *OPERATION_COLUMNS)
    cells = itemgetter(*map(columns.index, ("target", "step", "gene_count")))
    rows = map(cells, read_rows(results.layout.part("branch", "operations")))
    return {(child, int(step)): int(count) for child, step, count in rows}


def _with_given_lengths(results: Results, config: Config) -> Tree:
    """The reconstruction's own lengths count operations."""
    tree, given = results.reconstruction.tree, study_tree(config.tree)
    fitted = fit_tree(given, results.genomes).tree if given else None
    lengths = dict(zip(fitted.names, fitted.lengths, strict=True)) if fitted else {}
    return replace(tree, lengths=tuple(map(lengths.get, tree.names)))


def _write_breakpoints(
    results: Results, history: TreeEvents, leaves: Mapping[str, Coordinates]
) -> None:
    found = breakpoints(history, leaves)
    sides = [history.landmarks.reading(one.adjacency) for one in found]
    rows = [[*map(_cell, one[:-2]), "; ".join(one.children)] for one in found]
    header = list(Breakpoint._fields[:-1])
    folder = results.layout.breakpoint_tracks
    folder.mkdir(parents=True, exist_ok=True)
    for (name, leaf), stem in zip(leaves.items(), plain_names(list(leaves)), strict=True):
        if not leaf.places:
            continue
        header.append(POSITION_PREFIX + name)
        intervals = []
        for one, (left, right), row in zip(found, sides, rows, strict=True):
            text, regions = position(left, right, leaf)
            row.append(text)
            intervals += [(*region, f"{one.left}|{one.right}", one.branches) for region in regions]
        write_text(folder / f"{stem}.bed", format_bed(intervals))
    write_text(results.layout.table("breakpoints"), format_tsv([header, *rows]))


def _annotated_tree(tree: Tree, counts: Sequence[Mapping[str, int]], found: Sequence[Rate]) -> str:
    """With the user's branch lengths, or where there are none with the numbers of events."""
    kinds = [kind for kind in counts[0] if any(one[kind] for one in counts)]
    values: list[dict[str, float]] = [
        {"events": sum(one.values()), **{kind: one[kind] for kind in kinds}} for one in counts
    ]
    by_child = dict(zip(tree.names[1:], values, strict=True))
    for one in found:
        if one.child and one.type == ALL_TYPES and one.rate is not None:
            by_child[one.child]["rate"] = one.rate
    if not found:
        tree = replace(tree, lengths=(None, *(one["events"] for one in values)))
    return format_annotated_tree(tree, [{}, *values])
