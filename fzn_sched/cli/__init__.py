"""The fzn-sched command."""
