"""A model as the annealer sees it. What else the model says is left out, so a schedule for the
plant is only a proposal."""

from __future__ import annotations

from typing import NamedTuple

from fzn_sched.model.scheduling import Forbidden, Intensity
from fzn_sched.model.terms import Literal, Term

NONE = -1


class Station(NamedTuple):
    """A resource. Its users have kinds, and `gaps[a][b]` is the least time from one of kind a to a
    later one of kind b, or `COMPATIBLE`.

    Neighbours pay `costs[a][b]`, if there are any. On a `single` station, only the user just before
    can hold a job up.
    """

    capacity: int
    single: bool
    gaps: tuple[tuple[int, ...], ...]
    costs: tuple[tuple[int, ...], ...]


class Use(NamedTuple):
    """Uses with the same `family` may form a batch, and one that `stretches` ends with it."""

    station: int
    amount: int
    kind: int
    family: int = NONE
    stretches: bool = False


class Mode(NamedTuple):
    """One way to do a job, or to leave it out. It lasts from `least` to `most`, and should start
    from `release` to `latest` and end by `deadline`."""

    chosen: Literal
    present: bool
    least: int
    most: int
    release: int
    latest: int
    deadline: int
    uses: tuple[Use, ...] = ()
    intensity: Intensity | None = None
    size: int = 0
    forbidden: tuple[Forbidden, ...] = ()
    price: int = 0


class Time(NamedTuple):
    """A job's start or end plus `offset`, in one of its modes or in any."""

    job: int
    is_end: bool
    offset: int
    mode: int = NONE


class Fee(NamedTuple):
    """From `since` on, a start or end at t costs `jump + slope * (t - since)`."""

    at_end: bool
    since: int
    jump: int
    slope: int


class Job(NamedTuple):
    """Each of `waits` pairs an earlier job's time with an own time that comes no sooner.

    A job that is no task has no `start`: it is a point, such as a makespan. Jobs of one `clan` are
    present together.
    """

    start: Term | None
    modes: tuple[Mode, ...]
    clan: Literal
    waits: tuple[tuple[Time, Time], ...] = ()
    fees: tuple[Fee, ...] = ()


class Plant(NamedTuple):
    """`order` lists each job after those that it waits for."""

    jobs: tuple[Job, ...]
    stations: tuple[Station, ...]
    order: tuple[int, ...]

    def weight_of_maxima(self) -> int:
        """The slopes of the fees on what only waits for other jobs, as a makespan does."""
        maxima = (job for job in self.jobs if len(job.waits) > 1 and not job.modes[0].uses)
        return sum(fee.slope for job in maxima for fee in job.fees)
