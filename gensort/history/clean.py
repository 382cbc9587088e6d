"""Whether a study without noise is better served by karyotypes first, or by the shortest history.

Karyotypes first names the events between chromosomes better. The shortest history is better where
segments are often copied or moved, for it follows them through later rearrangements.
"""

from collections import defaultdict
from collections.abc import Mapping

from gensort.arrays.compiled import Ints
from gensort.history.colouring import Colouring
from gensort.history.leaves import Leaves
from gensort.history.linkage import karyotype_cost
from gensort.history.markers import family_of
from gensort.history.rearranging import twisted_triples
from gensort.history.sifting import only, present
from gensort.model.genome import Genome

# Breakpoints for each event between chromosomes, above which order alone would misname those.
_SCRAMBLED_BREAKPOINTS = 20
# The share of those events that nested fusions must make up to be more than chance.
_NESTED_SHARE = 0.05


def needs_markers(marked: Mapping[str, Genome], *, is_bare: bool = True) -> bool:
    """Ready gene orders, which are `is_bare`, keep the shortest history unless it would mislead."""
    if any(genome.is_draft for genome in marked.values()):
        return True
    if all(len(genome.chromosomes) == 1 for genome in marked.values()):
        return False
    seen: dict[str, float] = defaultdict(float)
    for first, second in Leaves(marked).near_pairs:
        if (shared := present(first) & present(second)).any():
            for name, count in _traces(only(first, shared), only(second, shared)).items():
                seen[name] += count
    is_scrambled = seen["breakpoints"] > _SCRAMBLED_BREAKPOINTS * max(seen["between"], 1)
    has_nesting = seen["nested"] > max(_NESTED_SHARE * seen["between"], 1)
    has_moves = seen["twisted"] > 2 * seen["by_chance"] + 2
    has_moves |= 2 * sum(map(_has_dispersed_copies, marked.values())) > len(marked)
    return is_scrambled or has_nesting or not (is_bare or has_moves)


def _has_dispersed_copies(genome: Genome) -> bool:
    families = [set(map(family_of, one.genes)) for one in genome.chromosomes]
    return sum(map(len, families)) > len(set().union(*families))


def _traces(first: Ints, second: Ints) -> dict[str, float]:
    views = Colouring(first, second), Colouring(second, first)
    breakpoints = float((first != second).sum()) / 2
    return {
        "breakpoints": breakpoints,
        "between": karyotype_cost(views[0].reaches)[0],
        "nested": sum(bool(view.nestings(guest)) for view in views for guest in view.tangled),
        "twisted": len(twisted_triples(first, second)),
        "by_chance": breakpoints**2 / (2 * int(present(first).sum())),
    }
