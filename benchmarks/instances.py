"""The list of instances, and their data."""

import csv
import json
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

Data: TypeAlias = dict[str, Any]

FAMILIES = ("jobshop", "openshop", "flexible", "rcpsp", "multimode")
SHOP_DURATIONS = {"jobshop": "duration", "openshop": "duration", "flexible": "option_duration"}


class Instance(NamedTuple):
    """`lower` and `upper` are the published bounds on the makespan."""

    suite: str
    model: Path
    data_file: Path
    lower: int | None
    upper: int | None
    scale: int = 1

    @property
    def family(self) -> str:
        return self.model.stem

    @property
    def name(self) -> str:
        return f"{self.family}/{self.data_file.stem}"

    def scaled(self, factor: int) -> "Instance":
        """A shop's optimum grows exactly with its durations, so the bounds stay true."""
        lower, upper = (bound and bound * factor for bound in (self.lower, self.upper))
        return self._replace(lower=lower, upper=upper, scale=factor)

    def data(self) -> Data:
        data: Data = json.loads(self.data_file.read_text(encoding="utf-8"))
        if self.scale != 1:
            key = SHOP_DURATIONS[self.family]
            data[key] = _multiplied(data[key], self.scale)
        return data


def read_instances(listing: Path) -> list[Instance]:
    with listing.open(newline="", encoding="utf-8-sig") as lines:
        instances = [
            Instance(
                row["suite"],
                listing.parent.absolute() / row["model"],
                listing.parent.absolute() / row["data"],
                int(row["published_lower"]) if row["published_lower"] else None,
                int(row["published_upper"]) if row["published_upper"] else None,
            )
            for row in csv.DictReader(lines)
        ]
    for instance in instances:
        if instance.family not in FAMILIES:
            raise ValueError(f"{instance.model.name} is not one of {', '.join(FAMILIES)}")
    return instances


def _multiplied(values: list[Any], factor: int) -> list[Any]:
    return [
        _multiplied(value, factor) if isinstance(value, list) else value * factor
        for value in values
    ]
