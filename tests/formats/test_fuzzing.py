"""Damaged files give a result or an InputError. Set FUZZ_ROUNDS for a longer run."""

import bz2
import gzip
import lzma
import os
import random

import pytest

from gensort.formats.gene_orders import read_genomes
from gensort.formats.text import read_text
from gensort.formats.trees import read_tree
from gensort.formats.yaml_config import read_config
from gensort.genes.families.table import families_by_table
from gensort.model.errors import InputError
from tests.formats.test_text import zipped
from tests.genes.test_table import GENOMES, LAYOUTS

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "400"))
SIGNS = [*"()[]{}<>,;:|$@#%&*!'\"\\/-+=. \t\n\r\0\x01\x03\x04\x1a\x85é−", "%FF", "1e999", "<<"]
PACKED = b">A\n1 -2 3 $\n" * 3
CASES = {
    "gene orders": (
        read_genomes,
        [
            ">A\n1 -2 $ # contig\n3 @\n>B\n+1 a(b) | 2 3 )\n",
            ">A\ncox1 -L1 cob\n>B\nCOI cob_copy2 L1\n",
        ],
    ),
    "trees": (
        read_tree,
        [
            "(('A''s':0.1[&&NHX:S=x],B:1e-3)95:2,C)R;",
            "#NEXUS\nbegin taxa; taxlabels A B; end;\nbegin trees; translate 1 A, 2 'B';"
            "tree * t = [&R] (1:1,2:2); end;",
        ],
    ),
    "configs": (
        read_config,
        ['species: &s\n  A: "a\\u00e9"\npairs: [[A, B]]\nx: {<<: *s, n: 1}\n'],
    ),
    "tables": (lambda path: families_by_table(GENOMES, path), list(LAYOUTS.values())),
    "archives": (
        read_text,
        [
            gzip.compress(PACKED, mtime=0),
            bz2.compress(PACKED),
            lzma.compress(PACKED),
            zipped(PACKED),
        ],
    ),
}


def damaged(data, rng):
    data = bytearray(data.encode() if isinstance(data, str) else data)
    for _ in range(rng.randint(0, 4)):
        start = rng.randint(0, len(data))
        end = rng.choice([start, start + 1, start + 1, start + rng.randint(0, 12), len(data)])
        elsewhere = data[rng.randint(0, len(data)) :][:12]
        data[start:end] = rng.choice([b"", rng.randbytes(1), rng.choice(SIGNS).encode(), elsewhere])
    return bytes(data)


@pytest.mark.parametrize("case", CASES)
def test_damage_raises_nothing_but_input_errors(tmp_path, case):
    read, samples = CASES[case]
    rng = random.Random(case)
    path = tmp_path / "damaged"
    refused = 0
    for _ in range(ROUNDS):
        path.write_bytes(damaged(rng.choice(samples), rng))
        try:
            read(path)
        except InputError as error:
            assert str(path) in str(error)
            refused += 1
    assert 0 < refused < ROUNDS
