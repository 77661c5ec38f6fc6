"""FlatZinc in, solutions out. Knows nothing of solving."""
