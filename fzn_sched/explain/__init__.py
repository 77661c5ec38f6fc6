"""Why a model has no solution. docs/explain.md says how it is found out."""
