"""The formats of synteny blocks, each known by its content."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import NamedTuple

from gensort.formats.blocks import backbone, infercars, ntsynt, sibelia, xmfa
from gensort.formats.blocks.block import Block, Blocks
from gensort.formats.grimm import safe_family
from gensort.formats.text import FilePath
from gensort.model import limits
from gensort.model.annotation import Annotation, Locus, Part, Replicon
from gensort.model.errors import InputError
from gensort.model.wording import natural_order

_HEAD = 20_000


class BlockFormat(NamedTuple):
    """`parse` gives every copy of every block, and notices."""

    name: str
    is_shown_by: Callable[[str], bool]
    parse: Callable[[str, FilePath | None], Blocks]


BLOCK_FORMATS = (
    BlockFormat("XMFA", xmfa.is_shown_by, xmfa.parse),
    BlockFormat("Mauve backbone", backbone.is_shown_by, backbone.parse),
    BlockFormat("blocks_coords", sibelia.is_shown_by, sibelia.parse),
    BlockFormat("infercars", infercars.is_shown_by, infercars.parse),
    BlockFormat("ntSynt", ntsynt.is_shown_by, ntsynt.parse),
)


def block_format_of(text: str) -> BlockFormat | None:
    return next((row for row in BLOCK_FORMATS if row.is_shown_by(text[:_HEAD])), None)


def parse_blocks(
    text: str, layout: BlockFormat, path: FilePath
) -> tuple[list[Annotation], list[str]]:
    """Each genome, with a locus for each copy of a block; and notices."""
    blocks, notices = layout.parse(text, path)
    if not blocks:
        remedy = "If it was truncated, copy it again."
        raise InputError(f"this {layout.name} file holds no blocks", path=path, remedy=remedy)
    genomes: dict[str, dict[str, list[Block]]] = defaultdict(lambda: defaultdict(list))
    for block in blocks:
        genomes[block.genome][block.sequence].append(block)
    limits.check_limit(len(genomes), limits.MAX_GENOMES, "genomes", path)
    for sequences in genomes.values():
        count = sum(map(len, sequences.values()))
        limits.check_limit(count, limits.MAX_GENES, "blocks in one genome", path)
    annotations = [
        Annotation(name, str(path), _replicons(genomes[name]), layout.name)
        for name in sorted(genomes, key=natural_order)
    ]
    return annotations, notices


def _replicons(sequences: Mapping[str, list[Block]]) -> tuple[Replicon, ...]:
    return tuple(
        Replicon(name, tuple(map(_locus, sorted(sequences[name], key=_midpoint))))
        for name in sorted(sequences, key=natural_order)
    )


def _midpoint(block: Block) -> tuple[int, str]:
    return block.start + block.end, block.name


def _locus(block: Block) -> Locus:
    name, _, _, start, end, strand = block
    return Locus(start, end, strand, "CDS", safe_family(name), parts=(Part(start, end, strand),))
