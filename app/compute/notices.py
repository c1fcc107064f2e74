"""What a result says about itself beside its numbers: keys and figures, which app.texts words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np


@dataclass(frozen=True, slots=True, init=False)
class Phrase:
    """An entry of app/texts and its figures: `Phrase("provenance.table", name="9")`."""

    key: str
    figures: Mapping[str, "Figure"] = field(hash=False)

    def __init__(self, key: str, /, **figures: "Figure") -> None:
        object.__setattr__(self, "key", key)
        object.__setattr__(self, "figures", figures)


COMMA, SEMICOLON, SPACE = Phrase("common.comma"), Phrase("common.semicolon"), Phrase("common.space")
HANDBOOK = Phrase("provenance.handbook")


@dataclass(frozen=True, slots=True)
class Joined:
    """A list of numbers or of texts."""

    parts: Sequence["Figure"]
    by: "Text" = COMMA


@dataclass(frozen=True, slots=True)
class Quotation:
    """Words of the shipped errata, which are kept in English."""

    english: str


Text = Phrase | Joined | Quotation | str
"""A plain string is the same in every language: a clause's number, a symbol, a user's label."""
Figure = Text | float | np.number


@dataclass(frozen=True, slots=True)
class Notice:
    """A warning: a stable `code` for programs and a `message` for people."""

    code: str
    message: Phrase

    @classmethod
    def of(cls, key: str, /, **figures: Figure) -> Self:
        """`subject.code` names an entry under the subject's `[warnings]`.

        A second wording of the same code is `subject.code.variant`.
        """
        subject, _, name = key.partition(".")
        return cls(name.partition(".")[0], Phrase(f"{subject}.warnings.{name}", **figures))


@dataclass(frozen=True, slots=True)
class Erratum:
    """A misprint in a source. `table`, `row` and `column` are set where it is a table's cell."""

    source: str
    where: str
    printed: str
    corrected: str
    note: str = ""
    table: str = ""
    row: str = ""
    column: str = ""
