"""A table, and the record of what each of its columns was read as."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.files.layout.column import Column
from app.files.layout.outline import outline
from app.files.roles import Role, names_selection
from app.files.sources.decoding import decode
from app.files.sources.delimited import read_text
from app.files.sources.workbook import is_workbook, read_workbook
from app.files.vocabulary import fold, without_brackets
from app.files.wording import column_letter, listed, quoted
from app.schemas.files import CellDelimiter, FileOptions

NO_COLUMN = "none"


def names(columns: list[Column]) -> str:
    return listed([column.name for column in columns])


@dataclass
class Datasheet:
    columns: list[Column]
    titles: list[str]
    asides: dict[int, str]
    delimiter: CellDelimiter | None
    options: FileOptions
    notes: list[str]
    taken: set[int] = field(default_factory=set)
    """The columns, by index, that have been given a meaning."""

    @property
    def free(self) -> list[Column]:
        """The columns that are not yet read, and that no option asks for."""
        spoken_for = self.taken | {self.named(*asked).index for asked in self._asked_for()}
        return [column for column in self.columns if column.index not in spoken_for]

    def with_role(self, *roles: Role | None) -> list[Column]:
        return [column for column in self.free if column.role in roles]

    def option(self, name: str) -> str | None:
        """What an option says of a column. A form sends an option left blank as empty text."""
        value: str | None = getattr(self.options, name, None)
        return value or None

    def declines(self, option: str) -> bool:
        return (self.option(option) or "").casefold() == NO_COLUMN

    def names_a_column(self, option: str) -> bool:
        return bool(self.option(option)) and not self.declines(option)

    def _asked_for(self) -> Iterator[tuple[str, str]]:
        for option, value in self.options:
            if option.endswith(("_column", "_columns")):
                references = value if isinstance(value, list) else [value]
                yield from ((option, r) for r in references if r and r.casefold() != NO_COLUMN)

    def named(self, option: str, reference: str) -> Column:
        wanted = fold(reference) or reference
        in_file = [column for column in self.columns if column.sources is None]
        for matches in (
            [column for column in in_file if column.heading == reference],
            [column for column in in_file if fold(column.heading) == wanted],
            [column for column in in_file if fold(without_brackets(column.heading)) == wanted],
            [column for column in in_file if column_letter(column.index) == reference.upper()],
            [column for column in in_file if str(column.index + 1) == reference],
        ):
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

    def note_unread(self) -> None:
        """List the columns passed over, and refuse one that says which rows count."""
        unread = [c for c in self.columns if c.index not in self.taken and c.sources is None]
        for column in unread:
            if names_selection(column.heading) and len(set(column.cells)) > 1:
                raise UnreadableFileError(
                    f"By its heading, {column.name} marks rows that should not count. Remove "
                    "those rows, or mark them as suspended; then remove the column."
                )
        if unread:
            self.notes.append(f"Not read: {names(unread)}.")
        if mixed := [c for c in unread if c.role is Role.LOT and len(c.words) > 1]:
            self.notes.append(f"The different lots of {names(mixed)} are pooled.")


def read_datasheet(file: bytes, options: FileOptions) -> Datasheet:
    notes: list[str] = []
    if is_workbook(file):
        grid = read_workbook(file, options.sheet or None, notes)
    else:
        grid = read_text(decode(file, options.encoding, notes), options, notes)
    if not grid.row_numbers:
        raise UnreadableFileError("The file is empty. Send its bytes as the body of the request.")
    return Datasheet(*outline(grid, notes), grid.delimiter, options, notes)
