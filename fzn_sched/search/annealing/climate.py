"""What the annealer is told for a run, and what it reports."""

from typing import NamedTuple


class Climate(NamedTuple):
    """The measure is the cost, plus `penalty` for each unit by which a job is late, plus `pull` and
    `pressure` for each unit of each job's end."""

    temperature: float
    penalty: float
    pull: float
    pressure: float


class Tally(NamedTuple):
    """Of the moves tried, the `late` ones began with some job late, and the `fair` ones added no
    lateness. `climbs` were accepted though they raised the cost with its pull."""

    tries: int
    late: int
    fair: int
    climbs: int
