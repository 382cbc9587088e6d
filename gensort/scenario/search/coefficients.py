"""What each feature of a move adds to its priority, in steps of weight.

These come from one run of `python -m benchmarks.fit_policy`. docs/scenarios.md says on what.
"""

from typing import NamedTuple


class Coefficients(NamedTuple):
    # What a move does to the terms of τ.
    mended: float = 0.64
    less_surplus: float = 0.71
    more_surplus: float = 2.56
    less_deficit: float = 0.56
    more_deficit: float = 0.66
    # Where a rearrangement cuts, and what it joins.
    makes_twin_adjacency: float = 0.36
    cuts_twin_adjacency: float = -1.08
    cuts_bridge: float = -0.07
    cuts_beside_wrong_copies: float = 0.07
    large_component: float = -0.31
    mends_all_it_cuts: float = 0.13
    halves_transposition: float = 0.16
    halves_wanted_transposition: float = -0.04
    # What it does to the arcs of lookahead.py.
    unblocks: float = 0.34
    translocation_unblocks: float = 0.07
    translocation_unsplits: float = 0.29
    escapes: float = -0.3
    within_quota: float = 0.22
    translocation_within_quota: float = 0.67
    # Its kind, beside a reversal.
    transposition: float = 0.09
    inverted_transposition: float = -0.16
    fusion: float = -0.77
    fission: float = 0.75
    translocation: float = -0.29
    tandem_duplication: float = 0.38
    transposition_duplication: float = -0.05
    deletion: float = -0.01
    chromosome_duplication: float = 0.51
    chromosome_deletion: float = -0.22
