"""Telling the copies of a family apart."""

from gensort.markers.copies.matching import match_copies
from gensort.markers.copies.row import UNMATCHED

__all__ = ["UNMATCHED", "match_copies"]
