"""The words of plots and reports, which are kept in texts/, English beside Vietnamese."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from app.reports.numerals import Numerals
from app.schemas.reports import ReportLanguage

_DECIMAL_MARKS = {ReportLanguage.EN: ".", ReportLanguage.VI: ","}
_NUMBER = r"(-?(?:\d+(?:\.\d+)?(?:e[-+]\d+)?|inf|nan))"
_NUMBER_LIST = r"(\d[\d.]*(?: °C)?(?:, \d[\d.]*(?: °C)?)*)"


@cache
def text_file(name: str) -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("texts", f"{name}.toml").read_text("utf-8"))


@dataclass(frozen=True)
class Wording:
    """One analysis's phrases in one language: `say("shape")`, `say("method.mle")`."""

    subject: str
    language: ReportLanguage

    def __call__(self, key: str, /, **figures: object) -> str:
        phrase = text_file("common")["phrases"] | text_file(self.subject)["phrases"]
        for step in key.split("."):
            phrase = phrase[step]
        template: str = phrase[list(ReportLanguage).index(self.language)]
        return template.format(**figures)

    @property
    def number(self) -> Numerals:
        return Numerals(_DECIMAL_MARKS[self.language])

    def message(self, kind: str, code: str, english: str) -> str:
        """One of an answer's `warnings` or `steps`.

        The translation goes by the code, which is stable. The figures are then carried over from
        the English wherever a known fragment holds them, so a reworded message can lose a figure
        but cannot get a wrong one.
        """
        translations = text_file(self.subject)[kind]
        if self.language is ReportLanguage.EN or code not in translations:
            return english
        figures = "; ".join(text for _, text in sorted(self._figures(english)))
        return f"{translations[code]} ({figures})." if figures else f"{translations[code]}."

    def source(self, english: str) -> str:
        """A clause, method, table or correction of an answer's provenance, term by term."""
        if self.language is ReportLanguage.EN:
            return english
        terms: dict[str, str] = text_file("provenance")
        longest_first = "|".join(map(re.escape, sorted(terms, key=len, reverse=True)))
        return re.sub(rf"(?<!\w)(?:{longest_first})(?!\w)", lambda term: terms[term[0]], english)

    def decimals(self, english: str) -> str:
        """A text whose only points between digits are decimal marks."""
        return re.sub(r"(?<=\d)\.(?=\d)", self.number.decimal_mark, english)

    def _figures(self, english: str) -> Iterator[tuple[int, str]]:
        """In a fragment, # stands for a number and * for a list of them."""
        for fragment, template in text_file(self.subject)["figures"].items():
            pattern = re.escape(fragment).replace(r"\#", _NUMBER).replace(r"\*", _NUMBER_LIST)
            for found in re.finditer(pattern, english):
                yield found.start(), template.format(*map(self._figure, found.groups()))

    def _figure(self, english: str) -> str:
        if re.fullmatch(_NUMBER, english):
            return self.number.exact(float(english))
        return self.decimals(english)
