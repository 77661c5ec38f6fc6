"""Find a shortest plan: give a model's `steps` the values 1, 2, ... until it has a solution."""

import argparse
import sys
from pathlib import Path

from minizinc import Instance, MiniZincError, Model, Result, Solver, Status

import fzn_sched


def shortest_plan(model: Path, solver: Solver, most_steps: int) -> Result | None:
    instance = Instance(solver, Model(model))
    if "steps" not in instance.input:
        raise MiniZincError(message="it has no parameter `steps`")
    for steps in range(1, most_steps + 1):
        # A branch takes its own data, and leaves the instance as it was for the next length.
        with instance.branch() as attempt:
            attempt["steps"] = steps
            result = attempt.solve(free_search=True)
        if result.status.has_solution():
            return result
        # Only a proof that this length fails makes a longer plan the shortest.
        if result.status is not Status.UNSATISFIABLE:
            raise MiniZincError(message=f"the solver gave no answer for {steps} steps")
        print(f"No plan of length {steps}.")
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path, help="a model with a parameter `steps`")
    parser.add_argument("--most-steps", type=int, default=20, help="when to give up (default 20)")
    options = parser.parse_args()
    if options.model.suffix != ".mzn" or not options.model.is_file():
        parser.error(f"{options.model} is not a .mzn file")
    try:
        plan = shortest_plan(options.model, fzn_sched.solver(), options.most_steps)
    except MiniZincError as error:
        parser.error(f"{options.model}: {error}")
    if plan is None:
        print(f"Gave up after length {options.most_steps}.")
        return 1
    print(plan, end="")
    return 0


if __name__ == "__main__":
    sys.exit(main())
