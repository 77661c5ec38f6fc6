"""The solver's own model, as plain immutable data."""
