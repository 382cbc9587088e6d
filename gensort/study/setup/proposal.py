"""A config for what a folder holds, checked as far as can be done before the run."""

import os
import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import yaml

from gensort.ancestors.naming import tree_problems
from gensort.formats.annotation_files import stem_of
from gensort.formats.bare_fasta import FASTA
from gensort.formats.genome_names import new_names
from gensort.formats.intervals import looks_like_number
from gensort.formats.trees import read_tree
from gensort.genes.families.choosing import assign_families, choose_method
from gensort.genes.families.markers import assign_markers, markers_are_families
from gensort.genes.families.names import families_by_names
from gensort.genes.reading import open_ledgers
from gensort.genes.ready import read_ready
from gensort.genes.relatives import level_of
from gensort.genes.settings import Settings
from gensort.genes.species import index_by_name, name_key
from gensort.model.annotation import Annotation
from gensort.model.errors import InputError, raise_together
from gensort.model.wording import listing
from gensort.study.setup.discovery import Found, Survey

_READING_OPTIONS = """\
# The kinds of gene to use: CDS, tRNA, rRNA, ncRNA.
features: [CDS, tRNA, rRNA]

reading:
  pseudogenes: drop       # or keep
  plasmids: drop          # or keep
  unplaced: drop          # or keep: scaffolds beside an assembly's chromosomes
  inverted_repeat: keep   # or drop: the second copy of a plastid's repeat
  circular: auto          # or all, none, or the genomes that are circles whatever their files say
  drafts: auto            # or all, none, or the genomes whose sequences are contigs
"""
_ANALYSIS_OPTIONS = """\
# In large genomes, these keep noise in the annotation from counting as rearrangement.
blocks:
  collapse_tandem: false  # or true: count a tandem array as one gene
  min_genes: 0            # above 0: analyse synteny blocks of at least this many genes

pairs: auto               # all, unless they take long; or all, none, or [[source, target]]
measures: [dcj, breakpoint]
seed: 1
outdir: results
"""


@dataclass
class Proposal:
    """A study's inputs. `findings` say what was found, and `notices` what needs a look."""

    species: dict[str, Path] = field(default_factory=dict)
    gene_orders: Path | None = None
    tree: Path | None = None
    table: Path | None = None
    names: dict[str, str] = field(default_factory=dict)
    findings: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def propose(found: Survey, source: Path, tree: Path | None, table: Path | None) -> Proposal:
    """The study to be made of a folder. A tree or table that the user names has to fit."""
    proposal = Proposal(notices=[f"Left out: {error}" for error in found.refused])
    trees = [tree] if tree else found.trees
    if found.gene_orders and len(found.genomes) < 2:
        proposal.gene_orders, *others = sorted(found.gene_orders, key=_most_genomes_first)
        ready = read_ready(proposal.gene_orders)
        kind = "genomes as synteny blocks" if ready.blocks else "gene orders"
        proposal.findings.append(f"{len(ready.names)} {kind} in {proposal.gene_orders}")
        if others:
            proposal.notices.append(
                f"Other gene orders were left out: {listing(map(str, others))}."
            )
        listed = _names_in_a_table(ready.names, found.two_columns)
        aliases = [(listed[old], old, stem_of(Path(old))) for old in ready.names]
        names = _choose_tree(proposal, aliases, trees, required=bool(tree))
        proposal.names = {
            old: new for old, new in zip(ready.names, names, strict=True) if old != new
        }
        if proposal.names:
            proposal.findings.append(f"new names for {len(proposal.names)} of the genomes")
        return proposal
    _require_two(found, source)
    spellings = [(one.annotation.name, *one.aliases) for one in found.genomes]
    names = _choose_tree(proposal, spellings, trees, required=bool(tree))
    annotations = sorted(map(_renamed, found.genomes, names), key=lambda one: one.name)
    proposal.species = {one.name: Path(one.path) for one in annotations}
    _choose_families(proposal, annotations, [table] if table else found.tables, bool(table))
    if found.passed_over:
        folders = listing(map(str, found.passed_over))
        proposal.notices.append(f"Annotations in deeper folders were left out: {folders}.")
    return proposal


def _most_genomes_first(path: Path) -> tuple[int, bool]:
    """Blocks go before bare orders of as many genomes, since they have coordinates."""
    ready = read_ready(path)
    return -len(ready.names), not ready.blocks


def _names_in_a_table(old: list[str], tables: list[Path]) -> dict[str, str]:
    for table in tables:
        with suppress(InputError):
            names = new_names(old, table)
            # A table of hosts or of lengths also starts with the genomes.
            new = {name for name in names.values() if not looks_like_number(name)}
            if len(new) == len(old):
                return names
    return {name: name for name in old}


def _renamed(genome: Found, name: str) -> Annotation:
    return replace(genome.annotation, name=name)


def _require_two(found: Survey, source: Path) -> None:
    if len(found.genomes) < 2:
        problem = (
            f"a study needs two genomes or more, and this holds {len(found.genomes) or 'none'}"
        )
        remedy = "Give a folder of GenBank, EMBL, GFF3, GTF, BED or BUSCO files, or of gene orders."
        raise_together([InputError(problem, path=source, remedy=remedy), *found.refused])


def _choose_tree(
    proposal: Proposal, spellings: Sequence[Sequence[str]], trees: list[Path], required: bool
) -> list[str]:
    """Take the first tree that has a leaf for each genome, and give the genomes its names."""
    own = [names[0] for names in spellings]
    index_of = index_by_name(spellings)
    for path in trees:
        try:
            tree = read_tree(path)
            leaves = set(tree.leaf_names)
            leaf_of = {index_of.get(name_key(leaf)): leaf for leaf in tree.leaf_names}
            names = [n if n in leaves else leaf_of.get(k, n) for k, n in enumerate(own)]
            raise_together(tree_problems(tree, names, path))
        except InputError as error:
            if required:
                raise
            proposal.notices.append(f"A tree was not used: {error}")
            continue
        proposal.tree = path
        renamed = sum(old != new for old, new in zip(own, names, strict=True)) * (
            not proposal.gene_orders
        )
        after = f", whose leaves rename {renamed} of the genomes" if renamed else ""
        proposal.findings.append(f"the tree {path}{after}")
        return names
    proposal.findings.append("no tree to use, so one will be inferred from the gene orders")
    return own


def _choose_families(
    proposal: Proposal, annotations: list[Annotation], tables: list[Path], required: bool
) -> None:
    if bare := sum(annotation.format == FASTA for annotation in annotations):
        finding = f"{len(annotations)} genomes, in {bare} of which Pyrodigal will find the genes"
        proposal.findings.insert(0, finding)
        proposal.table = tables[0] if required else None
        return
    ledgers, notices = open_ledgers(annotations, Settings())
    proposal.notices += notices
    if drafts := [one.name for one in ledgers if level_of(one) in ("draft", "mixed")]:
        proposal.findings.append(f"contigs in {listing(drafts)}")
    formats = Counter(annotation.format for annotation in annotations)
    sizes = sorted({len(ledger.kept()) for ledger in ledgers})
    genes = f"{sizes[0]:,} to {sizes[-1]:,}" if len(sizes) > 1 else f"{sizes[0]:,}"
    kinds = listing(f"{count} {name}" for name, count in formats.items())
    proposal.findings.insert(0, f"{len(annotations)} genomes ({kinds}), of {genes} genes")
    for table in tables:
        try:
            assign_families(ledgers, Settings(table=table), threads=1)
        except InputError as error:
            if required:
                raise
            proposal.notices.append(f"A table was not used: {error}")
            continue
        proposal.table = table
        proposal.findings.append(f"the table {table}, from which the families will come")
        return
    if markers_are_families(ledgers, Settings()):
        assign_markers(ledgers, Settings())
        proposal.findings.append("that each marker is a family")
        return
    kept = [ledger.kept_annotation() for ledger in ledgers]
    method, why = choose_method(kept, families_by_names(kept))
    proposal.findings.append(f"that families can come from the genes' {method}, because {why}")


def format_config(proposal: Proposal, study: Path) -> str:
    """The config's text, for a study in this folder."""

    def entry(key: str, path: Path) -> str:
        pair = {key: _as_seen_from(study, path)}
        return yaml.safe_dump(pair, allow_unicode=True, width=sys.maxsize)

    sections = ["# Run `snakemake --cores 8` in the folder above. Paths are relative to it.\n"]
    if proposal.gene_orders:
        sections.append(entry("gene_orders", proposal.gene_orders))
    else:
        lines = "".join(entry(name, path) for name, path in proposal.species.items())
        heading = "# Each genome's name, as in the tree, and its annotation.\nspecies:\n"
        sections.append(heading + "".join(f"  {line}" for line in lines.splitlines(keepends=True)))
    tree = entry("tree", proposal.tree) if proposal.tree else "# tree: tree.nwk\n"
    sections.append(f"# Newick or NEXUS. Without it, a tree is inferred from the orders.\n{tree}")
    if not proposal.gene_orders:
        table = entry("table", proposal.table) if proposal.table else "# table: Orthogroups.tsv\n"
        sections.append(
            "families:\n"
            "  method: auto            # or names, table, proteins\n"
            f"  {table}"
            "  min_genomes: 1          # or all: leave out families that fewer genomes have\n"
            "  unannotated: keep       # or drop: families that an organelle's record overlooks\n"
        )
        sections.append(_READING_OPTIONS)
    elif proposal.names:
        renaming = {"reading": {"names": proposal.names}}
        sections.append(yaml.safe_dump(renaming, allow_unicode=True, width=sys.maxsize))
    return "\n".join([*sections, _ANALYSIS_OPTIONS])


def _as_seen_from(study: Path, path: Path) -> str:
    """Relative for a file in or beside the study, so that the two can move together."""
    file, home = path.parent.resolve() / path.name, study.resolve()
    near = file.is_relative_to(home) or (file.is_relative_to(home.parent) and len(home.parts) > 2)
    return Path(os.path.relpath(file, home) if near else file).as_posix()
