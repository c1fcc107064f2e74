"""Every text of an answer, plot or report, in three languages.

Each subject has one TOML file here. An entry is `name = [English, Vietnamese, Chinese]`, and its
key is the file's name, its table and its own name, joined by points: `weibull.warnings.heavy_ties`.
`{count}` or `{p:.2g}` stands for a figure, with Python's format specification.
"""

import tomllib
from collections.abc import Callable, Iterator, Mapping
from enum import StrEnum
from functools import cache
from importlib.resources import files
from string import Formatter
from typing import Any

from app.compute.notices import Figure, Joined, Phrase, Quotation


class ReportLanguage(StrEnum):
    """English, Vietnamese or Chinese. Vietnamese takes a decimal comma."""

    EN = "en"
    VI = "vi"
    ZH = "zh"


DECIMAL_MARKS = {ReportLanguage.EN: ".", ReportLanguage.VI: ",", ReportLanguage.ZH: "."}

_COLUMNS = {language: column for column, language in enumerate(ReportLanguage)}
_VIETNAMESE_MARKS = str.maketrans({".": ",", ",": "\N{NARROW NO-BREAK SPACE}"})

Entry = list[str]


@cache
def catalogue() -> Mapping[str, Entry]:
    subjects = {
        file.name.removesuffix(".toml"): tomllib.loads(file.read_text("utf-8"))
        for file in files(__name__).iterdir()
        if file.name.endswith(".toml")
    }
    return dict(_entries(subjects, ""))


def render(
    text: Figure,
    language: ReportLanguage = ReportLanguage.EN,
    style: str = "",
    typeset: Callable[[str], str] = str,
) -> str:
    """`style` formats a number, or each number of a list, and `typeset` may then rewrite it."""
    match text:
        case str():
            return str(text)
        case Phrase():
            return "".join(
                words + (render(text.figures[name], language, inner, typeset) if name else "")
                for words, name, inner in _template(text.key, language)
            )
        case Joined():
            parts = (render(part, language, style, typeset) for part in text.parts)
            return render(text.by, language).join(parts)
        case Quotation():
            return _quoted(text.english, language)
    number = typeset(format(text, style))
    return number.translate(_VIETNAMESE_MARKS) if language is ReportLanguage.VI else number


def _entries(table: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Entry]]:
    for name, content in table.items():
        if isinstance(content, dict):
            yield from _entries(content, f"{prefix}{name}.")
        else:
            yield prefix + name, content


@cache
def _template(key: str, language: ReportLanguage) -> list[tuple[str, str | None, str]]:
    pieces = Formatter().parse(catalogue()[key][_COLUMNS[language]])
    return [(words, name, style or "") for words, name, style, _ in pieces]


@cache
def _quoted(english: str, language: ReportLanguage) -> str:
    if language is ReportLanguage.EN:
        return english
    known = {
        entry[0]: entry[_COLUMNS[language]]
        for key, entry in catalogue().items()
        if key.startswith("errata.")
    }
    parts = [english] if english in known else english.split(", ")
    return ", ".join(known.get(part, part.replace(".", DECIMAL_MARKS[language])) for part in parts)
