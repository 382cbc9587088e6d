"""The names of the figures. It imports nothing, so a workflow can plan with it."""

SUBJECTS = ("tree", "distances", "ancestors", "gene_orders", "chromosomes", "dot_plots")
FORMATS = ("svg", "pdf")
FIGURES = tuple(f"{subject}.{suffix}" for subject in SUBJECTS for suffix in FORMATS)
# Those that the report shows too.
IN_PAGE = ("chromosomes", "dot_plots")
