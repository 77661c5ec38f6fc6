"""Seeded benchmarks for the scheduling library: setups, batching, tanks and calendars."""
