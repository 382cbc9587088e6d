"""Genomes and scenarios as the short lists of numbers that the page's study.js reads."""

from collections.abc import Iterable

from gensort.model.genome import Genes, Genome, family
from gensort.operations import TYPES, Operation, Segment
from gensort.scenario.result import Scenario


class Encoder:
    """Families are numbered from 1 as they first appear, so conserved segments count upwards."""

    def __init__(self, genomes: Iterable[Genome]) -> None:
        genes = (gene for genome in genomes for gene in genome.genes())
        self.families = list(dict.fromkeys(map(family, genes)))
        self._numbers = {name: number for number, name in enumerate(self.families, 1)}
        self._numbers |= {f"-{name}": -number for name, number in self._numbers.items()}

    def runs(self, genes: Genes) -> list[int]:
        """The first number and the length of each run that counts upwards, in turn."""
        runs: list[int] = []
        for number in map(self._numbers.__getitem__, genes):
            if runs and number == runs[-2] + runs[-1]:
                runs[-1] += 1
            else:
                runs += (number, 1)
        return runs

    def genome(self, genome: Genome) -> list[object]:
        return [
            [self.runs(one.genes), int(one.circular), int(one.contig)] for one in genome.chromosomes
        ]

    def step(self, step: Operation) -> list[object]:
        """The page knows no types, only pastes. These cite segments by number, to pack well."""
        row, numbers = TYPES[step.type], {step.segment: 0}

        def cited(segment: Segment | None) -> int | None:
            return None if segment is None else numbers.setdefault(segment, len(numbers))

        site = cited(step.site)
        pastes = [
            [cited(place), circular, [[cited(p.segment), p.flipped, p.copied] for p in pieces]]
            for place, pieces, circular in row.mechanism.pastes(step)
        ]
        flags = int(step.circular), int(step.free)
        return [row.code, list(numbers), site, pastes, *flags, self.runs(step.genes)]

    def scenario(self, scenario: Scenario, source: Genome) -> list[object]:
        """Its own source (0 if written just as `source` is), its steps, and its estimates."""
        is_as_given = scenario.source.chromosomes == source.chromosomes
        estimates = [
            [TYPES[kind].code, *(round(value, 1) for value in found)]
            for kind, found in scenario.estimates.items()
            if any(found)
        ]
        return [
            0 if is_as_given else self.genome(scenario.source),
            [self.step(step) for step in scenario.steps],
            estimates if scenario.estimates else 0,
        ]
