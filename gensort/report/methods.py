"""A methods paragraph that states a run's settings, with the works to cite."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gensort.measures.table import MEASURES
from gensort.model.resolution import AUTO
from gensort.operations import TYPES, UNASKED, WEIGHTS
from gensort.report.findings import records
from gensort.study.results import Results

_WORKS = {
    "Bader 2010": "Bader M (2010). Genome rearrangements with duplications. BMC Bioinformatics "
    "11 (Suppl 1): S27.",
    "Benjamini and Hochberg 1995": "Benjamini Y, Hochberg Y (1995). Controlling the false "
    "discovery rate: a practical and powerful approach to multiple testing. Journal of the Royal "
    "Statistical Society B 57: 289–300.",
    "Bohnenkämper et al. 2021": "Bohnenkämper L, Braga MDV, Doerr D, Stoye J (2021). Computing the "
    "rearrangement distance of natural genomes. Journal of Computational Biology 28: 410–431.",
    "Braga et al. 2011": "Braga MDV, Willing E, Stoye J (2011). Double cut and join with "
    "insertions and deletions. Journal of Computational Biology 18: 1167–1184.",
    "Hannenhalli and Pevzner 1995": "Hannenhalli S, Pevzner PA (1995). Transforming men into mice "
    "(polynomial algorithm for genomic distance problem). Proceedings of the 36th Annual Symposium "
    "on Foundations of Computer Science: 581–592.",
    "Mölder et al. 2021": "Mölder F, Jablonski KP, Letcher B, et al. (2021). Sustainable data "
    "analysis with Snakemake. F1000Research 10: 33.",
    "Saitou and Nei 1987": "Saitou N, Nei M (1987). The neighbor-joining method: a new method for "
    "reconstructing phylogenetic trees. Molecular Biology and Evolution 4: 406–425.",
    "Yancopoulos et al. 2005": "Yancopoulos S, Attie O, Friedberg R (2005). Efficient sorting of "
    "genomic permutations by translocation, inversion and block interchange. Bioinformatics 21: "
    "3340–3346.",
    "Zheng and Sankoff 2011": "Zheng C, Sankoff D (2011). On the PATHGROUPS approach to rapid "
    "small phylogeny. BMC Bioinformatics 12 (Suppl 1): S4.",
}
_MEASURE_WORKS = {
    "dcj": "Yancopoulos et al. 2005",
    "reversal": "Hannenhalli and Pevzner 1995",
    "dcj-indel": "Braga et al. 2011",
    "dcj-exact": "Bohnenkämper et al. 2021",
}
_FAMILY_SOURCES = {
    "names": "by name",
    "table": "by a table of orthologues",
    "proteins": "by the similarity of their proteins",
}
_CHOSEN_SOURCE = re.compile(r"Families come from the genes' (names|proteins)")


class Methods(NamedTuple):
    paragraph: str
    references: list[str]


def methods(results: Results) -> Methods:
    versions, seed = results.provenance["versions"], results.config["seed"]
    sentences = [
        f"The gene orders of {len(results.genomes):,} genomes were compared with gensort "
        f"{versions['gensort']} (seed {seed}), run by Snakemake {versions['snakemake']} "
        "(Mölder et al. 2021).",
        *_genes(results),
        *_distances(results),
        *_resolution(results),
        *_ancestors(results),
        *_scenarios(results),
        *_findings(results),
    ]
    paragraph = " ".join(sentences)
    return Methods(paragraph, [work for key, work in _WORKS.items() if key in paragraph])


def _series(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def _family_source(results: Results) -> str:
    families = results.config["families"]
    if families["method"] != "auto":
        return _FAMILY_SOURCES[families["method"]]
    if families.get("table"):
        return _FAMILY_SOURCES["table"]
    chosen = (_CHOSEN_SOURCE.match(notice.text) for notice in results.notices)
    return next((_FAMILY_SOURCES[found[1]] for found in chosen if found), "automatically")


def _genes(results: Results) -> Iterator[str]:
    config = results.config
    families, reading, blocks = config["families"], config["reading"], config["blocks"]
    if config.get("species"):
        pseudogenes = "with" if reading["pseudogenes"] == "keep" else "without"
        yield (
            f"Annotated {_series(config['features'])} genes, {pseudogenes} pseudogenes, were "
            f"grouped into families {_family_source(results)}."
        )
        if reading["inverted_repeat"] == "drop":
            yield "One copy of each plastid's inverted repeat was left out."
        if families["unannotated"] == "drop":
            yield "Families that some record holds but does not annotate were left out."
    if families["min_genomes"] != 1:
        least = families["min_genomes"]
        share = "all" if least == "all" else f"at least {least}"
        yield f"Only families found in {share} genomes were kept."
    if families["exclude"]:
        yield f"These families were excluded: {_series(families['exclude'])}."
    if blocks["collapse_tandem"]:
        yield "Each tandem array was counted as one gene."
    if blocks["min_genes"]:
        yield f"Synteny blocks of at least {blocks['min_genes']} genes were the markers."


def _distances(results: Results) -> Iterator[str]:
    described = []
    for name in results.config["measures"]:
        work = f"; {_MEASURE_WORKS[name]}" if name in _MEASURE_WORKS else ""
        described.append(f"{name} ({MEASURES[name].summary}{work})")
    if described:
        yield f"Distances were measured as {_series(described)}."


def _resolution(results: Results) -> Iterator[str]:
    found = results.resolution
    if not found.hides_nothing:
        is_chosen = results.config.get("resolution") == AUTO
        yield (
            f"Differences smaller than {found.least_sizes} were not counted as events"
            f"{'; these sizes were chosen from the noise between near relatives' * is_chosen}."
        )
    if results.is_by_markers:
        yield (
            "Ancestral chromosomes, and the fusions, fissions and translocations on each branch, "
            "were inferred by parsimony from which markers share a chromosome, with gene order as "
            "further evidence; chromosomes were then ordered and sorted one by one."
        )


def _ancestors(results: Results) -> Iterator[str]:
    found, settings = results.reconstruction, results.config["ancestors"]
    if found.inferred_tree:
        yield (
            "An unrooted tree was inferred by neighbour joining (Saitou and Nei 1987) from "
            "DCJ-indel distances (Braga et al. 2011)."
        )
    is_refined = settings["method"] == "refined"
    refined = f" and refined by simulated annealing (effort {settings['effort']:g})"
    tree = "that tree" if found.inferred_tree else "a given tree"
    yield (
        f"Ancestral gene orders were reconstructed on {tree} by PATHGROUPS (Zheng and Sankoff "
        f"2011){refined if is_refined else ''}, to a tree "
        f"length of {found.length:,} (lower bound {found.lower_bound:,})."
    )
    voters = "near-optimal reconstructions" if is_refined else "the ancestor's neighbours"
    yield f"An adjacency's support is the share of {voters} that have it."
    if settings["min_support"]:
        yield f"Ancestors were cut at adjacencies with support below {settings['min_support']:g}."


def _scenarios(results: Results) -> Iterator[str]:
    settings = results.config["scenarios"]
    is_refined = settings["method"] == "refined"
    pairs = f" and for each of {len(results.pairs):,} pairs" if len(results.pairs) > 1 else ""
    pairs = " and for one pair" if len(results.pairs) == 1 else pairs
    refined = f", followed by a search for lighter ones (effort {settings['effort']:g})"
    yield (
        f"A scenario of low weight was found for each branch{pairs} by a greedy algorithm "
        f"(Bader 2010){refined if is_refined else ''}."
    )
    found = {
        kind for one in results.branches + results.pairs for kind, n in one.counts.items() if n
    }
    named = [kind for kind in settings["types"] if kind in UNASKED or kind in found]
    for weight in sorted({WEIGHTS[kind] for kind in named}):
        kinds = [TYPES[kind].label for kind in named if WEIGHTS[kind] == weight]
        yield f"A weight of {weight} was given to each {_series(kinds)}."
    if is_refined and results.is_by_markers:
        yield "The 90% interval of each count allows for uncertain ancestors and for noise."
    elif is_refined:
        yield "The true number of each type was estimated, with a 90% interval, by simulation."
    if any(genome.is_draft for genome in results.genomes.values()):
        yield "Contigs of draft genomes were joined at no cost."


def _findings(results: Results) -> Iterator[str]:
    if records(results, "rates"):
        yield (
            "Rates are events per unit of the given branch lengths, with exact 90% Poisson "
            "intervals; each branch was compared with the rest by a binomial test with "
            "Bonferroni's correction."
        )
    if any(int(row["branches"]) > 1 for row in records(results, "breakpoints")):
        yield (
            "The reuse of breakpoints between shared single-copy genes was tested against random "
            "breakage, at a false discovery rate of 5% (Benjamini and Hochberg 1995)."
        )
    for row in records(results, "symmetry"):
        yield (
            f"The symmetry of inversions about the origin, taken to lie at {row['origin']}, was "
            "tested against uniformly placed inversions of the same sizes."
        )
