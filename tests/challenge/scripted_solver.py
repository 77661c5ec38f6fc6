"""A FlatZinc solver that says what it is told to, right or wrong.

`python scripted_solver.py SCRIPT.json ARGUMENTS...` adds its arguments and process ids to the file
`calls` beside the script. While the file `hold` is there too, its calls after the first
`free_calls` wait.
"""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

script_file = Path(sys.argv[1])
script = json.loads(script_file.read_text())
processes = [os.getpid()]
if script.get("stubborn"):
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    silent = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    processes.append(subprocess.Popen(["sleep", "100"], start_new_session=True, **silent).pid)
calls = script_file.with_name("calls")
earlier = len(calls.read_text().splitlines()) if calls.exists() else 0
with calls.open("a") as log:
    print(json.dumps({"flags": sys.argv[2:-1], "processes": processes}), file=log)
while earlier >= script.get("free_calls", 0) and script_file.with_name("hold").exists():
    time.sleep(0.05)
print(script["says"], flush=True)
ballast = b"x" * script.get("bytes", 0)
time.sleep(script.get("lingers", 0))
sys.exit(script.get("exit", 0))
