"""Gene orders written as text, such as "1-20 -25 -24 | 26-40"."""

import re

from gensort.history.comparison import compare
from gensort.history.marking import mark
from gensort.model.genome import Chromosome, Genome
from gensort.model.resolution import Resolution

THREE = Resolution(3, 3, 4)


def genes(text):
    """`a-b` is the genes a to b, and `~a-b` those on the other strand."""
    found = []
    for word in text.split():
        if span := re.fullmatch(r"(~?)(\d+)-(\d+)", word):
            run = range(int(span[2]), int(span[3]) + 1)
            found += [f"-{k}" for k in reversed(run)] if span[1] else map(str, run)
        else:
            found.append(word)
    return tuple(found)


def genome(name, text, **shape):
    return Genome(name, tuple(Chromosome(genes(row), **shape) for row in text.split("|")))


def between(source, target, resolution=THREE):
    """Each is a genome, or the text of one."""
    ends = {"A": source, "B": target}
    marked = mark({k: genome(k, v) if isinstance(v, str) else v for k, v in ends.items()})
    return compare(marked["A"], marked["B"], resolution)


def events(found):
    return {kind: count for kind, count in found.scenario.counts.items() if count}
