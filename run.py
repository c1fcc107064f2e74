#!/usr/bin/env python3
"""Set Lifetest up in .venv from the lock files, then use or test it. Needs only Python.

python3 run.py run ANALYSIS [FILE] [--output FILE] [OPTIONS]
python3 run.py serve [--host HOST] [--port PORT] [--workers N]
python3 run.py test [PYTEST ARGUMENTS]
python3 run.py install [runtime|test|ci]
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(group: str) -> None:
    locks = [ROOT / "requirements" / f"{name}.lock" for name in (group, "build")]
    inputs = b"".join(file.read_bytes() for file in [*locks, ROOT / "pyproject.toml"])
    digest = hashlib.sha256(inputs + bytes(ROOT)).hexdigest()
    stamp = VENV / f"installed-{group}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    print(f"Installing the {group} packages into {VENV}", file=sys.stderr)
    pip = [str(PYTHON), "-m", "pip", "--disable-pip-version-check"]
    if not PYTHON.exists() or subprocess.run([*pip, "-V"], capture_output=True).returncode:
        # Where the system's Python lacks a part of venv, this says which package has it.
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    for arguments in (
        ["--require-hashes", *(f"--requirement={lock}" for lock in locks)],
        ["--no-deps", "--no-build-isolation", f"--editable={ROOT}"],
    ):
        if subprocess.call([*pip, "install", "--quiet", *arguments]):
            sys.exit("The installation failed; pip's message is above.")
    stamp.write_text(digest)


def become_python(*arguments: str) -> None:
    """Replace this process where the system can, so that signals reach the service."""
    command = [str(PYTHON), *arguments]
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(PYTHON, command)


def main(command: str = "", *arguments: str) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file runs before anything is installed)
        sys.exit("Lifetest needs Python 3.11 or later.")
    start = Path.cwd()
    os.chdir(ROOT)
    if command == "run":
        install("runtime")
        # File names are the user's; -P keeps the modules of that folder from being imported.
        os.chdir(start)
        become_python("-P", "-m", "app", "run", *arguments)
    elif command == "serve":
        install("runtime")
        become_python("-m", "app", "serve", *arguments)
    elif command == "test":
        install("test")
        become_python("-m", "pytest", *arguments)
    elif command == "install" and arguments in ((), ("runtime",), ("test",), ("ci",)):
        install(arguments[0] if arguments else "runtime")
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(*sys.argv[1:])
