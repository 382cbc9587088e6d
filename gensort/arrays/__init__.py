"""What kernels share: the numbered genome, the options of Numba, random streams and threads."""
