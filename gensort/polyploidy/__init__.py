"""Genome duplications: finding them, and cutting a study at them into ordinary ones."""
