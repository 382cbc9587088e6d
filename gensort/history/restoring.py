"""Putting the markers that were set aside back into an ancestor, beside their neighbours."""

import numpy as np

from gensort.arrays.compiled import Flags
from gensort.arrays.numbering import Numbered


def keeping(genome: Numbered, wanted: Flags) -> Numbered:
    """A genome with the wanted markers alone. A chromosome left empty goes."""
    kept = wanted[genome.genes >> 1]
    starts = np.concatenate([[0], np.cumsum(kept)]).astype(np.int32)[genome.starts]
    filled = np.diff(starts) > 0
    starts = starts[np.concatenate([[True], filled])]
    return Numbered(genome.genes[kept], starts, genome.circular[filled], genome.contig[filled])


def put_back(genome: Numbered, wanted: Flags, donor: Numbered, anchors: Flags) -> Numbered:
    """Each wanted marker that `genome` lacks and `donor` has goes beside its nearest anchor."""
    place = np.full(len(wanted), -1)
    place[genome.genes >> 1] = np.arange(len(genome.genes))
    is_missing = (wanted & (place < 0))[donor.genes >> 1]
    if not is_missing.any():
        return genome
    is_anchor = (anchors & (place >= 0))[donor.genes >> 1]
    count, own = len(donor.genes), np.flatnonzero(is_missing)
    indices = np.arange(count)
    before = np.maximum.accumulate(np.where(is_anchor, indices, -1))[own]
    after = np.minimum.accumulate(np.where(is_anchor, indices, count)[::-1])[::-1][own]
    chromosome = np.searchsorted(donor.starts, own, side="right")
    anchor = np.where(before >= donor.starts[chromosome - 1], before, after)
    is_held = anchor < donor.starts[chromosome]
    own, anchor = own[is_held], anchor[is_held]
    beside = place[donor.genes[anchor] >> 1]
    turned = (genome.genes[beside] ^ donor.genes[anchor]) & 1
    places = np.concatenate([np.arange(len(genome.genes)), beside])
    steps = np.concatenate([np.zeros(len(genome.genes)), (own - anchor) * (1 - 2 * turned)])
    order = np.lexsort((steps, places))
    genes = np.concatenate([genome.genes, donor.genes[own] ^ turned])[order]
    starts = np.searchsorted(places[order], genome.starts).astype(np.int32)
    return genome._replace(genes=genes, starts=starts)
