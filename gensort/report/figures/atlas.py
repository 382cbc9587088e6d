"""What the figures to scale share: the tracks, the linkage groups, and how both are labelled."""

import re
from functools import cached_property

from gensort.model.genome import family
from gensort.report.figures.linkage import LinkageGroups, painting_ancestor
from gensort.report.figures.sheet import label
from gensort.report.figures.tracks import Track, track_of
from gensort.report.overview import Overview

_WORD_FOR_CHROMOSOME = re.compile(r"^(chromosome|chr|super|lg)[_.-]?(?=.)", re.IGNORECASE)
_VERSION = re.compile(r"(?<=\d{5})\.\d+$")
_SHORT_NAME = 4


class Atlas:
    def __init__(self, overview: Overview) -> None:
        self._overview = overview
        genes = {gene for genome in overview.nodes.values() for gene in genome.genes()}
        self.families = {name: k for k, name in enumerate(sorted(set(map(family, genes))))}
        # All of a study's genomes come with coordinates, or none does.
        self.in_bases = bool(overview.results.places(overview.tree.leaf_names[0]))

    @cached_property
    def groups(self) -> LinkageGroups:
        return LinkageGroups(self._overview.nodes[painting_ancestor(self._overview)], self.families)

    def track(self, name: str) -> Track:
        overview = self._overview
        return track_of(overview.nodes[name], overview.results.places(name), self.families)

    def unit(self, length: float) -> tuple[float, str]:
        """The unit in which to give such a length, and its name."""
        if not self.in_bases:
            return 1, "genes"
        return (1e6, "Mb") if length >= 1e6 else (1e3, "kb")


def short_names(sequences: list[str]) -> list[str]:
    """Without "chr"; of accession numbers, only the ends in which they differ."""
    names = [_VERSION.sub("", _WORD_FOR_CHROMOSOME.sub("", label(name))) for name in sequences]
    long = [name for name in names if len(name) > _SHORT_NAME]
    columns = enumerate(zip(*long, strict=False))
    shared = next((k for k, letters in columns if len(set(letters)) > 1), 0)
    return ["…" + name[shared:] if shared and len(name) > _SHORT_NAME else name for name in names]
