import json
import random

import pytest

from gensort.formats.scenario_json import scenario_from_json, scenario_to_json
from gensort.model.errors import InputError
from gensort.scenario.sorting import sort
from tests.builders import genome
from tests.scenario.pairs import random_pair

# As format version 1 stores it. Every later release must open this unchanged.
VERSION_1 = """{"format_version": 1, "source": "A", "target": "B", "method": "refined", "weight": 4,
"lower_bound": 3, "optimal": false, "contig_joins": 0, "saturated": false,
"estimates": {"reversal": {"estimate": 1.0, "low": 0.0, "high": 2.0}},
"source_genome": "a b c d @ e f $", "target_genome": "-d b c -a @ e n -c -b f $", "steps": [
{"type": "reversal", "weight": 1, "segment": {"chromosome": 0, "start": 3, "length": 2}},
{"type": "transposition_duplication", "weight": 2, "flipped": true,
 "segment": {"chromosome": 0, "start": 2, "length": 2},
 "site": {"chromosome": 1, "start": 1, "length": 0}},
{"type": "insertion", "weight": 1, "segment": {"chromosome": 1, "start": 1, "length": 0},
 "genes": ["n"]}]}"""


def test_a_stored_scenario_of_version_1_opens_and_replays():
    scenario = scenario_from_json(json.loads(VERSION_1))
    *_, last = scenario.genomes()
    assert last.same_order(genome("-d b c -a @ e n -c -b f"))
    assert (scenario.weight, scenario.estimates["reversal"].high) == (4, 2)


@pytest.mark.parametrize("seed", range(30))
def test_a_scenario_survives_being_stored(seed):
    scenario = sort(*random_pair(random.Random(seed), "mixed"), method="bader")
    stored = json.dumps(scenario_to_json(scenario, trace=seed % 2, all_genes=seed % 3))
    assert scenario_from_json(json.loads(stored)) == scenario


@pytest.mark.parametrize(
    ("change", "message"), [({"format_version": 99}, "version 99"), ({"steps": [{}]}, "lacks")]
)
def test_a_scenario_that_cannot_be_read_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        scenario_from_json(json.loads(VERSION_1) | change)
