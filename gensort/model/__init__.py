"""Immutable values: genomes, trees and annotations, and the error for a fault in the input."""
