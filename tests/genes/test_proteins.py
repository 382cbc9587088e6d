import random
import shutil
from collections import defaultdict

import pytest
from Bio import Align
from Bio.Align import substitution_matrices

from gensort.formats.annotations import read_annotation
from gensort.genes.families.alignment import AMINO_ACIDS, banded_score, encode
from gensort.genes.families.protein_search import homologues
from gensort.genes.families.proteins import families_by_proteins
from gensort.genes.families.table import families_by_table
from gensort.model.annotation import Annotation, Locus, Replicon
from gensort.model.errors import InputError


def protein(rng, length=200):
    return "".join(rng.choices(AMINO_ACIDS, k=length))


def drifted(sequence, share, rng):
    letters = [rng.choice(AMINO_ACIDS) if rng.random() < share else a for a in sequence]
    place = rng.randrange(len(letters))
    letters[place : place + rng.randint(0, 3)] = protein(rng, rng.randint(0, 3))
    return "".join(letters)


def proteome(name, sequences, names=()):
    labels = dict(enumerate(names))
    loci = tuple(
        Locus(1, 1, 1, "CDS", labels.get(k, ""), ids=(("locus_tag", f"{name}_{k}"),), protein=one)
        for k, one in enumerate(sequences)
    )
    return Annotation(name, f"{name}.gb", (Replicon("1", loci),))


def blast_score(first, second):
    aligner = Align.PairwiseAligner(mode="local", open_gap_score=-12, extend_gap_score=-1)
    aligner.substitution_matrix = substitution_matrices.load("BLOSUM62")
    return aligner.score(first, second)


def test_a_band_that_holds_every_cell_gives_biopythons_score():
    rng = random.Random(1)
    for _ in range(20):
        first = protein(rng, rng.randint(5, 40))
        second = drifted(drifted(first, 0.2, rng), 0.1, rng)
        assert banded_score(encode([first, second]), 0, 1, -50, 50) == blast_score(first, second)


def test_the_search_finds_what_aligning_all_pairs_finds():
    rng = random.Random(2)
    roots = [protein(rng, rng.randint(120, 300)) for _ in range(10)]
    sequences = [protein(rng, k * 20) + drifted(r, 0.25, rng) for r in roots for k in range(3)]
    own = [blast_score(one, one) for one in sequences]
    scores = {
        (i, j): blast_score(sequences[i], sequences[j]) / max(own[i], own[j])
        for i in range(len(sequences))
        for j in range(i)
    }
    hits = homologues(encode(sequences), 10)
    found = {(i, j): similarity for i, j, similarity in zip(*hits, strict=True)}
    assert found == pytest.approx({pair: s for pair, s in scores.items() if s > 0.12})
    assert len(found) == 30


def test_old_paralogues_part_and_new_copies_stay_together():
    rng = random.Random(3)
    first = protein(rng)
    second = drifted(first, 0.35, rng)
    a, b, c = ([drifted(first, 0.15, rng), drifted(second, 0.15, rng)] for _ in range(3))
    found = families_by_proteins(
        [
            proteome("A", [*a, drifted(a[0], 0.12, rng)], ["dnaA_2", "x"]),
            proteome("B", [*b, protein(rng), ""], ["DnaA", "y"]),
            proteome("C", [c[1].lower() + "*"]),
        ]
    )
    assert found.families == {
        "A": ("dnaA", "A_1", "dnaA"),
        "B": ("dnaA", "A_1", "B_2", None),
        "C": ("A_1",),
    }


def test_a_spare_copy_does_not_join_a_distant_family_that_its_genome_lacks():
    rng = random.Random(4)
    first = protein(rng)
    second = drifted(first, 0.4, rng)
    a, b = ([drifted(first, 0.08, rng), drifted(second, 0.08, rng)] for _ in range(2))
    c = [drifted(first, 0.08, rng), drifted(first, 0.25, rng)]
    found = families_by_proteins([proteome("A", a), proteome("B", b), proteome("C", c)])
    assert found.families["C"] == ("A_0", "C_1")


def test_simulated_orthologues_are_found_whatever_the_threads_and_order():
    rng = random.Random(5)
    root = [protein(rng, 120) for _ in range(300)]
    genomes = [
        proteome(name, [drifted(one, share, rng) for one in root])
        for name, share in zip("ABCD", (0.02, 0.02, 0.15, 0.2), strict=True)
    ]
    found = families_by_proteins(genomes)
    assert set(found.families.values()) == {tuple(f"A_{k}" for k in range(300))}
    assert families_by_proteins(genomes[::-1], threads=3) == found


def test_odd_and_tiny_proteins_do_no_harm():
    sequences = ["M", "X" * 50, "MK-é?", "A" * 400]
    found = families_by_proteins([proteome("A", sequences), proteome("B", sequences)])
    assert found.families["B"] == ("A_0", "A_1", "A_2", "A_3")


def test_a_genome_without_proteins_is_refused():
    with pytest.raises(InputError, match=r"B\.gb: genome 'B' has no translations"):
        families_by_proteins([proteome("A", ["MKV"]), proteome("B", [""])])


def test_helicobacter_is_grouped_as_its_published_table_groups_it(real_data):
    folder = real_data / "bacteria-a"
    genomes = [read_annotation(path, proteins=True) for path in sorted(folder.glob("*.gb.gz"))]

    def groups(assignment):
        members = defaultdict(list)
        for name in sorted(assignment.families):
            for place, family in enumerate(assignment.families[name]):
                members[family].append((name, place))
        return {tuple(group) for group in members.values()}

    table = groups(families_by_table(genomes, folder / "Orthogroups.tsv"))
    single = {group for group in table if len(group) == 5 == len(dict(group))}
    assert len(single) == 1193
    assert len(single & groups(families_by_proteins(genomes))) >= 0.95 * 1193


def drifted_proteomes():
    rng = random.Random(1)
    root = [protein(rng) for _ in range(12)]
    return [proteome(name, [drifted(one, 0.25, rng) for one in root]) for name in "ABC"]


@pytest.mark.skipif(not shutil.which("diamond"), reason="needs DIAMOND")
def test_diamond_finds_the_families_that_were_simulated():
    assignment = families_by_proteins(drifted_proteomes(), search="diamond")
    assert set(assignment.families.values()) == {tuple(f"A_{k}" for k in range(12))}
    assert "DIAMOND" in assignment.notices[0]


def test_diamond_is_needed_only_when_it_is_asked_for(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert len(set(families_by_proteins(drifted_proteomes()).families.values())) == 1
    with pytest.raises(InputError, match=r"no such command.*Install DIAMOND"):
        families_by_proteins(drifted_proteomes(), search="diamond")
