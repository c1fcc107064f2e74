"""Several workers on one port. uvicorn's own supervisor cannot be given our `Worker`."""

import logging
import multiprocessing
import os
import signal
import socket
import sys
import threading
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

from app.serving.server import STOP_SIGNALS, Worker, server_config
from app.settings import current_settings

logger = logging.getLogger(__name__)


def supervise(listener: socket.socket, count: int) -> None:
    """Keep `count` workers running until a signal comes, and then wait for them to stop."""
    stopping = threading.Event()
    for stop in STOP_SIGNALS:
        signal.signal(stop, lambda *_: stopping.set())
    workers = [_start_worker(listener) for _ in range(count)]
    try:
        while not stopping.is_set():
            wait([worker.sentinel for worker in workers], timeout=0.1)
            for place, worker in enumerate(workers):
                status = worker.exitcode
                if status is None or stopping.is_set():
                    continue
                logger.warning("Worker %s ended with status %s", worker.pid, status)
                if status > 0:  # not killed but broken, as its replacement would be
                    sys.exit(status)
                workers[place] = _start_worker(listener)
    finally:
        # Left open here, the socket would queue connections that no worker will ever accept.
        listener.close()
        for worker in workers:
            worker.terminate()
        for worker in workers:
            worker.join()


def _start_worker(listener: socket.socket) -> BaseProcess:
    worker = multiprocessing.get_context("spawn").Process(target=_work, args=[listener])
    worker.start()
    return worker


def _work(listener: socket.socket) -> None:
    # A worker that is still loading must go at once: while it holds the port, connections queue.
    for stop in STOP_SIGNALS:
        signal.signal(stop, signal.SIG_DFL)
    threading.Thread(target=_stop_with_supervisor, daemon=True).start()
    Worker(server_config(current_settings())).serve_until_stopped(listener)


def _stop_with_supervisor() -> None:
    """A supervisor that is killed must not leave its workers holding the port."""
    if supervisor := multiprocessing.parent_process():
        supervisor.join()
        os.kill(os.getpid(), signal.SIGTERM)
