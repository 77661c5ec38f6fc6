"""A whole problem, as the engine and the search take it."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from fzn_sched.model.constraints import Arc, Constraint, Task
from fzn_sched.model.plan import SearchPlan
from fzn_sched.model.terms import Literal, Term


class Model(NamedTuple):
    """`variables` holds (low, high, presence); an absent variable reads as 0 in a solution.

    `assumptions` confine the variables that have no bounds to what 64 bits can hold. They are not
    part of the problem, so a proof that needs them proves nothing. `objective` is minimised.
    Solutions count as different only if they differ on `shown`.
    """

    variables: tuple[tuple[int, int, Literal], ...]
    assumptions: tuple[Literal, ...]
    clauses: tuple[tuple[Literal, ...], ...]
    arcs: tuple[Arc, ...]
    constraints: tuple[Constraint, ...]
    tasks: tuple[Task, ...]
    objective: Term | None
    shown: tuple[Term, ...]
    plan: SearchPlan

    def summary(self) -> str:
        counts = {"variables": len(self.variables) - 1, "tasks": len(self.tasks)}
        counts |= {"clauses": len(self.clauses), "arcs": len(self.arcs)}
        counts |= Counter(type(constraint).__name__.lower() for constraint in self.constraints)
        return ", ".join(f"{count} {name}" for name, count in counts.items())
