"""The searches that choose among moves: Bader's, the refined one, and one for tiny pairs."""
