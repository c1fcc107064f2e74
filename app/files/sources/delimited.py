"""Text to a grid: finding what separates the cells, and splitting there."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from statistics import mode

from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.files.calendar import is_datum
from app.files.numerals import Cell, is_number, numeral_in
from app.files.roles import PHRASES, Role, names_only_a_time, role_of
from app.files.sources.alignment import lined_up_by_spaces, lined_up_by_tabs, looks_like_data
from app.files.sources.grid import MAX_CELLS, MAX_COLUMNS, Grid, Row, grid_of, too_many_cells
from app.files.units import LIFE_UNITS, unit_in_heading, unit_named
from app.files.vocabulary import STATUS_WORDS, fold, without_brackets
from app.files.wording import quoted
from app.schemas.files import CellDelimiter, DecimalMark, SourceOptions

# In order of preference: a comma or a space may as well be part of a number.
_CHARACTERS = {
    CellDelimiter.TAB: "\t",
    CellDelimiter.SEMICOLON: ";",
    CellDelimiter.BAR: "|",
    CellDelimiter.COMMA: ",",
    CellDelimiter.SPACE: " ",
}
_MARKS = [delimiter for delimiter in _CHARACTERS if delimiter is not CellDelimiter.SPACE]
_PIECE_LENGTH = 2**16
_SAMPLE_LINES = 200
_SAMPLE_LINE_LENGTH = 2000
_LONGEST_PHRASE_WORDS = 4
_EXCEL_HINT = re.compile(r'"?sep=(.)"?(?=\r|\n)', re.IGNORECASE)
_BRACKETED_LIST = re.compile(r"(?:\[|c?\()([\d\s.,+eE]*)[\])]")
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')
_LETTER = re.compile(r"[^\W\d]")
_CHINESE_COMMAS = str.maketrans("，、", ",,")


def read_text(text: str, options: SourceOptions, notes: list[str]) -> Grid:
    delimiter = options.delimiter
    if hint := _EXCEL_HINT.match(text):
        text = text[hint.end() :]
        delimiter = delimiter or next((d for d, c in _CHARACTERS.items() if c == hint[1]), None)
    if in_brackets := _BRACKETED_LIST.fullmatch(text.strip()):
        text = in_brackets[1]
    if not any(character in text for character in "\t;|,"):
        text = text.translate(_CHINESE_COMMAS)
    if sum(map(text.count, "\n\r\t;|,")) > 2 * MAX_CELLS:
        raise too_many_cells()
    lines = (line.strip(" \r\n")[:_SAMPLE_LINE_LENGTH] for line in _lines(text))
    sample = list(islice(filter(None, lines), _SAMPLE_LINES))
    delimiter = delimiter or _detect(_below_titles(sample), options)
    if delimiter is not CellDelimiter.SINGLE_COLUMN:
        notes.append(f"The cells are separated by {delimiter}s.")
    rows = _rows(_lines(text), delimiter)
    if delimiter is CellDelimiter.SPACE and sample:
        words: list[list[Cell]] = [[*_split_at_spaces(line)] for line in sample]
        width = mode(map(len, [cells for cells in words if looks_like_data(cells)] or words))
        rows = lined_up_by_spaces(rows, _lines(text), width)
    elif delimiter is CellDelimiter.TAB:
        rows = lined_up_by_tabs(rows)
    if len(text) > MAX_COLUMNS and not re.search("[\r\n]", text.strip()):
        # A long list pasted on one line is too wide for a table, so it is stood on end.
        rows = ((number, [cell]) for _, cells in rows for number, cell in enumerate(cells, 1))
    return grid_of(rows, delimiter)


def _lines(text: str) -> Iterator[str]:
    """In pieces, because a StringIO holds a copy with four bytes for each character."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE_LENGTH) + 1 or len(text)
        yield from io.StringIO(text[start:end], newline="")
        start = end


def _rows(lines: Iterable[str], delimiter: CellDelimiter, strict: bool = True) -> Iterator[Row]:
    records: Iterable[list[str]]
    if delimiter is CellDelimiter.SINGLE_COLUMN:
        records = ([line.strip().strip('"')] for line in lines)
    elif delimiter is CellDelimiter.SPACE:
        records = map(_split_at_spaces, lines)
    else:
        character = _CHARACTERS[delimiter]
        records = csv.reader(lines, delimiter=character, skipinitialspace=True, strict=strict)
    number = 0
    try:
        for number, record in enumerate(records, 1):
            yield number, list(map(str.strip, record))
    except csv.Error:
        raise UnreadableFileError(
            f"Row {number + 1} has a quotation mark that is not closed at the end of its cell, or "
            "a cell that is far too long. Correct that row."
        ) from None


def _split_at_spaces(line: str) -> list[str]:
    """Words apart, but for `Time (h)`, `120 h`, `1500 +` and phrases such as `not failed`."""
    words = [in_quotes or bare for in_quotes, bare in _WORD.findall(line.strip())]
    if not _LETTER.search(line) and " +" not in line:
        return words
    cells: list[str] = []
    position = 0
    while position < len(words):
        length = _phrase_length(words[position : position + _LONGEST_PHRASE_WORDS])
        cell = " ".join(words[position : position + length])
        position += length
        if cells and _continues(cells[-1], cell):
            cells[-1] += f" {cell}"
        else:
            cells.append(cell)
    return cells


def _phrase_length(words: list[str]) -> int:
    if words[0][:1].isalpha():
        for length in range(len(words), 1, -1):
            if words[length - 1][:1].isalpha() and fold(" ".join(words[:length])) in PHRASES:
                return length
    return 1


def _continues(cell: str, word: str) -> bool:
    if word.startswith(("(", "[")) or word == "+":
        return len(cell) < _SAMPLE_LINE_LENGTH
    if word[:1].isdigit() or not cell[-1:].isdigit():
        return False
    return unit_named(word) is not None and (word[0] == "°" or fold(word) not in STATUS_WORDS)


def _split(line: str, delimiter: CellDelimiter) -> list[Cell]:
    return next(_rows([line], delimiter, strict=False))[1]


def _below_titles(lines: list[str]) -> list[str]:
    """A title such as `Life test of lot 7` could outvote a short table."""
    for at, (line, below) in enumerate(pairwise(lines)):
        if line[0].isdigit():
            break
        if _heads(line, below):
            return lines[at:]
        if all(role_of(str(word)) for word in _split(line, CellDelimiter.SPACE)):
            break  # These head a table of spaces, and what follows is no title.
    return lines[1:] if len(lines) > 1 and _is_title_of_bare_row(*lines[:2]) else lines


def _is_title_of_bare_row(line: str, below: str) -> bool:
    """Above a lone number, such a line may be its heading."""
    if is_datum(below) or looks_like_data(_split(line, CellDelimiter.SPACE)):
        return False
    return any(_CHARACTERS[d] not in line and _frees_a_number(below, d) for d in _MARKS)


def _heads(line: str, below: str) -> bool:
    """Whether a line has known headings for the one below. Any sentence has spaces."""
    for delimiter in _MARKS:
        cells = _split(line, delimiter)
        if len(cells) > 1 and _frees_a_number(below, delimiter) and not any(map(is_datum, cells)):
            return any(role_of(str(cell)) for cell in cells)
    return is_datum(below) and role_of(line) is Role.TIME and names_only_a_time(line)


def _detect(lines: list[str], options: SourceOptions) -> CellDelimiter:
    """The delimiter that sets a number free on the most lines."""
    freed = {d: [line for line in lines if _frees_a_number(line, d)] for d in _CHARACTERS}
    lone = [line for line in lines if is_datum(_split(line, CellDelimiter.SINGLE_COLUMN)[0])]
    lone = [line for line in lone if "\t" not in line and line.count('"') <= 2]
    split = {line for found in freed.values() for line in found}.difference(lone)
    if lone and len(lone) >= len(split) and not any(line[0].isdigit() for line in split):
        above = lines[: lines.index(lone[0])]
        return _among_lone_numbers(lone, above[-1] if above else "", options)
    best = max(freed, key=lambda delimiter: len(freed[delimiter]))
    if not freed[best]:
        present = (d for d, character in _CHARACTERS.items() if character in "".join(lines))
        return next(present, CellDelimiter.SINGLE_COLUMN)
    if best is CellDelimiter.COMMA and _commas_are_in_numbers(lines, freed[best]):
        return CellDelimiter.SPACE
    if best is CellDelimiter.SPACE and len(freed[CellDelimiter.TAB]) > len(freed[best]) / 2:
        return CellDelimiter.TAB
    return best


def _frees_a_number(line: str, delimiter: CellDelimiter) -> bool:
    cells = _split(line, delimiter) if _CHARACTERS[delimiter] in line else []
    return len(cells) > 1 and any(map(is_datum, cells))


def _commas_are_in_numbers(lines: list[str], data: list[str]) -> bool:
    """True of `120,5 610,2`, and not of `Lot 1,120` under the headings `lot,time`."""
    above = lines[: lines.index(data[0])]
    if above and "," in without_brackets(above[-1]):
        return False
    words = [word for line in data for word in line.split() if "," in word]
    return all(map(is_number, words)) and sum(" " in line for line in data) > len(data) / 2


def _among_lone_numbers(lines: list[str], heading: str, options: SourceOptions) -> CellDelimiter:
    """Each line could be one number. But `120,1` and `1 340` could as well be two."""
    by_comma = set(_roles(heading, CellDelimiter.COMMA, lines)) - {None}
    if len(by_comma) > 1 and all("," in line for line in lines):
        return CellDelimiter.COMMA
    digits = [numeral.digits if (numeral := numeral_in(line)) else "" for line in lines]
    for delimiter in (CellDelimiter.SPACE, CellDelimiter.COMMA):
        character = _CHARACTERS[delimiter]
        # A no-break space has become a space among the digits, and never separates cells.
        counts = [d.count(character) * (character in s) for d, s in zip(digits, lines, strict=True)]
        if not any(counts):
            continue
        roles = _roles(heading, delimiter, lines)
        if len(set(roles) - {None}) > 1:
            return delimiter
        # The last line of a block of numbers may be short.
        if set(counts[:-1] or counts) != {max(counts)}:
            continue
        if delimiter is CellDelimiter.COMMA and len(roles) > 1 and counts[-1]:
            return delimiter
        groups = [text.split(character) for text in digits]
        if any(re.match(r"0\d", group) for line in groups for group in line[1:]):
            continue
        if counts[0] > 1 and (len(lines) == 1 or any(len(line[0]) > 2 for line in groups)):
            return delimiter
        if delimiter is CellDelimiter.SPACE and (last := _last_groups_of_decimals(digits)):
            # `0,081 2` is one number, unless the last digits could be statuses or counts.
            are_counts = role_of(heading) is None and ("0" not in last or last <= {"0", "1", "2"})
            if are_counts or last <= {"0", "1"}:
                return _settled(delimiter, lines, options)
            continue
        if counts[0] > 1 or role_of(heading) is not Role.TIME:
            return _settled(delimiter, lines, options)
    return CellDelimiter.SINGLE_COLUMN


def _last_groups_of_decimals(numbers: list[str]) -> set[str]:
    found = [re.search(r"[.,](?:\d{3} )+(\d{1,3})$", number) for number in numbers]
    return {match[1] for match in found if match} if all(found) else set()


def _roles(heading: str, delimiter: CellDelimiter, lines: list[str]) -> list[Role | None]:
    """The roles of the headings in a line. `Time, h` is one heading; `Hours,Cycles` are two."""
    names = [str(name) for name in _split(without_brackets(heading), delimiter)]
    if len(names) == 2 and role_of(names[0]) is Role.TIME and " " in heading:
        has_unit = unit_named(names[1]) in LIFE_UNITS and not unit_in_heading(names[0])
        # Above nothing but 0 and 1, the d of `time, d` is a status and not days.
        if has_unit and not all(line.endswith((",0", ",1")) for line in lines):
            return [Role.TIME]
    return [role_of(name) for name in names]


def _settled(delimiter: CellDelimiter, lines: list[str], options: SourceOptions) -> CellDelimiter:
    if getattr(options, "failed_code", None) or getattr(options, "layout", None):
        return delimiter  # Both speak of a second column.
    doubt = f"A line such as {quoted(lines[0])} may be one number or several."
    if delimiter is CellDelimiter.SPACE or lines[0].count(",") > 1:
        raise AmbiguousFileError(
            f"{doubt} Set `delimiter` to `single_column` or to `{delimiter}`.", "/delimiter"
        )
    numerals = list(filter(None, map(numeral_in, lines)))
    with_point = all(numeral.value(DecimalMark.POINT) is not None for numeral in numerals)
    if options.decimal is DecimalMark.POINT and not with_point:
        return delimiter
    if options.decimal is None and not any("." in line for line in lines) and not with_point:
        raise AmbiguousFileError(
            f"{doubt} Set `decimal` to `comma` for one, or to `point` for two.", "/decimal"
        )
    return CellDelimiter.SINGLE_COLUMN
