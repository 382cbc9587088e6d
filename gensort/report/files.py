"""The names of the figures. It imports nothing, so a workflow can plan with it."""

SUBJECTS: tuple[str, ...] = ("tree", "distances", "ancestors", "gene_orders")
SUBJECTS += ("chromosomes", "dot_plots", "resolution")
FORMATS = ("svg", "pdf")
FIGURES = tuple(f"{subject}.{suffix}" for subject in SUBJECTS for suffix in FORMATS)
# Those that the report shows too.
IN_PAGE = ("chromosomes", "dot_plots", "resolution")
