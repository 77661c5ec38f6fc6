"""The page that `--gantt` writes."""
