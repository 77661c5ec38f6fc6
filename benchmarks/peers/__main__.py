"""`python -m benchmarks.peers PEER FAMILY DATA.json WORKERS SECONDS` prints one line of JSON."""

import json
import sys
from importlib import import_module
from pathlib import Path

from benchmarks.peers.problem import READERS


def main(peer: str, family: str, data_file: str, workers: str, seconds: str) -> None:
    problem = READERS[family](json.loads(Path(data_file).read_text(encoding="utf-8")))
    # Only the peer asked for has to be installed.
    solve = import_module(f"benchmarks.peers.{peer}").solve
    print(json.dumps(solve(problem, int(workers), float(seconds))._asdict()))


if __name__ == "__main__":
    main(*sys.argv[1:])
