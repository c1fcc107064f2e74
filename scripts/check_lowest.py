"""Test with the lowest versions that pyproject.toml allows: python -m scripts.check_lowest [TESTS]

Each direct dependency gets its lowest version, and what those need gets its newest. They are
installed in a temporary virtualenv. The arguments go to pytest.
"""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[1]
UV = [sys.executable, "-m", "uv", "--quiet"]


def run(*command: str | Path) -> None:
    if status := subprocess.call(command, cwd=ROOT):
        sys.exit(status)


if __name__ == "__main__":
    with TemporaryDirectory(prefix="lifetest-lowest-") as folder:
        venv, lowest = Path(folder, "venv"), Path(folder, "lowest.txt")
        python = venv / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        run(*UV, "venv", f"--python={sys.executable}", venv)
        resolve = ["compile", "--resolution=lowest-direct", "--only-binary=:all:", "pyproject.toml"]
        run(*UV, "pip", *resolve, f"--python={python}", f"--output-file={lowest}")
        run(*UV, "pip", "install", f"--python={python}", f"--requirements={lowest}", "--group=test")
        # Old libraries use what their newer dependencies have deprecated.
        run(python, "-m", "pytest", "-W", "ignore::DeprecationWarning", *sys.argv[1:])
