"""Telling the copies of a family apart."""

from gensort.markers.copies.matching import match_copies
from gensort.markers.copies.row import UNMATCHED, as_markers

__all__ = ["UNMATCHED", "as_markers", "match_copies"]
