"""Run MiniZinc solvers against each other, and score them as the MiniZinc Challenge does."""
