"""Scenarios between genomes with an inverted repeat, whose two copies change as one."""
