"""What the command says, and how it stops. No text reaches the terminal as a control code."""

import json
import sys
import threading
import time
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum

TERMINAL_PULSE_SECONDS = 1.0
LOG_PULSE_SECONDS = 10.0
# Controls, invisible formatting such as a change of direction, lone surrogates and line breaks.
_UNSAFE = {"Cc", "Cf", "Cs", "Zl", "Zp"}


class Status(IntEnum):
    DONE = 0
    REFUSED = 1
    MISUSED = 2
    SOME_LOTS_REFUSED = 3
    NO_SERVICE = 4
    INTERRUPTED = 130
    PIPE_CLOSED = 141


class CommandError(Exception):
    def __init__(self, status: Status, *lines: str) -> None:
        super().__init__(*lines)
        self.status, self.lines = status, lines


def printable(text: str) -> str:
    """Escaped as JSON would, so that JSON stays valid."""
    if text.isprintable():
        return text
    return "".join(
        json.dumps(one)[1:-1] if unicodedata.category(one) in _UNSAFE else one for one in text
    )


def tell(*lines: str) -> None:
    for line in lines:
        print(printable(line), file=sys.stderr)


@contextmanager
def signs_of_life(doing: str) -> Iterator[None]:
    """A terminal gets one line that counts the seconds and then goes; a log gets a few lines."""
    done, started, is_terminal = threading.Event(), time.monotonic(), sys.stderr.isatty()

    def pulse() -> None:
        line = ""
        while not done.wait(TERMINAL_PULSE_SECONDS if is_terminal else LOG_PULSE_SECONDS):
            line = f"{doing}: {time.monotonic() - started:.0f} s"
            print(line, end="\r" if is_terminal else "\n", file=sys.stderr, flush=True)
        if line and is_terminal:
            print(" " * len(line), end="\r", file=sys.stderr, flush=True)

    thread = threading.Thread(target=pulse, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
