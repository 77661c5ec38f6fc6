"""Local search for makespan problems. Its schedules count only once an engine completes them."""
