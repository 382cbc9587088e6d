import random

import numpy as np
import pytest

from gensort.arrays.union_find import root_of, unite


@pytest.mark.parametrize("holder", [list, np.array, lambda members: {m: m for m in members}])
def test_members_share_a_root_exactly_when_a_chain_of_unions_links_them(holder):
    rng, members = random.Random(1), range(30)
    parent, sets = holder(members), [{member} for member in members]
    for _ in range(40):
        one, other = rng.choices(members, k=2)
        assert unite(parent, one, other) == (other not in sets[one])
        merged = sets[one] | sets[other]
        sets = [merged if member in merged else sets[member] for member in members]
        for member in members:
            alike = {m for m in members if root_of(parent, m) == root_of(parent, member)}
            assert alike == sets[member]
