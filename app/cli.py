"""The `lifetest` command. Each subcommand adds its parser, and names its function as `command`."""

import argparse
import os
import sys

from pydantic import ValidationError

from app import __version__
from app.serving.launch import serve
from app.settings import Settings, current_settings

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
    arguments = parser.parse_args()
    arguments.command(arguments)


def _declare_serve(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Other settings come from LIFETEST_* variables: see docs/limits.md."
    parser.add_argument("--host", help="the address to listen on (default: 127.0.0.1)")
    parser.add_argument("--port", type=int, help="the port to listen on (default: 8000)")
    parser.add_argument("--workers", type=int, help="worker processes (default: one for each CPU)")
    parser.set_defaults(command=_serve)


def _serve(arguments: argparse.Namespace) -> None:
    # Workers and job processes inherit the environment, so every choice goes through it.
    for name in ("host", "port", "workers"):
        if (value := getattr(arguments, name)) is not None:
            os.environ[f"LIFETEST_{name.upper()}"] = str(value)
    serve(_checked_settings())


def _checked_settings() -> Settings:
    try:
        return current_settings()
    except ValidationError as error:
        lines = (f"LIFETEST_{str(f['loc'][0]).upper()}: {f['msg']}" for f in error.errors())
        sys.exit("\n".join(lines))
