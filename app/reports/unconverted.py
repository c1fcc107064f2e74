"""The words of the subjects whose messages are still English sentences, kept in texts/."""

import re
import tomllib
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any

from app.compute.notices import Figure, Text
from app.reports.wording import Wording
from app.schemas.common import AnalysisWarning
from app.texts import ReportLanguage

_NUMBER = r"(-?(?:\d+(?:\.\d+)?(?:e[-+]\d+)?|inf|nan))"
_NUMBER_LIST = r"(\d[\d.]*(?: °C)?(?:, \d[\d.]*(?: °C)?)*)"


@cache
def text_file(name: str) -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("texts", f"{name}.toml").read_text("utf-8"))


def wording_for(subject: str, language: ReportLanguage) -> Wording:
    is_unconverted = files(__package__).joinpath("texts", f"{subject}.toml").is_file()
    return (Unconverted if is_unconverted else Wording)(subject, language)


class Unconverted(Wording):
    def __call__(self, key: str, /, **figures: Figure) -> str:
        phrase = text_file(self.subject)["phrases"]
        if key.partition(".")[0] not in phrase:
            return super().__call__(key, **figures)
        for step in key.split("."):
            phrase = phrase[step]
        template: str = phrase[self.language is ReportLanguage.VI]
        return template.format(**figures)

    def text(self, text: Text) -> str:
        return self.source(text) if isinstance(text, str) else super().text(text)

    def warning(self, warning: AnalysisWarning) -> str:
        return self.message("warnings", warning.code, str(warning.message))

    def message(self, kind: str, code: str, message: Text) -> str:
        """One of an answer's `warnings` or `steps`.

        The translation goes by the code, which is stable. The figures are then carried over from
        the English wherever a known fragment holds them, so a reworded message can lose a figure
        but cannot get a wrong one.
        """
        english = str(message)
        translations = text_file(self.subject)[kind]
        if self.language is not ReportLanguage.VI or code not in translations:
            return english
        figures = "; ".join(text for _, text in sorted(self._figures(english)))
        return f"{translations[code]} ({figures})." if figures else f"{translations[code]}."

    def source(self, english: str) -> str:
        """A clause, method, table or correction of an answer's provenance, term by term."""
        if self.language is not ReportLanguage.VI:
            return english
        terms: dict[str, str] = text_file("provenance")
        longest_first = "|".join(map(re.escape, sorted(terms, key=len, reverse=True)))
        return re.sub(rf"(?<!\w)(?:{longest_first})(?!\w)", lambda term: terms[term[0]], english)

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
