"""Print `fzn_sched/engine/native.pyi`, which tells mypy about the C names in the `.pxd` files.

Run `make stub` after adding a struct, an enum or an inline function to one of them.
"""

import re
from pathlib import Path

PACKAGES = ("engine", "globals", "search")
PREAMBLE = """\
# Written by `make stub` from the .pxd files.

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from fzn_sched.engine.propagator import Propagator
from fzn_sched.engine.store import Store
from fzn_sched.globals.columns import ValuePropagator
from fzn_sched.globals.separation import Gaps
from fzn_sched.globals.sequence.neighbours import Neighbours
from fzn_sched.globals.trees import ThetaLambdaTree, ThetaTree
from fzn_sched.search.annealing.layout import Layout
from fzn_sched.search.annealing.roster import Roster
from fzn_sched.search.local.graph import Graph
from fzn_sched.search.local.shop import Shop

_T = TypeVar("_T")

class Pointer(Generic[_T]):
    def __getitem__(self, index: int) -> _T: ...
    def __setitem__(self, index: int, item: _T) -> None: ...
    def __add__(self, steps: int) -> Pointer[_T]: ...
    def __sub__(self, steps: int) -> Pointer[_T]: ...

class vector(Generic[_T]):
    def __getitem__(self, index: int) -> _T: ...
    def __setitem__(self, index: int, item: _T) -> None: ...
    def back(self) -> _T: ...
    def data(self) -> Pointer[_T]: ...
    def size(self) -> int: ...
    def empty(self) -> bool: ...
    def assign(self, count: int, item: _T) -> None: ...
    def clear(self) -> None: ...
    def pop_back(self) -> None: ...
    def push_back(self, item: _T) -> None: ...
    def resize(self, count: int) -> None: ...
    def swap(self, other: vector[_T]) -> None: ...

class Keyed:
    key: int
    item: int

def set_new_handler(handler: Callable[[], None]) -> None: ...
def natural_log(value: float) -> float: ...
"""
PYTHON_TYPES = {
    "i64": "int",
    "unsigned long long": "int",
    "i64*": "Pointer[int]",
    "bint": "bool",
    "double": "float",
    "void": "None",
    "": "tuple[int, int]",
}


def annotated(declaration: str) -> str:
    c_type, _, name = declaration.strip().replace("&", "").rpartition(" ")
    return f"{name}: {PYTHON_TYPES.get(c_type, c_type)}"


def stubs_for(source: str) -> list[str]:
    stubs = []
    for name, body in re.findall(r"^cdef (?:packed )?struct (\w+):\n((?:    .*\n)+)", source, re.M):
        fields = "".join(f"    {annotated(field)}\n" for field in body.splitlines())
        stubs.append(f"\n@dataclass\nclass {name}:\n{fields}\n")
    for body in re.findall(r"^cdef enum:\n((?:    .*\n)+)", source, re.M):
        stubs += [f"{name}: int\n" for name in re.findall(r"\b[A-Z][A-Z_]*\b", body)]
    for result, name, parameters in re.findall(r"^cdef inline (\w+) (\w+)\((.*)\)", source, re.M):
        listed = ", ".join(annotated(part) for part in parameters.split(",") if part)
        stubs.append(f"def {name}({listed}) -> {PYTHON_TYPES.get(result, result)}: ...\n")
    return stubs


if __name__ == "__main__":
    root = Path(__file__).resolve().parents[1] / "fzn_sched"
    paths = [path for package in PACKAGES for path in sorted((root / package).rglob("*.pxd"))]
    print(PREAMBLE, *(stub for path in paths for stub in stubs_for(path.read_text())), sep="")
