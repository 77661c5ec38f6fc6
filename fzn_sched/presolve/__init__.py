"""From the flat model to the solver's own: simplification and structure recovery."""
