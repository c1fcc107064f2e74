"""The `lifetest` command. Each subcommand imports what it needs, so that the other starts soon."""

import argparse
import gc
import io
import os
import sys

from app import __version__

THREAD_VARIABLES = (
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "RAYON_NUM_THREADS",
)


def main() -> None:
    # The libraries read these when they are imported, which nothing above does.
    for variable in THREAD_VARIABLES:
        os.environ.setdefault(variable, "1")
    parser = argparse.ArgumentParser(prog="lifetest", description="Reliability statistics.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    _declare_serve(commands.add_parser("serve", help="run the service"))
    commands.add_parser("run", help="analyse a spreadsheet or a JSON request")
    # The flags of `run` depend on the analysis, so it has parsers of its own.
    if sys.argv[1:2] == ["run"]:
        _run(sys.argv[2:])
    else:
        _serve(parser.parse_args())


def _declare_serve(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Other settings come from LIFETEST_* variables: see docs/limits.md."
    parser.add_argument("--host", help="the address to listen on (default: 127.0.0.1)")
    parser.add_argument("--port", type=int, help="the port to listen on (default: 8000)")
    parser.add_argument("--workers", type=int, help="worker processes (default: one for each CPU)")


def _serve(arguments: argparse.Namespace) -> None:
    from app.serving.launch import serve
    from app.settings import current_settings

    # Workers and job processes inherit the environment, so every choice goes through it.
    for name in ("host", "port", "workers"):
        if (value := getattr(arguments, name)) is not None:
            os.environ[f"LIFETEST_{name.upper()}"] = str(value)
    _check_settings()
    serve(current_settings())


def _run(words: list[str]) -> None:
    # The process is short, and collecting among its many imports and lots would only slow it.
    gc.set_threshold(1_000_000)
    from app.command.terminal import Status

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        from app.command.run import run

        if any(name.upper().startswith("LIFETEST_") for name in os.environ):
            _check_settings()
        status = run(words)
    except KeyboardInterrupt:
        status = Status.INTERRUPTED
    except BrokenPipeError:
        status = Status.PIPE_CLOSED
    if status in (Status.PIPE_CLOSED, Status.MISUSED):
        # What could not be written would fail again as Python exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(status)


def _check_settings() -> None:
    from pydantic import ValidationError

    from app.settings import current_settings

    try:
        current_settings()
    except ValidationError as error:
        lines = (f"LIFETEST_{str(f['loc'][0]).upper()}: {f['msg']}" for f in error.errors())
        sys.exit("\n".join(lines))
