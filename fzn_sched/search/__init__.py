"""Branching, restarts, and the strategy that combines them."""
