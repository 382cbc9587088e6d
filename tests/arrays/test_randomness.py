import numpy as np

from gensort.arrays.randomness import scramble, uniform

# The first outputs of SplitMix64 from the state 0.
PUBLISHED = [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F]


def test_streams_and_scrambled_numbers_are_the_high_bits_of_splitmix64():
    stream = np.zeros(1, np.uint64)
    with np.errstate(over="ignore"):
        assert [uniform(stream) * 2**53 for _ in PUBLISHED] == [bits >> 11 for bits in PUBLISHED]
        assert list(map(scramble, range(3))) == [bits >> 3 for bits in PUBLISHED]
