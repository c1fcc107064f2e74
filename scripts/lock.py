"""Rewrite requirements/*.lock from pyproject.toml: python -m scripts.lock [--upgrade]

The locks pin versions and hashes but name no index, so they install from any mirror.
"""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
WIDEST = "requirements/ci.lock"
# The widest lock is resolved first and constrains the rest, so that all agree.
LOCKS = {
    WIDEST: ["pyproject.toml", "--group=ci", "--group=build"],
    "requirements/test.lock": ["pyproject.toml", "--group=test", f"--constraints={WIDEST}"],
    "requirements/runtime.lock": ["pyproject.toml", f"--constraints={WIDEST}"],
    "requirements/build.lock": ["--group=build", f"--constraints={WIDEST}"],
}
COMPILE = [sys.executable, "-m", "uv", "pip", "compile", "--quiet", "--python-version=3.11"]
FORMAT = ["--universal", "--generate-hashes", "--no-header", "--no-annotate"]

if __name__ == "__main__":
    for lock, sources in LOCKS.items():
        command = [*COMPILE, *FORMAT, *sources, f"--output-file={lock}", *sys.argv[1:]]
        subprocess.run(command, cwd=ROOT, check=True)
