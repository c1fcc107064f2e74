"""The words and numbers of one subject's plots and reports, in one language."""

import re
from dataclasses import dataclass

from app.compute.notices import Figure, Phrase, Text
from app.reports.numerals import Numerals, with_power_of_ten
from app.texts import DECIMAL_MARKS, ReportLanguage, catalogue, render


@dataclass(frozen=True)
class Wording:
    subject: str
    language: ReportLanguage

    def __call__(self, key: str, /, **figures: Figure) -> str:
        """`say("method.mle")`: the subject's entry, else the common one, else a whole key."""
        keys = (f"{self.subject}.{key}", f"common.{key}")
        found = next((one for one in keys if one in catalogue()), key)
        return self.text(Phrase(found, **figures))

    def text(self, text: Text) -> str:
        """A warning's or a step's message, or an entry of the provenance."""
        return render(text, self.language, typeset=with_power_of_ten)

    @property
    def number(self) -> Numerals:
        return Numerals(DECIMAL_MARKS[self.language])

    def decimals(self, formula: str) -> str:
        """A text whose only points between digits are decimal marks."""
        return re.sub(r"(?<=\d)\.(?=\d)", self.number.decimal_mark, formula)
