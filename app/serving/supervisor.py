"""Several workers on one port.

uvicorn's own supervisor cannot be given our `Worker`. It also keeps the port open while the
workers stop, so that new connections queue there and are then reset.
"""

import logging
import multiprocessing
import os
import signal
import socket
import sys
import threading
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess
from pathlib import Path
from tempfile import TemporaryDirectory

from app.serving.metrics import FOLDER_VARIABLE
from app.serving.server import STOP_SIGNALS, Worker, server_config
from app.settings import current_settings

CANNOT_START = 3
"""A worker's exit status. No other will do: on Windows a killed process has a positive one too."""

logger = logging.getLogger(__name__)


class MetricsFolder:
    """Where the workers that are started from now on share their metrics."""

    def __init__(self) -> None:
        self._directory = TemporaryDirectory(prefix="lifetest-metrics-")
        self._files: set[Path] = set()
        os.environ[FOLDER_VARIABLE] = self._directory.name

    def is_intact(self) -> bool:
        known = self._files
        try:
            files = Path(self._directory.name).iterdir()
            # A dead worker's gauges are removed on purpose.
            self._files = {file for file in files if not file.name.startswith("gauge")}
        except OSError:
            return False
        return known <= self._files

    def remove(self) -> None:
        self._directory.cleanup()


def supervise(listener: socket.socket, count: int) -> None:
    """Keep `count` workers running until a signal comes, and then wait for them to stop."""
    stopping = threading.Event()
    for stop in STOP_SIGNALS:
        signal.signal(stop, lambda *_: stopping.set())
    folder = MetricsFolder()
    workers = [_start_worker(listener) for _ in range(count)]
    try:
        while not stopping.is_set():
            wait([worker.sentinel for worker in workers], timeout=0.1)
            if folder.is_intact():
                workers = [each if stopping.is_set() else _kept(each, listener) for each in workers]
                continue
            # A worker would go on counting into its deleted files, where no scrape can see it.
            logger.warning("The metrics' files were deleted: the workers are replaced")
            for worker in workers:
                worker.terminate()
            folder.remove()
            folder = MetricsFolder()
            workers = [_start_worker(listener) for _ in range(count)]
    finally:
        # Left open here, the socket would queue connections that no worker will ever accept.
        listener.close()
        for worker in multiprocessing.active_children():
            worker.terminate()
        for worker in multiprocessing.active_children():
            worker.join()
        folder.remove()


def _kept(worker: BaseProcess, listener: socket.socket) -> BaseProcess:
    """The worker, or a new one if it has ended."""
    if worker.exitcode is None:
        return worker
    logger.warning("Worker %s ended with status %s", worker.pid, worker.exitcode)
    if worker.exitcode == CANNOT_START:  # nor could its replacement
        sys.exit(CANNOT_START)
    return _start_worker(listener)


def _start_worker(listener: socket.socket) -> BaseProcess:
    worker = multiprocessing.get_context("spawn").Process(target=_work, args=[listener])
    worker.start()
    return worker


def _work(listener: socket.socket) -> None:
    # A worker that is still loading must go at once: while it holds the port, connections queue.
    for stop in STOP_SIGNALS:
        signal.signal(stop, signal.SIG_DFL)
    threading.Thread(target=_stop_with_supervisor, daemon=True).start()
    worker = Worker(server_config(current_settings()))
    try:
        worker.serve_until_stopped(listener)
    except (Exception, SystemExit):
        logger.exception("The worker failed")
        sys.exit(1 if worker.started else CANNOT_START)


def _stop_with_supervisor() -> None:
    """A supervisor that is killed must not leave its workers holding the port."""
    if supervisor := multiprocessing.parent_process():
        supervisor.join()
        signal.raise_signal(signal.SIGTERM)
