"""Gene orders, rearrangement scenarios and ancestral genomes.

The names in `__all__` are the public API, which later releases keep working. Each is imported when
it is first used, so that `import gensort` costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from gensort.version import __version__

if TYPE_CHECKING:
    from gensort.ancestors.reconstruction import reconstruct
    from gensort.ancestors.result import Reconstruction
    from gensort.estimates.result import Estimate
    from gensort.formats.grimm import format_genomes, parse_order
    from gensort.formats.newick import format_newick, parse_newick
    from gensort.formats.scenario_json import scenario_from_json, scenario_to_json
    from gensort.formats.trees import read_tree
    from gensort.genes.ready import read_genomes
    from gensort.measures.matrix import DistanceMatrix, distance_matrix
    from gensort.model.errors import InputError
    from gensort.model.genome import Chromosome, Genome
    from gensort.model.tree import Tree
    from gensort.operations import WEIGHTS, Operation, Segment
    from gensort.report.writing import write_report
    from gensort.scenario.result import Scenario
    from gensort.scenario.sorting import sort
    from gensort.simulate.histories import evolve, evolve_tree
    from gensort.simulate.model import Model, root_genome
    from gensort.simulate.trees import random_tree
    from gensort.study.installation import SNAKEFILE
    from gensort.study.results import Results

_MODULES = {
    "ancestors.reconstruction": ["reconstruct"],
    "ancestors.result": ["Reconstruction"],
    "measures.matrix": ["DistanceMatrix", "distance_matrix"],
    "model.errors": ["InputError"],
    "estimates.result": ["Estimate"],
    "genes.ready": ["read_genomes"],
    "formats.grimm": ["format_genomes", "parse_order"],
    "formats.newick": ["format_newick", "parse_newick"],
    "formats.scenario_json": ["scenario_from_json", "scenario_to_json"],
    "formats.trees": ["read_tree"],
    "model.genome": ["Chromosome", "Genome"],
    "operations": ["WEIGHTS", "Operation", "Segment"],
    "report.writing": ["write_report"],
    "scenario.result": ["Scenario"],
    "scenario.sorting": ["sort"],
    "simulate.histories": ["evolve", "evolve_tree"],
    "simulate.model": ["Model", "root_genome"],
    "simulate.trees": ["random_tree"],
    "study.installation": ["SNAKEFILE"],
    "study.results": ["Results"],
    "model.tree": ["Tree"],
}

__all__ = [
    "SNAKEFILE",
    "WEIGHTS",
    "Chromosome",
    "DistanceMatrix",
    "Estimate",
    "Genome",
    "InputError",
    "Model",
    "Operation",
    "Reconstruction",
    "Results",
    "Scenario",
    "Segment",
    "Tree",
    "__version__",
    "distance_matrix",
    "evolve",
    "evolve_tree",
    "format_genomes",
    "format_newick",
    "parse_newick",
    "parse_order",
    "random_tree",
    "read_genomes",
    "read_tree",
    "reconstruct",
    "root_genome",
    "scenario_from_json",
    "scenario_to_json",
    "sort",
    "write_report",
]


def __getattr__(name: str) -> object:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"gensort.{module}"), name)
    raise AttributeError(f"module 'gensort' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
