"""The largest input that gensort takes. Each limit lies well above any real use."""

from os import PathLike

from gensort.model.errors import InputError
from gensort.model.genome import Genome

# A file that is held whole, and one that is read line by line, after decompression.
MAX_TEXT_BYTES = 2 * 2**30
MAX_STREAM_BYTES = 64 * 2**30
# Real files shrink some tenfold. Past the allowance, a far greater ratio ends the reading early.
MAX_EXPANSION = 200
EXPANSION_ALLOWANCE_BYTES = 256 * 2**20

MAX_GENES = 2_000_000
# Of one family in one genome. The search for a scenario weighs copies against each other.
MAX_COPIES = 5_000
MAX_GENOMES = 100_000
MAX_TREE_DEPTH = 100_000
MAX_CONFIG_CHARACTERS = 16_000_000
MAX_CONFIG_VALUES = 1_000_000
MAX_RESIDUES = 1_000_000_000


def check_limit(
    count: int,
    limit: int,
    what: str,
    path: str | PathLike[str] | None = None,
    line: int | None = None,
) -> None:
    """Refuse more than `limit` of `what`, such as "genes in one genome"."""
    if count > limit:
        raise InputError(
            f"there are more than {limit:,} {what}, which is gensort's limit",
            path=path,
            line=line,
            remedy="Check that this is the file you meant, or give a part of it.",
        )


def check_copies(genome: Genome) -> None:
    """Refuse a genome with more copies of a family than a scenario can be sought for."""
    if genome.gene_count > MAX_COPIES:
        ((family, copies),) = genome.copies().most_common(1)
        if copies > MAX_COPIES:
            raise InputError(
                f"{genome.name} has {copies:,} copies of {family!r}, and gensort's limit for a "
                f"scenario is {MAX_COPIES:,} of one family",
                remedy="So common a family marks no position. Take it out; in a study, list it in "
                "`families.exclude`.",
            )
