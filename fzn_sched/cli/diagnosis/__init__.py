"""The checks that `fzn-sched doctor` makes."""
