"""The `lifetest` command."""

import argparse

import uvicorn

from app.settings import current_settings


def main() -> None:
    settings = current_settings()
    parser = argparse.ArgumentParser(prog="lifetest")
    serve = parser.add_subparsers(required=True).add_parser("serve", help="run the service")
    serve.add_argument("--host", default=settings.host)
    serve.add_argument("--port", type=int, default=settings.port)
    serve.add_argument("--workers", type=int, default=settings.workers)
    uvicorn.run("app.main:create_app", factory=True, http="h11", **vars(parser.parse_args()))
