"""Where the result goes, and in which format."""

import os
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from app.command.contract import Analysis
from app.command.terminal import CommandError, Status, printable

_FIT_FOR_A_TERMINAL = ("txt", "json", "csv", "svg", "html")


@dataclass(frozen=True)
class Output:
    file: Path | None
    """Or else standard output."""
    format: str

    @classmethod
    def checked(
        cls, name: str | None, chosen: str | None, analysis: Analysis, sources: Iterable[str | None]
    ) -> Self:
        """Before the work, so that none is wasted."""
        file = None if name in (None, "-") else Path(str(name))
        kind = chosen or (file.suffix.lower().lstrip(".") if file else "txt")
        if kind not in analysis.formats:
            offered = ", ".join(f".{one}" for one in analysis.formats)
            fault = f"{analysis.name} writes {offered}. End --output with one, or set --format."
        elif file is None and sys.stdout.isatty() and kind not in _FIT_FOR_A_TERMINAL:
            fault = f"A terminal cannot show {kind}. Name a file with --output."
        elif file and not os.access(file.parent, os.F_OK):
            fault = f"There is no folder {file.parent}."
        elif file and not _is_writable(file):
            fault = f"Cannot write {file}: it is a folder, or is protected."
        elif file and any(_is_same(file, source) for source in filter(None, sources)):
            fault = "--output would overwrite the input. Give it another name."
        else:
            return cls(file, kind)
        raise CommandError(Status.MISUSED, fault)

    def write(self, content: bytes) -> None:
        try:
            if self.file:
                self.file.write_bytes(content)
            else:
                _show(content)
        except BrokenPipeError:
            raise
        except OSError as error:
            message = f"Cannot write {self.file or 'the output'}: {error.strerror}."
            raise CommandError(Status.MISUSED, message) from None


def _show(content: bytes) -> None:
    if sys.stdout.isatty():
        lines = content.decode("utf-8-sig").replace("\r\n", "\n").rstrip("\n").split("\n")
        print(*map(printable, lines), sep="\n")
        return
    # Where Python is told to be unbuffered, a write may take only a part.
    left = memoryview(content)
    while left:
        left = left[sys.stdout.buffer.write(left) :]
    sys.stdout.buffer.flush()


def _is_writable(file: Path) -> bool:
    if os.access(file, os.F_OK):
        return os.access(file, os.W_OK) and not file.is_dir()
    return os.access(file.parent, os.W_OK)


def _is_same(file: Path, source: str) -> bool:
    try:
        read = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()
        return os.path.samestat(file.stat(), read)
    except OSError:
        return False
