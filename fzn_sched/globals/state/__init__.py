"""Rules on state functions."""
