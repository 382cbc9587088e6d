"""Synteny blocks with their coordinates: one module a format."""
