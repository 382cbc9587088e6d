"""Random histories of one lineage, and of a tree."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count, islice
from random import Random

import numpy as np

from gensort.arrays.compiled import Floats, Longs, kernel
from gensort.arrays.numbering import Numbered, Numbering
from gensort.arrays.randomness import Stream, new_stream, uniform
from gensort.model.errors import InputError
from gensort.model.genome import Genome
from gensort.model.limits import MAX_GENES, check_limit
from gensort.model.tree import Tree
from gensort.operations import TYPES, UNASKED, WEIGHTS, Operation, Segment, as_operation
from gensort.simulate.arena import (
    FISSION,
    FUSION,
    INSERTION,
    INVERTED_TRANSPOSITION,
    NO_SITE,
    REVERSAL,
    TRANSPOSITION,
    Arena,
    Event,
    apply,
    has_room,
    load,
    new_arena,
    unload,
)
from gensort.simulate.events import ANY_LENGTH, MISFIT, draw
from gensort.simulate.model import Model

MOST_OPERATIONS = 1_000_000
_MOST_MISFITS = 100_000
_MOST_PLAIN_MISFITS = 1_000
_OUT_OF_ROOM = -1


@dataclass(frozen=True)
class History:
    """`steps`, applied in turn to `source`, give `target` exactly as it is written."""

    source: Genome
    target: Genome
    steps: tuple[Operation, ...]

    @property
    def weight(self) -> int:
        return sum(step.weight for step in self.steps)

    @property
    def counts(self) -> dict[str, int]:
        """The number of steps of every type, the unused ones too."""
        return dict.fromkeys(WEIGHTS, 0) | Counter(step.type for step in self.steps)


@dataclass(frozen=True)
class TreeHistory:
    """The genome at each node, and the history of the branch above each node but the root.

    A branch's length in `tree` is its number of operations.
    """

    tree: Tree
    genomes: Mapping[str, Genome]
    branches: Mapping[str, History]

    @property
    def leaves(self) -> dict[str, Genome]:
        return {name: self.genomes[name] for name in self.tree.leaf_names}

    @property
    def ancestors(self) -> dict[str, Genome]:
        leaves = self.leaves
        return {name: genome for name, genome in self.genomes.items() if name not in leaves}


def evolve(
    source: Genome,
    operations: int,
    model: Model | str = "segmental",
    *,
    seed: int = 1,
    name: str = "Target",
) -> History:
    """A random history of one lineage.

    Args:
        source: the genome that it starts from.
        operations: how many happen.
        model: which types happen, how often and over how many genes; or just the name of a mix.
        seed: fixes the history, together with `name`.
        name: that of the genome that it leads to.
    """
    return _evolve(source, operations, model, seed, name, _unused_families(source))


def evolve_tree(
    root: Genome,
    tree: Tree,
    operations: int | None = None,
    model: Model | str = "segmental",
    *,
    seed: int = 1,
) -> TreeHistory:
    """A random history along each branch of a tree.

    Args:
        root: the genome at the root.
        tree: an inner node without a name of its own gets one.
        operations: how many happen on each branch. With None, as many as the branch is long.
        model: as for `evolve`.
        seed: fixes the histories.
    """
    names = _node_names(tree)
    genomes = {names[0]: replace(root, name=names[0])}
    branches, families = {}, _unused_families(root)
    for parent, child in tree.branches:
        name = names[child]
        length = tree.lengths[child] if operations is None else operations
        if length is None:
            raise InputError(
                f"the branch to {name} has no length",
                remedy="Give each branch its number of operations, or one number for all.",
            )
        branches[name] = _evolve(genomes[names[parent]], round(length), model, seed, name, families)
        genomes[name] = branches[name].target
    lengths = (None, *(float(len(branch.steps)) for branch in branches.values()))
    return TreeHistory(Tree(names, tree.parents, lengths), genomes, branches)


def _node_names(tree: Tree) -> tuple[str, ...]:
    uses = Counter(tree.names)
    if not all(name and uses[name] == 1 for name in tree.leaf_names):
        raise InputError("the tree's leaves need a name each", remedy="Make the names differ.")
    unused = (name for number in count(1) if (name := f"A{number}") not in uses)
    return tuple(name if name and uses[name] == 1 else next(unused) for name in tree.names)


def _unused_families(genome: Genome) -> Iterator[str]:
    taken = genome.copies()
    return (name for number in count(1) if (name := f"new{number}") not in taken)


def _evolve(
    source: Genome, operations: int, model: Model | str, seed: int, name: str, unused: Iterator[str]
) -> History:
    if not 0 <= operations <= MOST_OPERATIONS or not source.chromosomes:
        raise InputError(f"a history needs some genes, and 0 to {MOST_OPERATIONS:,} operations")
    model = Model(model) if isinstance(model, str) else model
    if any(rate for kind, rate in model.rates.items() if kind not in UNASKED):
        return _step_by_step(source, operations, model, Random(f"{seed} {name}"), name, unused)
    numbering = Numbering.of([source])
    log, arena = _random_events(numbering, source, operations, model, seed, name)
    steps = tuple(_as_operation(Event(*row[:-1]), row[-1], unused) for row in log.tolist())
    inserted = (gene for step in steps for gene in step.genes)
    numbering.gene_names += [sign + gene for gene in inserted for sign in ("", "-")]
    return History(source, numbering.decode(name, unload(arena)), steps)


def _random_events(
    numbering: Numbering, source: Genome, operations: int, model: Model, seed: int, name: str
) -> tuple[Longs, Arena]:
    """The events, and the arena that they leave. One that proves too small is made anew."""
    genome, families = numbering.encode(source), len(numbering.families)
    rates = np.cumsum([model.rates.get(kind, 0) for kind in UNASKED], dtype=np.float64)
    log = np.zeros((operations, len(Event._fields) + 1), np.int64)
    span, room, done = min(model.span, MAX_GENES), len(genome.genes), _OUT_OF_ROOM
    while done == _OUT_OF_ROOM:
        if room > MAX_GENES:
            raise InputError(
                f"genome {name} grows past {MAX_GENES:,} genes",
                remedy="Ask for fewer genes or fewer duplications.",
            )
        room *= 3
        arena = new_arena(room, len(genome.circular) + operations + 1)
        stream = new_stream("history", seed, name)
        done = _run(arena, genome, families, rates, span, float(model.short), stream, log)
    if done < operations:
        raise _nothing_fits(done, name)
    return log, arena


def _nothing_fits(done: int, name: str) -> InputError:
    return InputError(
        f"after {done} operations, none of the mix's types fits genome {name}",
        remedy="Add other types, or start with more genes or chromosomes.",
    )


def _step_by_step(
    source: Genome, operations: int, model: Model, random: Random, name: str, unused: Iterator[str]
) -> History:
    """A history with types that the kernel does not know, and that draw their own steps."""
    genome, kinds, misfits = source, sorted(model.rates), 0
    steps: list[Operation] = []
    while len(steps) < operations:
        if (misfits := misfits + 1) > _MOST_PLAIN_MISFITS:
            raise _nothing_fits(len(steps), name)
        (kind,), step = random.choices(kinds, [model.rates[kind] for kind in kinds]), None
        if kind in UNASKED:
            alone = replace(model, mix={kind: 1})
            with suppress(InputError):
                (step,) = _evolve(genome, 1, alone, random.getrandbits(31), name, unused).steps
        elif (draw := TYPES[kind].mechanism.draw) and (drawn := draw(genome, random, model.span)):
            step = as_operation(drawn)
        if step and step.fits(genome):
            genome, misfits = step.apply(genome), 0
            check_limit(genome.gene_count, MAX_GENES, "genes in one genome")
            steps.append(step)
    return History(source, replace(genome, name=name), tuple(steps))


def _as_operation(event: Event, on_circle: int, unused: Iterator[str]) -> Operation:
    if event.type == INSERTION:
        genes = tuple(islice(unused, event.length))
        return Operation("insertion", Segment(event.chromosome, event.start), genes=genes)
    site = Segment(event.site_chromosome, event.site_start, event.site_length)
    return Operation(
        UNASKED[event.type],
        Segment(event.chromosome, event.start, event.length),
        None if site.chromosome == NO_SITE else site,
        flipped=bool(event.type == FUSION and event.flipped),
        circular=bool(event.type == FISSION and on_circle),
    )


@kernel
def _run(
    arena: Arena,
    genome: Numbered,
    families: int,
    cumulative_rates: Floats,
    span: int,
    short: float,
    stream: Stream,
    log: Longs,
) -> int:
    """Fill `log` with events, each followed by whether it fell on a circle; say how many."""
    load(arena, genome, families)
    done = misfits = 0
    while done < len(log) and misfits < _MOST_MISFITS:
        kind, point = 0, uniform(stream) * cumulative_rates[-1]
        while cumulative_rates[kind] <= point:
            kind += 1
        long = kind in (REVERSAL, TRANSPOSITION, INVERTED_TRANSPOSITION)
        event = draw(arena, kind, ANY_LENGTH if long and uniform(stream) >= short else span, stream)
        if event.type == MISFIT:
            misfits += 1
            continue
        if not has_room(arena, event):
            return _OUT_OF_ROOM
        for field in range(len(event)):
            log[done, field] = event[field]
        log[done, -1] = arena.circular[event.chromosome]
        apply(arena, event)
        done, misfits = done + 1, 0
    return done
