"""Measure fzn-sched and its peers on the same instances, and check what they answer."""
