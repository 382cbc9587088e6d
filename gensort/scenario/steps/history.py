"""From the search's log to events on genes.

The search undoes operations on blocks, and is blind to genes whose families the source lacks. Here
its moves are replayed with a name for each single gene, so that an event can be found again however
the genome is written. Foreign genes ride along at the ends of tokens. Each cut passes them on the
side that gathers them into the fewest runs, since each run costs an insertion.
"""

from collections.abc import Iterator
from itertools import chain, groupby, product
from typing import NamedTuple

from gensort.model.genome import Chromosome, Genes, Genome, flip, reflect
from gensort.operations import TYPES, Effect, Operation, Segment
from gensort.scenario.pair.log import LoggedMove
from gensort.scenario.pair.problem import Problem
from gensort.scenario.steps.alignment import number_next
from gensort.scenario.steps.cuts import Flanks, adjacency, cuts, flanks

_ROWS = list(TYPES.values())


class Span(NamedTuple):
    """A segment by its first and last gene, or a gap by the genes on its two sides."""

    left: str | None
    right: str | None
    is_gap: bool


class Event(NamedTuple):
    """An operation placed by genes. `genes` are those that it makes, as its segment reads.

    One that `may_be_idle` might only swap like copies.
    """

    type: str
    segment: Span | None
    site: Span | None = None
    flipped: bool = False
    circular: bool = False
    genes: Genes = ()
    may_be_idle: bool = False


class History(NamedTuple):
    """`events` lead from `origin`, the source, to the target. `names` has each gene's family."""

    origin: Genome
    events: list[Event]
    names: dict[str, str]


class _Undoing(NamedTuple):
    """One move, on tokens that each have their own name."""

    event: Event
    opened: list[Flanks]
    closed: list[Flanks]
    twin: Genes
    copy: Genes


def undoing(move: LoggedMove, restored: Genes) -> Operation:
    """The operation that a move carries out on the layout."""
    kind = _ROWS[move.action].name
    has_site = TYPES[kind].mechanism.has_site
    return Operation(
        kind,
        Segment(move.chromosome, move.start, move.length),
        Segment(move.site_chromosome, move.site_start, move.site_length) if has_site else None,
        bool(move.flipped),
        bool(move.circular),
        restored,
    )


def _span(genome: Genome, segment: Segment) -> Span:
    left, first = flanks(genome, segment.chromosome, segment.start)
    if not segment.length:
        return Span(left, first, True)
    return Span(first, flanks(genome, segment.chromosome, segment.stop)[0], False)


def _replay(
    move: LoggedMove, restored: Genes, before: Genome, has_foreign: bool
) -> tuple[_Undoing, Genome]:
    """The cuts matter only for where foreign genes go."""
    row, backward = _ROWS[move.kind], undoing(move, restored)
    after, forward = backward.apply(before), backward.inverse(before)
    opened, closed = (cuts(backward, before), cuts(forward, after)) if has_foreign else ([], [])
    if Effect.COPIES not in row.effects:
        segment, site = _span(after, forward.segment), forward.site and _span(after, forward.site)
        event = Event(row.name, segment, site, forward.flipped, forward.circular)
        return _Undoing(event, opened, closed, (), ()), after
    twin = Segment(move.site_chromosome, move.site_start, move.site_length)
    copy = backward.segment.genes(before)
    site = _span(after, forward.segment) if row.mechanism.has_site else None
    event = Event(row.name, _span(before, twin), site, backward.flipped)
    copy = reflect(copy) if backward.flipped else copy
    return _Undoing(event, opened, closed, twin.genes(before), copy), after


class _Tokens:
    """The genes of each token, named by number, and the insertions of those taken out."""

    def __init__(self, problem: Problem) -> None:
        self.gained = problem.gained
        self.genes: dict[str, Genes] = {}
        self.names: dict[str, str] = {}
        self.foreign: set[str] = set()

    def add(self, families: Genes) -> str:
        genes = number_next(families, self.names)
        if not self.gained.isdisjoint(families):
            foreign = [gene for gene in genes if self.names[gene] in self.gained]
            self.foreign.update(foreign, reflect(foreign))
        self.write(genes[0], genes)
        return genes[0]

    def write(self, token: str, genes: Genes) -> None:
        self.genes[token], self.genes[flip(token)] = genes, reflect(genes)

    def spell(self, tokens: Genes) -> Genes:
        return tuple(chain.from_iterable(map(self.genes.__getitem__, tokens)))

    def are_alike(self, one: Genes, other: Genes) -> bool:
        first, second = (map(self.names.__getitem__, self.spell(row)) for row in (one, other))
        return list(first) == list(second)

    def on_genes(self, span: Span | None) -> Span | None:
        if span is None:
            return None
        left = self.genes[span.left][-1 if span.is_gap else 0] if span.left else None
        right = self.genes[span.right][0 if span.is_gap else -1] if span.right else None
        return Span(left, right, span.is_gap)

    def leading_foreign(self, token: str) -> int:
        genes, count = self.genes[token], 0
        while genes[count] in self.foreign:
            count += 1
        return count

    def hand_over(self, giver: str, taker: str) -> None:
        """Two tokens each start at one gap; the foreign genes there all go to the taker."""
        if amount := self.leading_foreign(giver):
            genes = self.genes[giver]
            self.write(giver, genes[amount:])
            self.write(taker, reflect(genes[:amount]) + self.genes[taker])

    def take_out_foreign(self, tokens: Genes, circular: bool = False) -> Iterator[Event]:
        """Remove the foreign genes of consecutive tokens; yield the insertion of each run."""
        if circular:
            self.hand_over(tokens[0], flip(tokens[-1]))
        runs = [tuple(run) for _, run in groupby(self.spell(tokens), self.foreign.__contains__)]
        for k, run in enumerate(runs):
            if run[0] in self.foreign:
                gap = Span(runs[k - 1][-1], None, True) if k else Span(None, runs[1][0], True)
                yield Event("insertion", gap, genes=run)
        for token in tokens if len(runs) > 1 else ():
            self.write(token, tuple(g for g in self.genes[token] if g not in self.foreign))


def _gather_foreign(tokens: _Tokens, move: _Undoing, still_to_open: set[tuple[str, str]]) -> None:
    """Put the foreign genes at each cut on the side that brings most of them together."""
    sides = [[end for end in adjacency(gap) if end] for gap in move.opened]
    loaded = [ends for ends in sides if any(map(tokens.leading_foreign, ends))]
    if not loaded:
        return
    lands_in = {end: adjacency(gap) for gap in move.closed for end in adjacency(gap)}

    def cost(takers: tuple[str, ...]) -> tuple[int, int]:
        runs = {lands_in.get(end, (end, end)) for end in takers}
        return len(runs) + sum(end not in lands_in for end in takers), len(runs - still_to_open)

    for ends, taker in zip(loaded, min(product(*loaded), key=cost), strict=True):
        for giver in ends:
            if giver != taker:
                tokens.hand_over(giver, taker)


def _undo(tokens: _Tokens, move: _Undoing, still_to_open: set[tuple[str, str]]) -> Iterator[Event]:
    """The events that one move undoes, the latest first."""
    # A copy that has the same foreign genes as its twin takes them with it.
    if tokens.foreign and not (move.copy and tokens.are_alike(move.copy, move.twin)):
        _gather_foreign(tokens, move, still_to_open)
        if not tokens.are_alike(move.copy, move.twin):
            yield from tokens.take_out_foreign(move.copy)
            yield from tokens.take_out_foreign(move.twin)
    event = move.event
    segment, site = tokens.on_genes(event.segment), tokens.on_genes(event.site)
    genes = tokens.spell(move.copy)
    yield Event(event.type, segment, site, event.flipped, event.circular, genes, event.may_be_idle)


def trace_back(problem: Problem, log: list[LoggedMove]) -> History:
    """The events that a log of moves stands for."""
    tokens = _Tokens(problem)
    row, starts = list(map(tokens.add, problem.token_genes)), problem.genome.starts.tolist()
    shapes = enumerate(problem.genome.circular.tolist())
    layout = Genome(
        "", tuple(Chromosome(tuple(row[starts[k] : starts[k + 1]]), c) for k, c in shapes)
    )
    moves = []
    for logged in log:
        restored = tuple(tokens.add(problem.genes_of(token)) for token in logged.restored)
        move, layout = _replay(logged, restored, layout, bool(tokens.foreign))
        if problem.may_be_idle(logged):
            move = move._replace(event=move.event._replace(may_be_idle=True))
        moves.append(move)

    events: list[Event] = []
    still_to_open = {adjacency(gap) for move in moves for gap in move.opened}
    for move in moves:
        still_to_open.difference_update(map(adjacency, move.opened))
        events += _undo(tokens, move, still_to_open)
    for chromosome in layout.chromosomes if tokens.foreign else ():
        events += tokens.take_out_foreign(chromosome.genes, chromosome.circular)
    for chromosome in reversed(problem.foreign):
        genes = tokens.genes[tokens.add(chromosome.genes)]
        events.append(Event("insertion", None, circular=chromosome.circular, genes=genes))
    origin = (Chromosome(tokens.spell(c.genes), c.circular) for c in layout.chromosomes)
    return History(Genome("", tuple(origin)), events[::-1], tokens.names)
