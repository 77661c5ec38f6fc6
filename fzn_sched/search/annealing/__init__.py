"""Simulated annealing on a list of jobs, for what the makespan specialists cannot take."""
