import random
from dataclasses import replace

import pytest

from gensort.markers.blocks import synteny_blocks
from gensort.markers.tandem import collapse_tandem_arrays
from gensort.model.errors import InputError
from gensort.model.genome import family, reflect
from tests.builders import genome, rewritten


def expanded(text, name, size=8):
    """Each letter becomes `size` genes: "a -b" is "a0 a1 ... -b1 -b0"."""
    words = []
    for word in text.split():
        genes = [f"{family(word)}{k}" for k in range(size)]
        words += [word] if word in "$@?" else reflect(genes) if word[0] == "-" else genes
    return genome(" ".join(words), name)


def blocks(*texts, min_genes=3):
    return synteny_blocks([genome(t, "ABCDE"[k]) for k, t in enumerate(texts)], min_genes)


def orders(condensed):
    return [
        " ".join(
            " ".join(c.genes).replace("block", "") + " " + "$@?"[c.circular + 2 * c.contig]
            for c in one.chromosomes
        )
        for one in condensed.genomes
    ]


def test_a_tandem_array_takes_the_strand_of_most_copies():
    collapsed = collapse_tandem_arrays([genome("a b -b -b c b $ d e d @")])
    assert collapsed.genomes == (genome("a -b c b $ d e @"),)
    assert collapsed.members["G"] == ((0,), (1, 2, 3), (4,), (5,), (8, 6), (7,))


def test_collapsing_does_not_depend_on_how_a_genome_is_written():
    original = genome("a b -b c $ -d d e $ f g h -h @")
    (expected,) = collapse_tandem_arrays([original]).genomes
    for seed in range(20):
        (found,) = collapse_tandem_arrays([rewritten(original, random.Random(seed))]).genomes
        assert found.same_order(expected)


def test_a_reversal_makes_three_blocks():
    found = blocks("1 2 3 4 5 6 7 8 9", "1 2 3 -6 -5 -4 7 8 9")
    assert orders(found) == ["1 2 3 $", "1 -2 3 $"]
    assert found.members["B"] == ((0, 1, 2), (3, 4, 5), (6, 7, 8))


def test_noise_breaks_no_block_and_only_the_noisy_gene_is_left_out():
    found = blocks("1 2 3 4 5 6 7 8 9", "1 2 x 3 3 5 6 7 8 9", "1 8 2 3 4 5 -6 7 9")
    assert orders(found) == ["1 $"] * 3
    assert found.members == {
        "A": ((0, 1, 2, 3, 4, 5, 6, 7, 8),),
        "B": ((0, 1, 3, 4, 5, 6, 7, 8, 9),),
        "C": ((0, 2, 3, 4, 5, 7, 8),),
    }


@pytest.mark.parametrize(
    ("third", "expected"),
    [
        ("a c", ["1 2 3 $", "1 2 3 $", "1 3 $"]),
        ("a b c b", ["1 2 3 $", "1 2 3 $", "1 2 3 2 $"]),
        ("a b c $ a b c", ["1 $", "1 $", "1 $ 1 $"]),
        ("a $ b c", ["1 2 $", "1 2 $", "1 $ 2 $"]),
        ("a b ? -c ?", ["1 $", "1 $", "1 ?"]),
    ],
)
def test_losses_copies_and_fissions_stay_but_contig_ends_go(third, expected):
    genomes = [expanded("a b c", "A"), expanded("a b c", "B"), expanded(third, "C")]
    assert orders(synteny_blocks(genomes, 5)) == expected


def test_a_block_may_span_the_origin_of_a_circle():
    assert orders(blocks("1 2 3 4 5 @", "-2 -1 -5 -4 -3 @")) in (["1 @", "1 @"], ["1 @", "-1 @"])


def test_with_a_least_size_of_one_every_breakpoint_stays():
    assert orders(blocks("1 2 3 4", "1 -2 3 4", min_genes=1)) == ["1 2 3 $", "1 -2 3 $"]


def test_a_genome_without_a_block_is_named():
    with pytest.raises(InputError, match="genome 'C' has no synteny block of 3 genes"):
        blocks("1 2 3 4", "1 2 3 4", "3 1 4 2")


@pytest.mark.parametrize("seed", range(10))
def test_planted_blocks_are_recovered_under_noise(seed):
    rng = random.Random(seed)
    planted = ["a b c d $ e f $", "a -c -b d $ e f $", "a b f $ e c d $", "-a b c d -f -e @"]
    genomes = []
    for name, text in zip("ABCD", planted, strict=True):
        clean = expanded(text, name, 30)
        chromosomes = []
        for chromosome in clean.chromosomes:
            genes = [gene for gene in chromosome.genes if rng.random() > 0.05]
            for stray in rng.sample(list(clean.genes()), 3):
                genes.insert(rng.randrange(len(genes)), stray)
            chromosomes.append(replace(chromosome, genes=tuple(genes)))
        genomes.append(rewritten(replace(clean, chromosomes=tuple(chromosomes)), rng))
    found = synteny_blocks(genomes, 5)
    for old, new, text in zip(genomes, found.genomes, planted, strict=True):
        genes = list(old.genes())
        middles = (genes[members[len(members) // 2]] for members in found.members[old.name])
        letters = (gene.rstrip("0123456789") for gene in middles)
        named = [replace(c, genes=tuple(next(letters) for _ in c.genes)) for c in new.chromosomes]
        assert replace(new, chromosomes=tuple(named)).same_order(genome(text))
    assert synteny_blocks(genomes[::-1], 5).genomes == found.genomes[::-1]


@pytest.mark.parametrize("seed", range(40))
def test_each_gene_is_in_one_block_at_most_and_no_block_is_too_small(seed):
    rng = random.Random(seed)
    genomes = []
    for name in "ABC":
        words = [str(k) for k in range(40)]
        for _ in range(4):
            start, end = sorted(rng.sample(range(len(words)), 2))
            part = words[start:end]
            words[start:end] = rng.choice([reflect(part), part[1:], part + part[:5]])
        for _ in range(3):
            words.insert(rng.randrange(len(words)), rng.choice("$@??"))
        genomes.append(genome(" ".join([*words, "$ p q r $"]), name))
    found = synteny_blocks(genomes, 3)
    for new in found.genomes:
        members = found.members[new.name]
        used = [index for block in members for index in block]
        assert len(members) == new.gene_count
        assert len(used) == len(set(used))
        assert min(map(len, members)) >= 3
