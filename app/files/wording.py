"""Pieces of the notes and messages that speak about a file."""

from collections.abc import Sequence

_LONGEST_QUOTE = 60
_LONGEST_LIST = 8


def shown(cell: str | float) -> str:
    """A cell as text. Whole numbers lose the `.0` that a workbook never shows."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def quoted(cell: str | float) -> str:
    text = " ".join(shown(cell).split())
    return f'"{text[:_LONGEST_QUOTE]}…"' if len(text) > _LONGEST_QUOTE else f'"{text}"'


def listed(items: Sequence[object]) -> str:
    """`a, b and c`, cut short where the list is long."""
    names = [str(item) for item in items[:_LONGEST_LIST]]
    if len(items) > _LONGEST_LIST:
        names.append(f"{len(items) - _LONGEST_LIST:,} more")
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def column_letter(index: int) -> str:
    """A for 0, and AA for 26, as in a spreadsheet."""
    rest, last = divmod(index, 26)
    return (column_letter(rest - 1) if rest else "") + chr(ord("A") + last)
