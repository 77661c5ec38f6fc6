"""The solver's own model, as plain immutable data.

Annotations here are not postponed: `NamedTuple` would compile each one at every start-up.
"""
