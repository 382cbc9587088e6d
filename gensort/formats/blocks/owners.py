"""Which genome a sequence belongs to, where a file has only names such as `hg38.chr1`."""

import re
from collections import Counter
from collections.abc import Sequence

from gensort.formats.blocks.block import Block, Blocks

# The version of an accession parts nothing. Pangenome tools write `sample#haplotype#sequence`.
_WORD = re.compile(r"(?:[^.#]*[A-Z_]\d{5,}\.\d{1,2}(?![^._|#]))?[^.#]*(?:[.#]|$)")
_WHOLE = (
    "Each sequence was taken for a genome, since the names do not show which belong together. If "
    "some do, give them one genome's name in `reading.names`."
)


def with_genomes(blocks: Sequence[Block], names_may_be_whole: bool) -> Blocks:
    """The blocks, with each sequence's name parted into its genome's and its own.

    A genome's name may hold dots too. All are parted after as many words as leave the most blocks
    once in every genome.
    """
    words = {name: _WORD.findall(name)[:-1] for name in {block.sequence for block in blocks}}

    def parted(depth: int) -> dict[str, tuple[str, str]]:
        parts = {}
        for name, listed in words.items():
            count = depth if names_may_be_whole else min(depth, max(len(listed) - 1, 1))
            genome, sequence = "".join(listed[:count]), "".join(listed[count:])
            parts[name] = (genome[:-1], sequence) if sequence else (name, name)
        return parts

    def share_once(parts: dict[str, tuple[str, str]]) -> float:
        copies = Counter((parts[block.sequence][0], block.name) for block in blocks)
        genomes = {genome for genome, _ in copies}
        return sum(count == 1 for count in copies.values()) / len(genomes) * (len(genomes) > 1)

    deepest = max(map(len, words.values()), default=0)
    best = max(map(parted, range(1, deepest + 1)), key=share_once, default={})
    owned = [b._replace(genome=best[b.sequence][0], sequence=best[b.sequence][1]) for b in blocks]
    return owned, [_WHOLE] * all(genome == name for name, (genome, _) in best.items())
