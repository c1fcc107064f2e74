"""A file's columns, and the record of what each of its columns was read as."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.compute.notices import Joined, Notice
from app.files.layout.column import Column
from app.files.layout.outline import outline
from app.files.numerals import Cell
from app.files.roles import Role
from app.files.sources.decoding import decode
from app.files.sources.delimited import read_text
from app.files.sources.grid import Grid
from app.files.sources.workbook import is_workbook, read_workbook
from app.files.vocabulary import any_of, fold
from app.files.wording import listed, quoted
from app.schemas.files import CellDelimiter, FileOptions, SourceOptions

NO_COLUMN = "none"
_MOST_NAMED = 8


def names(columns: list[Column]) -> str:
    return listed([column.name for column in columns])


@dataclass
class Datasheet:
    columns: list[Column]
    titles: list[str]
    asides: dict[int, str]
    summaries: dict[int, dict[int, Cell]]
    delimiter: CellDelimiter | None
    options: SourceOptions
    notes: list[str]
    warnings: list[Notice] = field(default_factory=list)
    taken: set[int] = field(default_factory=set)
    """The columns, by index, that have been given a meaning."""

    @property
    def unread(self) -> list[Column]:
        return [column for column in self.columns if column.index not in self.taken]

    @property
    def free(self) -> list[Column]:
        """The columns that are not yet read, and that no option asks for."""
        spoken_for = self.taken | {self.named(*asked).index for asked in self._asked_for()}
        return [column for column in self.columns if column.index not in spoken_for]

    def with_role(self, *roles: Role | None) -> list[Column]:
        return [column for column in self.free if column.role in roles]

    def headed(self, words: frozenset[str]) -> list[Column]:
        """The free columns with one of these `phrases` in their heading."""
        pattern = re.compile(any_of(words))
        return [column for column in self.free if pattern.search(fold(column.heading))]

    def option(self, name: str) -> str | None:
        """What an option says of a column. A form sends an option left blank as empty text."""
        value: str | None = getattr(self.options, name, None)
        return value or None

    @property
    def life_options(self) -> FileOptions:
        """The options that concern lives; their defaults, for a route that has none of them."""
        return self.options if isinstance(self.options, FileOptions) else FileOptions()

    def declines(self, option: str) -> bool:
        return (self.option(option) or "").casefold() == NO_COLUMN

    def names_a_column(self, option: str) -> bool:
        return bool(self.option(option)) and not self.declines(option)

    def _asked_for(self) -> Iterator[tuple[str, str]]:
        for option, value in self.options:
            if option.endswith(("_column", "_columns")):
                references = value if isinstance(value, list) else [value]
                yield from ((option, r) for r in references if r and r.casefold() != NO_COLUMN)

    def named_by(self, *options: str) -> list[Column]:
        return [self.named(*asked) for asked in self._asked_for() if asked[0] in options]

    def named(self, option: str, reference: str) -> Column:
        wanted = fold(reference) or reference
        in_file = [column for column in self.columns if column.sources is None]
        for spelling, sought in enumerate(
            (reference, wanted, wanted, reference.upper(), reference)
        ):
            matches = [column for column in in_file if column.references[spelling] == sought]
            if len(matches) == 1:
                return matches[0]
            if matches:
                raise AmbiguousFileError(
                    f"{quoted(reference)} names {names(matches)}. Set `{option}` to a letter.",
                    f"/{option}",
                )
        raise UnreadableFileError(
            f"The table has no column {quoted(reference)} for `{option}`. It has {names(in_file)}.",
            f"/{option}",
        )

    def choose(self, option: str, meaning: str, candidates: list[Column]) -> Column | None:
        """The column that the option names, else the only candidate, else none."""
        if self.declines(option):
            return None
        if reference := self.option(option):
            candidates = [self.named(option, reference)]
        if len(candidates) > 1:
            raise AmbiguousFileError(
                f"Each of {names(candidates)} could hold {meaning}. Set `{option}` to one.",
                f"/{option}",
            )
        return self.take(candidates[0], meaning) if candidates else None

    def take(self, column: Column, meaning: str) -> Column:
        if column.index in self.taken:
            raise UnreadableFileError(
                f"Two options name {column.name}. Give each of them a column of its own."
            )
        self.taken.add(column.index)
        self.notes.append(f"Read as {meaning}: {column.name}.")
        return column

    def ask_about(self, option: str, meaning: str, suspects: list[Column]) -> None:
        """Refuse to pass over a column that would change the answer if it meant this."""
        if suspects and not self.option(option):
            raise AmbiguousFileError(
                f"It is unclear whether {suspects[0].name} holds {meaning}. Set `{option}` to that "
                f"column if it does, or to `{NO_COLUMN}` if it does not.",
                f"/{option}",
            )

    def warn(self, code: str, *columns: Column, **figures: str | float) -> None:
        """`code` is an entry under the warnings of app/texts/files.toml."""
        labels = [column.label for column in columns[:_MOST_NAMED]]
        named = Joined(labels + ["…"] * (len(columns) > _MOST_NAMED))
        self.warnings.append(Notice.of(f"files.{code}", columns=named, **figures))


def read_grid(file: bytes, options: SourceOptions, notes: list[str]) -> Grid:
    if is_workbook(file):
        grid = read_workbook(file, options.sheet or None, notes)
    else:
        grid = read_text(decode(file, options.encoding, notes), options, notes)
    if not grid.row_numbers:
        raise UnreadableFileError("The file is empty. Send its bytes as the body of the request.")
    return grid


def read_datasheet(file: bytes, options: SourceOptions) -> Datasheet:
    notes: list[str] = []
    grid = read_grid(file, options, notes)
    return Datasheet(*outline(grid, notes), grid.delimiter, options, notes)
