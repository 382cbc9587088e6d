"""Distance matrices as text: a square TSV table, and PHYLIP's square format."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, combinations, count, permutations
from typing import TYPE_CHECKING

import numpy as np

from gensort.formats.spreadsheet import format_tsv
from gensort.measures.table import MEASURES

if TYPE_CHECKING:
    from gensort.arrays.compiled import Floats
    from gensort.measures.matrix import DistanceMatrix

_PHYLIP_WIDTH = 10
# Blanks end a name in PHYLIP, and the others would break the Newick tree that is built from it.
_UNFIT_FOR_PHYLIP = re.compile(r"[\s()\[\]:;,'\"\x00-\x1f]+")


def format_matrix(matrix: "DistanceMatrix") -> str:
    """A square table, with the names in the first row and column."""
    rows = _cells(matrix.values, "\t")
    labels = [format_tsv([[name]]).removesuffix("\n") for name in matrix.names]
    lines = ["\t".join(["genome", *labels])]
    lines += [f"{label}\t{row}" for label, row in zip(labels, rows, strict=True)]
    return "\n".join(lines) + "\n"


def format_bounds(matrix: "DistanceMatrix") -> str:
    """A row a pair, with both bounds. A measure that does not search is its own lower bound."""
    names, values = matrix.names, matrix.values
    bounds = values if matrix.lower_bounds is None else matrix.lower_bounds
    pairs = combinations if MEASURES[matrix.measure].symmetric else permutations
    rows = (
        (names[i], names[j], _number(values[i, j]), _number(bounds[i, j]))
        for i, j in pairs(range(len(names)), 2)
    )
    return format_tsv([("source", "target", "distance", "lower_bound"), *rows])


def format_phylip(matrix: "DistanceMatrix") -> str:
    """Relaxed PHYLIP, which is also strict PHYLIP when no name has more than ten characters."""
    rows = zip(_phylip_names(matrix.names), _cells(matrix.values, " "), strict=True)
    lines = [f"{name:<{_PHYLIP_WIDTH}} {row}\n" for name, row in rows]
    return f"{len(lines):>5}\n" + "".join(lines)


def format_strict_phylip(matrix: "DistanceMatrix") -> str:
    """For PHYLIP's own programs: names of ten characters, and the mean of a pair's two ways."""
    names = tuple(short_names(matrix.names).values())
    return format_phylip(replace(matrix, names=names, values=(matrix.values + matrix.values.T) / 2))


def short_names(names: Sequence[str]) -> dict[str, str]:
    """A distinct name of at most ten ASCII characters for each: Homo_sapiens is H_sapiens."""
    plain = dict(zip(names, _phylip_names(names), strict=True))
    short = {
        name: one for name, one in plain.items() if len(one) <= _PHYLIP_WIDTH and one.isascii()
    }
    used = set(short.values())
    for name in sorted(plain.keys() - short.keys()):
        stem = re.sub(r"^([A-Z])[a-z]+(?=_[a-z])", r"\1", re.sub(r"[^!-~]", "_", plain[name]))
        labels = (f"{stem[: _PHYLIP_WIDTH - len(str(k)) - 1]}_{k}" for k in count(2))
        short[name] = next(one for one in chain([stem[:_PHYLIP_WIDTH]], labels) if one not in used)
        used.add(short[name])
    return {name: short[name] for name in names}


def _number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def _cells(values: "Floats", separator: str) -> list[str]:
    distinct, which = np.unique(values, return_inverse=True)
    texts = np.array([_number(value) for value in distinct], dtype=object)
    return [separator.join(row) for row in texts[which.reshape(values.shape)].tolist()]


def _phylip_names(names: Sequence[str]) -> list[str]:
    """Names that fit stay as they are, and the others become distinct ones that do."""
    taken = {name: name for name in names if not _UNFIT_FOR_PHYLIP.search(name)}
    used = set(taken)
    for name in sorted(set(names) - used):
        stem = label = _UNFIT_FOR_PHYLIP.sub("_", name)
        number = 1
        while label in used:
            number += 1
            label = f"{stem}_{number}"
        taken[name] = label
        used.add(label)
    return [taken[name] for name in names]
