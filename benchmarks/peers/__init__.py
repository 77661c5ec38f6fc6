"""Native interval models for other solvers. These run in the peers' own interpreter."""
