"""The `lifetest` command."""

import argparse
import os
import signal
import sys
from tempfile import TemporaryDirectory

from pydantic import ValidationError

from app import __version__
from app.serving.server import STOP_SIGNALS, Worker, server_config
from app.serving.supervisor import supervise
from app.settings import Settings, current_settings

THREAD_VARIABLES = (
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "RAYON_NUM_THREADS",
)


def main() -> None:
    # Workers and job processes inherit the environment, so every choice goes through it.
    for name, value in vars(_parser().parse_args()).items():
        if value is not None:
            os.environ[f"LIFETEST_{name.upper()}"] = str(value)
    settings = _checked_settings()
    # The libraries read these when they are imported, which nothing above does.
    for variable in THREAD_VARIABLES:
        os.environ.setdefault(variable, "1")
    config = server_config(settings)
    listener = config.bind_socket()
    if settings.workers == 1:
        for stop in STOP_SIGNALS:
            signal.signal(stop, lambda *_: sys.exit(0))
        Worker(config).serve_until_stopped(listener)
        return
    with TemporaryDirectory(prefix="lifetest-metrics-") as directory:
        os.environ["PROMETHEUS_MULTIPROC_DIR"] = directory
        supervise(listener, settings.workers)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="lifetest", description="Reliability statistics.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    command = parser.add_subparsers(required=True, metavar="serve").add_parser(
        "serve",
        help="run the service",
        epilog="Other settings come from LIFETEST_* variables: see docs/limits.md.",
    )
    command.add_argument("--host", help="the address to listen on (default: 127.0.0.1)")
    command.add_argument("--port", type=int, help="the port to listen on (default: 8000)")
    command.add_argument("--workers", type=int, help="worker processes (default: one for each CPU)")
    return parser


def _checked_settings() -> Settings:
    try:
        return current_settings()
    except ValidationError as error:
        lines = (f"LIFETEST_{str(f['loc'][0]).upper()}: {f['msg']}" for f in error.errors())
        sys.exit("\n".join(lines))
