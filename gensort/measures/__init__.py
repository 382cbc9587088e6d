"""The table of measures, and a matrix of any of them. It stands above all that they call."""
