"""Lazy clause generation over bound literals. Runs only as compiled code."""
