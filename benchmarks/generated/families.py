"""The families by name. Each has a model, a generator and a checker."""

from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks.generated import batching, calendars, setup_costs, setups, tank
from benchmarks.generated.common import Data, Solution


class Family(NamedTuple):
    name: str
    generate: Callable[[int, Random], Data]
    faults: Callable[[Data, Solution], Iterator[str]]

    @property
    def model(self) -> Path:
        return Path(__file__).with_name(f"{self.name}.mzn")

    def data(self, tasks: int, seed: int) -> Data:
        return self.generate(tasks, Random(f"{self.name}-{tasks}-{seed}"))


FAMILIES = {
    family.name: family
    for family in (
        Family("setups", setups.generate, setups.faults),
        Family("batching", batching.generate, batching.faults),
        Family("tank", tank.generate, tank.faults),
        Family("calendars", calendars.generate, calendars.faults),
        Family("setup_costs", setup_costs.generate, setup_costs.faults),
    )
}
