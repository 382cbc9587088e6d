"""From families to markers: copies are told apart by their neighbours, genome after genome."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from heapq import heappop, heappush
from itertools import accumulate, combinations, pairwise

from gensort.history.markers import copy_of, follower_of, leader_of
from gensort.model.genome import Genome, family

# In genes: how far apart the members of an array may lie, and those of a repeated segment.
_ARRAY_REACH, _REPEAT_REACH = 3, 50
# The neighbours on each side that vouch for a copy.
_WINDOW = 4
# A family with more markers than this is placed only beside markers that are already known.
_MOST_TRIED = 20
# A genome's only copy is the marker that is so many times commoner than all the others together.
# Once it has been seen so often, its neighbours tell nothing new.
_DOMINANCE, _WELL_KNOWN = 4, 6
# Two markers are one that has moved, if so small a share of the genomes with the rarer has both.
# With more markers, the family is a mobile element.
_RARELY_BOTH, _MOST_MOVED = 0.2, 3


def mark(genomes: Mapping[str, Genome]) -> dict[str, Genome]:
    """The same genomes, gene for gene, with markers' names."""
    copies = {name: genome.copies() for name, genome in genomes.items()}
    spread = Counter(name for counts in copies.values() for name in counts)
    repeated = {name for counts in copies.values() for name, count in counts.items() if count > 1}
    catalogue = _Catalogue(repeated, {name for name, count in spread.items() if count > 1})
    marked = {name: catalogue.marked(genomes[name]) for name in sorted(genomes)}
    moved = catalogue.moved()
    return {name: _renamed(genome, moved) for name, genome in marked.items()} if moved else marked


def _renamed(genome: Genome, names: Mapping[str, str]) -> Genome:
    own = genome.copies()
    renamed = {old: names[old] for old in sorted(names.keys() & own) if names[old] not in own}
    new_names = {old: new for new, old in {new: old for old, new in renamed.items()}.items()}
    if not new_names:
        return genome

    def rename(gene: str) -> str:
        old = leader_of(family(gene))
        return gene.replace(old, new_names[old], 1) if old in new_names else gene

    rows = (replace(one, genes=tuple(map(rename, one.genes))) for one in genome.chromosomes)
    return Genome(genome.name, tuple(rows))


def _arrays(genes: tuple[str, ...]) -> list[list[int]]:
    """The places of the genes of each tandem array, or of each lone gene; its leader first."""
    last: dict[str, int] = {}
    earlier = []
    for place, name in enumerate(map(family, genes)):
        earlier.append(last.get(name, -2 * _REPEAT_REACH))
        last[name] = place

    def is_repeated(place: int) -> bool:
        """Whether a neighbour has a copy about as far back."""
        back = place - earlier[place]
        around = range(max(place - 2, 0), min(place + 3, len(genes)))
        alike = (k for k in around if abs(k - earlier[k] - back) <= 1)
        return genes[place] == genes[earlier[place]] and any(
            genes[k] != genes[place] for k in alike
        )

    arrays: list[list[int]] = []
    array_at: list[list[int]] = []
    for place, before in enumerate(earlier):
        back = place - before
        if back <= _ARRAY_REACH or (back <= _REPEAT_REACH and is_repeated(place)):
            array_at.append(array_at[before])
        else:
            arrays.append([])
            array_at.append(arrays[-1])
        array_at[-1].append(place)
    for array in arrays:
        if len(array) > 2:
            strands = Counter(genes[place] for place in array)
            array.sort(key=lambda place: -strands[genes[place]])
    return arrays


class _Row:
    """One genome's genes that can be compared, as they are given their markers."""

    def __init__(self, chromosomes: list[list[str]]) -> None:
        genes = [gene for row in chromosomes for gene in row]
        self.families = list(map(family, genes))
        self.forward = [gene[0] != "-" for gene in genes]
        bounds = pairwise(accumulate(map(len, chromosomes), initial=0))
        self.bounds = [(start, stop) for start, stop in bounds for _ in range(start, stop)]
        self.markers = [""] * len(genes)

    def around(self, place: int) -> Iterator[tuple[int, int]]:
        """Each neighbour's place and nearness, the farthest first."""
        start, stop = self.bounds[place]
        for away in range(_WINDOW, 0, -1):
            if place - away >= start:
                yield place - away, _WINDOW + 1 - away
            if place + away < stop:
                yield place + away, _WINDOW + 1 - away

    def sighting(self, marker: str, place: int, other: int) -> tuple[str, bool, str]:
        """A marker, were it at `place`; whether `other` lies downstream; and that one's family."""
        return marker, (other > place) == self.forward[place], self.families[other]


class _Catalogue:
    """The markers found so far, and what has been seen beside each."""

    def __init__(self, repeated: set[str], shared: set[str]) -> None:
        self._repeated, self._shared = repeated, shared
        self._markers: dict[str, Counter[str]] = defaultdict(Counter)
        # For each marker of a repeated family, a bit for each genome that has it.
        self._holders: dict[str, int] = defaultdict(int)
        self._genomes = 0
        self._seen: dict[tuple[str, bool, str], str] = {}

    def marked(self, genome: Genome) -> Genome:
        rows = [list(chromosome.genes) for chromosome in genome.chromosomes]
        arrays = [_arrays(chromosome.genes) for chromosome in genome.chromosomes]
        leaders = [
            sorted(array[0] for array in found if family(genes[array[0]]) in self._shared)
            for genes, found in zip(rows, arrays, strict=True)
        ]
        row = _Row([[genes[k] for k in kept] for genes, kept in zip(rows, leaders, strict=True)])
        self._assign(row)
        markers, chromosomes = iter(row.markers), []
        for old, genes, found, kept in zip(genome.chromosomes, rows, arrays, leaders, strict=True):
            known = dict(zip(kept, markers, strict=False))
            for leader, *followers in found:
                name = family(genes[leader])
                marker = known.get(leader) or self._new_marker(name)
                genes[leader] += marker[len(name) :]
                for rank, place in enumerate(followers):
                    genes[place] = follower_of(genes[place] + marker[len(name) :], rank)
            chromosomes.append(replace(old, genes=tuple(genes)))
        return Genome(genome.name, tuple(chromosomes))

    def moved(self) -> dict[str, str]:
        """For a marker that genomes have in place of a commoner one, that one."""
        found: dict[str, str] = {}
        for markers in self._markers.values():
            shared = [marker for marker, count in markers.most_common() if count > 1]
            for first, second in combinations(shared, 2) if len(shared) <= _MOST_MOVED else ():
                both = self._holders[first] & self._holders[second]
                if first not in found and both.bit_count() <= _RARELY_BOTH * markers[second]:
                    found.setdefault(second, first)
        return found

    def _new_marker(self, name: str) -> str:
        markers = self._markers[name]
        marker = copy_of(name, len(markers))
        markers[marker] = 0
        return marker

    def _assign(self, row: _Row) -> None:
        doubtful = [place for place, name in enumerate(row.families) if name in self._repeated]
        row.markers = ["" if name in self._repeated else name for name in row.families]
        spreading = _Spreading(row, self._seen)
        copies = Counter(row.families[place] for place in doubtful)
        alone = [place for place in doubtful if copies[row.families[place]] == 1]
        known = set()
        for place in alone:
            markers = self._markers[row.families[place]]
            for marker, count in markers.most_common(1):
                if count >= _DOMINANCE * (markers.total() - count):
                    spreading.give(place, marker)
                    known.update([place] * (count > _WELL_KNOWN))
        spreading.start(doubtful)
        for place in alone:
            if not row.markers[place] and (markers := self._markers[row.families[place]]):
                spreading.seed(place, markers.most_common(1)[0][0])
        for _, place, marker in sorted(self._by_families(row, doubtful)):
            spreading.seed(place, marker)
        for place in doubtful:
            row.markers[place] = row.markers[place] or self._new_marker(row.families[place])
            self._markers[row.families[place]][row.markers[place]] += 1
            self._holders[row.markers[place]] |= 1 << self._genomes
        self._genomes += 1
        self._remember(row, [place for place in doubtful if place not in known])

    def _by_families(self, row: _Row, places: list[int]) -> Iterator[tuple[int, int, str]]:
        """Where no neighbour has a marker yet: markers that two neighbours' families vouch for."""
        for place in places:
            markers = self._markers[row.families[place]]
            for marker in markers if not row.markers[place] and len(markers) <= _MOST_TRIED else ():
                sightings = {row.sighting(marker, place, other) for other, _ in row.around(place)}
                if (known := sum(one in self._seen for one in sightings)) >= 2:
                    yield -known, place, marker

    def _remember(self, row: _Row, doubtful: list[int]) -> None:
        markers, seen = row.markers, self._seen
        for place in doubtful:
            for other, _ in row.around(place):
                seen[row.sighting(markers[other], other, place)] = markers[place]
                seen[row.sighting(markers[place], place, other)] = markers[other]


class _Spreading:
    """Markers spread from genes that have one to their neighbours, the best supported first."""

    def __init__(self, row: _Row, seen: Mapping[tuple[str, bool, str], str]) -> None:
        self._row, self._seen = row, seen
        self._used: set[str] = set()
        self._votes: Counter[tuple[int, str]] = Counter()
        self._queue: list[tuple[int, int, str]] = []

    def give(self, place: int, marker: str) -> bool:
        is_free = not self._row.markers[place] and marker not in self._used
        if is_free:
            self._row.markers[place] = marker
            self._used.add(marker)
        return is_free

    def start(self, places: list[int]) -> None:
        row = self._row
        for place in places:
            for other, nearness in () if row.markers[place] else row.around(place):
                if row.markers[other]:
                    self._vote(other, place, nearness)
        self._spread()

    def seed(self, place: int, marker: str) -> None:
        heappush(self._queue, (0, place, marker))
        self._spread()

    def _vote(self, voter: int, place: int, nearness: int) -> None:
        marker = self._seen.get(self._row.sighting(self._row.markers[voter], voter, place))
        if marker and marker not in self._used:
            self._votes[place, marker] += nearness
            heappush(self._queue, (-self._votes[place, marker], place, marker))

    def _spread(self) -> None:
        while self._queue:
            _, place, marker = heappop(self._queue)
            if self.give(place, marker):
                for other, nearness in self._row.around(place):
                    if not self._row.markers[other]:
                        self._vote(place, other, nearness)
