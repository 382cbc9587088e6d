"""Disjoint sets of numbers, for kernels and for plain Python.

`parent[x]` is x at first. Each set is then known by one of its members, its root.
"""

from gensort.arrays.compiled import Longs, inner

Parents = Longs | list[int] | dict[int, int]


@inner
def root_of(parent: Parents, member: int) -> int:
    while parent[member] != member:
        parent[member] = parent[parent[member]]
        member = parent[member]
    return member


@inner
def unite(parent: Parents, one: int, other: int) -> int:
    """Put the set of `one` under the root of `other`. Return 1 if they were two sets, else 0."""
    one, other = root_of(parent, one), root_of(parent, other)
    parent[one] = other
    return int(one != other)
