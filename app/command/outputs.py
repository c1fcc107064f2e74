"""Where the result goes, and in which format."""

import sys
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
        cls, name: str | None, chosen: str | None, analysis: Analysis, source: str | None
    ) -> Self:
        """Before the work, so that none is wasted."""
        file = None if name in (None, "-") else Path(str(name))
        kind = chosen or (file.suffix.lower().lstrip(".") if file else "txt")
        if kind not in analysis.formats:
            offered = ", ".join(f".{one}" for one in analysis.formats)
            fault = f"{analysis.name} writes {offered}. End --output with one, or set --format."
        elif file is None and sys.stdout.isatty() and kind not in _FIT_FOR_A_TERMINAL:
            fault = f"A terminal cannot show {kind}. Name a file with --output."
        elif file and not file.parent.is_dir():
            fault = f"There is no folder {file.parent}."
        elif file and source and file.exists() and Path(source).exists() and file.samefile(source):
            fault = "--output would overwrite the input. Give it another name."
        else:
            return cls(file, kind)
        raise CommandError(Status.MISUSED, fault)

    def write(self, content: bytes) -> None:
        if self.file:
            try:
                self.file.write_bytes(content)
            except OSError as error:
                message = f"Cannot write {self.file}: {error.strerror}."
                raise CommandError(Status.MISUSED, message) from None
        elif sys.stdout.isatty():
            lines = content.decode("utf-8-sig").replace("\r\n", "\n").rstrip("\n").split("\n")
            print(*map(printable, lines), sep="\n")
        else:
            sys.stdout.buffer.write(content)
            sys.stdout.buffer.flush()
