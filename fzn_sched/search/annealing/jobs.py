"""The model's activities as jobs with modes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from fzn_sched.engine.engine import Engine
from fzn_sched.model.constraints import Task
from fzn_sched.model.model import Activity, Model
from fzn_sched.model.scheduling import Forbidden, Intensity
from fzn_sched.model.terms import TRUE, Literal, Term, minus, negation
from fzn_sched.search.annealing.plant import Job, Mode, Time
from fzn_sched.search.annealing.stations import Stations


class UnsuitedError(Exception):
    """The model has something without which a proposal would hardly ever be a solution."""


class Jobs:
    """Bounds are those of the engine, which must be at its root. `times` says which time each view
    is, and a span's own are left to be points."""

    def __init__(self, model: Model, engine: Engine, stations: Stations) -> None:
        self.all: list[Job] = []
        self.times: dict[int, Time] = {}
        self._engine = engine
        self._stations = stations
        self._intensities = {c.task: c for c in model.constraints if isinstance(c, Intensity)}
        self._forbidden: defaultdict[Task, list[Forbidden]] = defaultdict(list)
        for constraint in model.constraints:
            if isinstance(constraint, Forbidden):
                self._forbidden[constraint.task].append(constraint)
        for activity in model.activities:
            if activity.spans:
                if any(task in stations.uses for task in activity.tasks):
                    raise UnsuitedError
            elif activity.tasks[0].start[0]:
                self._add(activity)
            else:
                # Fixed tasks share an activity only because they happen to start together.
                for task in activity.tasks:
                    if task in stations.uses or task.end[0]:
                        self._add(Activity((task,), (), False, False))

    def add_point(self, view: int) -> Time:
        low, high = self.low((view, 0)), self._engine.upper_bound((view, 0))
        self.all.append(Job(None, (Mode(TRUE, True, 0, 0, low, high, high),), TRUE))
        return Time(len(self.all) - 1, True, 0)

    def low(self, term: Term) -> int:
        return -self._engine.upper_bound(minus(term))

    def is_absent(self, view: int) -> bool:
        return self._holds(negation(self._engine.presence_of(view)))

    def _holds(self, literal: Literal) -> bool:
        return self._engine.upper_bound((literal[0], 0)) <= literal[1]

    def _add(self, activity: Activity) -> None:
        tasks = {task: None for task in activity.tasks if not self._holds(negation(task.presence))}
        main = activity.tasks[0]
        if main not in tasks:
            return
        options = [option for option in activity.options if option in tasks] or [main]
        chosen = set(options)
        others = [task for task in tasks if task not in chosen]
        groups = [[option, *self._companions(option, main, others)] for option in options]
        if not {task for group in groups for task in group}.issuperset(tasks):
            raise UnsuitedError
        modes = [self._mode(group) for group in groups]
        clan = TRUE
        if not self._holds(main.presence):
            clan = self._engine.logic.representative(main.presence)
            # It counts as ending when it soonest could, lest pressure on the ends favour absence.
            end = min(mode.release + mode.least for mode in modes)
            modes.append(Mode(negation(main.presence), False, 0, 0, end, end, end))
        job = len(self.all)
        self.all.append(Job(main.start, tuple(modes), clan))
        for mode, group in enumerate(groups):
            for task in group:
                shared = all(task in other for other in groups)
                for is_end, (view, offset) in ((True, task.end), (False, task.start)):
                    time = (
                        Time(job, is_end, -offset) if shared else Time(job, is_end, -offset, mode)
                    )
                    if view and (shared or view not in self.times):
                        self.times[view] = time

    def _companions(self, option: Task, main: Task, others: Sequence[Task]) -> Iterator[Task]:
        """The tasks that run with the option, such as its copies for when it is not empty."""
        implies = self._engine.logic.implies
        for task in others:
            if task.duration not in (option.duration, main.duration):
                continue
            if self._holds(task.presence) or implies(option.presence, task.presence):
                yield task
            elif task.duration[0] and option.presence != TRUE:
                if implies(task.presence, option.presence):
                    yield task

    def _mode(self, tasks: Sequence[Task]) -> Mode:
        option, high = tasks[0], self._engine.upper_bound
        uses = tuple(use for task in tasks for use in self._stations.uses.get(task, ()))
        least = self.low(option.duration)
        if least < 0 or len({use.station for use in uses}) < len(uses):
            raise UnsuitedError
        intensity = next((self._intensities[t] for t in tasks if t in self._intensities), None)
        return Mode(
            option.presence,
            True,
            least,
            high(option.duration),
            self.low(option.start),
            high(option.start),
            high(option.end),
            uses,
            intensity,
            self.low(intensity.size) if intensity else 0,
            tuple(each for task in tasks for each in self._forbidden.get(task, ())),
            sum(self._stations.prices.get(task, 0) for task in tasks),
        )
