"""Programs that some tests need. CI installs them all; elsewhere those tests skip."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

OPENAPI = Path(__file__).parents[1] / "openapi" / "openapi.json"
FIRST_CONTRACT = OPENAPI.with_name("0.1.0.json")
SEARCH_PATH = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])


def run(program, *arguments, cwd, **environment):
    """Run a program that must succeed, and give what it printed."""
    found = shutil.which(program, path=SEARCH_PATH)
    if not found:
        pytest.skip(f"{program} is not installed; .ci/run installs it")
    done = subprocess.run(
        [found, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {"PATH": SEARCH_PATH, "NO_PROXY": "127.0.0.1"} | environment,
        capture_output=True,
        text=True,
        timeout=3000,
    )
    assert done.returncode == 0, (done.stdout + done.stderr)[-20_000:]
    return done.stdout
