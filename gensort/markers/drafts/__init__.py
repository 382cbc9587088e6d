"""Draft assemblies: a contig's end is missing data, so contigs are joined at no cost."""

from gensort.markers.drafts.joining import Joined, join_contigs, join_numbered

__all__ = ["Joined", "join_contigs", "join_numbered"]
