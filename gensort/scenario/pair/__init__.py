"""A pair as the searches see it: its blocks, its breakpoint graph, and its lower bounds."""
