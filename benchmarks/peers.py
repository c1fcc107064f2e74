"""Python packages that are installed apart, timed in a process of their own.

PEER_PYTHON names an interpreter that has them: `pip install surpyval reliability`. A peer script
defines plain functions and ends with `serve(globals())`. It imports nothing of the service.
"""

import json
import os
import subprocess
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any

Call = Callable[..., tuple[float, Any]]
"""A function's name and arguments, to its processor seconds and its result: None if it raised."""


@contextmanager
def peer_process(module: str) -> Iterator[Call]:
    command = [os.environ.get("PEER_PYTHON", sys.executable), "-m", module]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as process:

        def call(name: str, *arguments: Any) -> tuple[float, Any]:
            print(json.dumps([name, arguments]), file=process.stdin, flush=True)
            if not (line := process.stdout.readline()):
                raise SystemExit(
                    "The peers did not start. Set PEER_PYTHON: see benchmarks/peers.py."
                )
            seconds, result = json.loads(line)
            return seconds, result

        yield call


def serve(functions: dict[str, Any]) -> None:
    warnings.simplefilter("ignore")
    for line in sys.stdin:
        name, arguments = json.loads(line)
        function, start = functions[name], time.process_time()
        try:
            with redirect_stdout(None):
                result = function(*arguments)
        except Exception:
            result = None
        print(json.dumps([time.process_time() - start, result], default=float), flush=True)
