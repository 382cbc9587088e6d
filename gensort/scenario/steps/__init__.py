"""The way back from a search's moves to operations on the genomes as they were written."""
