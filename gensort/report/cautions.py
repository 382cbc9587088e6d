"""The warnings that should change how a study is read, the gravest first."""

from collections.abc import Iterator
from typing import NamedTuple

from gensort.model.wording import listing
from gensort.report.overview import FIRM_SUPPORT, Overview
from gensort.study.results import Results

_MANY_WEAK = 0.05
_MANY_LEFT_OUT = 0.1


class Caution(NamedTuple):
    headline: str
    text: str


def cautions(overview: Overview) -> list[Caution]:
    results = overview.results
    return [
        *_unclear_assemblies(results),
        *_genome_duplications(results),
        *_saturation(results),
        *_tree(overview),
        *_support(results),
        *_left_out(results),
        *_missing_genes(results),
        *_drafts(results),
    ]


def _unclear_assemblies(results: Results) -> Iterator[Caution]:
    header, *rows = results.table("genomes")
    levels = {row[0]: dict(zip(header, row, strict=True)).get("assembly", "") for row in rows}
    if unclear := [name for name, level in levels.items() if "unclear" in level]:
        taken = (f"{name} ({levels[name].partition(',')[0]})" for name in unclear)
        yield Caution(
            f"Chromosomes or contigs? Unclear in {len(unclear):,} of {len(rows):,} genomes",
            f"Their fusions and fissions rest on a guess: {listing(taken)}. To settle it, set "
            "reading.drafts to the list of the drafts, or to none.",
        )


def _genome_duplications(results: Results) -> Iterator[Caution]:
    for stage, text in results.notices:
        if stage == "ancestors" and text.startswith("The whole genome was "):
            yield Caution("Genome duplication", text)


def _saturation(results: Results) -> Iterator[Caution]:
    if children := [branch.target for branch in results.branches if branch.saturated]:
        yield Caution(
            f"Saturated: {len(children):,} of {len(results.branches):,} branches",
            f"Too little order is left to trust the counts on the way to {listing(children)}. "
            "The tree marks them with † and a dashed outline.",
        )
    if count := sum(pair.saturated for pair in results.pairs):
        yield Caution(
            f"Saturated: {count:,} of {len(results.pairs):,} pairs",
            "Their distances understate the change, and their counts by type mean little. The "
            "branches between them, marked or not, hold fewer operations than happened.",
        )


def _tree(overview: Overview) -> Iterator[Caution]:
    tree = overview.tree
    root = next((node for node, below in enumerate(tree.children) if len(below) > 1), 0)
    if overview.results.reconstruction.inferred_tree:
        yield Caution(
            "The tree was inferred, and has no root",
            "It comes from these same gene orders, by neighbour joining. Which way time runs on a "
            "branch is unknown, so a loss may be a gain. Give a species tree if you have one.",
        )
    elif len(tree.children[root]) == 2:
        yield Caution(
            "The root is uncertain",
            f"Only an outgroup can tell on which of the two branches below {tree.names[root]} an "
            "operation happened, or in which direction. Read the two as one.",
        )
    else:
        yield Caution(
            "The tree may be unrooted",
            f"Time is taken to run from {tree.names[root]}, which has {len(tree.children[root])} "
            "children. If the true root lies elsewhere, some branches run backwards.",
        )


def _support(results: Results) -> Iterator[Caution]:
    support = results.reconstruction.support
    shares = {
        name: sum(value < FIRM_SUPPORT for value in values) / len(values)
        for name, values in support.items()
        if values
    }
    if weak := [name for name, share in shares.items() if share > _MANY_WEAK]:
        worst = max(weak, key=shares.__getitem__)
        yield Caution(
            f"Low support: {len(weak):,} of {len(support):,} ancestors",
            f"Over {_MANY_WEAK:.0%} of the adjacencies have support below {FIRM_SUPPORT} in "
            f"{listing(weak)} ({shares[worst]:.0%} in {worst}). Operations next to such an "
            "ancestor may belong on a neighbouring branch.",
        )


def _left_out(results: Results) -> Iterator[Caution]:
    header, *rows = results.table("genomes")
    shares = {}
    for row in rows:
        cells = dict(zip(header, row, strict=True))
        # Kinds of gene that the study did not ask for are no loss.
        wanted = int(cells["genes_read"]) - int(cells["other_feature"])
        shares[cells["genome"]] = 1 - int(cells["genes_kept"]) / max(wanted, 1)
    if many := [name for name, share in shares.items() if share > _MANY_LEFT_OUT]:
        worst = max(many, key=shares.__getitem__)
        yield Caution(
            f"Many genes left out: {len(many):,} of {len(rows):,} genomes",
            f"Over {_MANY_LEFT_OUT:.0%} of the genes were not analysed in {listing(many)} "
            f"({shares[worst]:.0%} in {worst}). The table of genomes gives the reasons.",
        )


def _missing_genes(results: Results) -> Iterator[Caution]:
    if genomes := {row[0] for row in results.table("missing_genes")[1:]}:
        yield Caution(
            "Some losses may be gaps in annotation",
            f"Genes that most others have are missing from {listing(genomes)}. The table of "
            "missing genes gives the evidence for each.",
        )


def _drafts(results: Results) -> Iterator[Caution]:
    if count := sum(branch.contig_joins > 0 for branch in results.branches):
        yield Caution(
            f"Contigs joined: {count:,} of {len(results.branches):,} branches",
            "An operation at a contig's end cannot be seen, so these counts may be too low. "
            "One within a contig may be a misassembly.",
        )
