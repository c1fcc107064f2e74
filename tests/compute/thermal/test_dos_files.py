"""The DOS program's files, against the requests of the standard's examples."""

import re

import pytest

from app.compute.errors import UnreadableFileError
from app.files.dos import looks_like_dos, read_dos
from tests.compute.thermal.designs import CASES, example, without_windows

FILES = {"cenex3.dta": example(1), "test2.dta": example(2), "n3.dst": without_windows(example(3))}


def lines_of(name):
    return (CASES / "files" / name).read_text(encoding="ascii").splitlines()


def fault_in(lines):
    with pytest.raises(UnreadableFileError) as caught:
        read_dos("\r\n".join(lines))
    return caught.value.message


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize(
    ("start", "separator", "end"),
    [
        ("", "\r\n", "\r\n"),
        ("", "\n", ""),
        ("", "\r", "\r"),
        ("\ufeff\r\n ", " \t\r\n\r\n  ", "\r\n\x1a\x1aleft on the disk"),
    ],
)
def test_file_gives_the_request_of_its_example(name, start, separator, end):
    text = start + separator.join(lines_of(name)) + end
    request, notes = read_dos(text)
    assert looks_like_dos(text)
    wanted = {"test_type": "times", "index_time": 20_000} | FILES[name]
    assert request.model_dump(exclude_none=True) == wanted
    assert name[-4:] in notes[0]


@pytest.mark.parametrize("name", FILES)
def test_file_cut_at_any_line_is_refused_with_that_line(name):
    lines = lines_of(name)
    for length in range(1, len(lines)):
        message = fault_in(lines[:length])
        assert f"ends at line {length}," in message
        assert length < 8 or name[-4:] in message


@pytest.mark.parametrize("name", FILES)
def test_file_with_any_line_lost_is_refused_with_a_line(name):
    lines = lines_of(name)
    for lost in range(len(lines)):
        assert re.search(r"line \d+", fault_in(lines[:lost] + lines[lost + 1 :]))


@pytest.mark.parametrize(
    ("name", "line", "text", "cause"),
    [
        ("test2.dta", 7, "66l0", "time 2 of 5 at 180 °C"),
        ("test2.dta", 7, "1e999", "one number"),
        ("test2.dta", 7, "-6610", "positive"),
        ("test2.dta", 12, "5,5", "whole number"),
        ("test2.dta", 5, "6", "known times at 180 °C"),
        ("cenex3.dta", 18, "22", "limits to 21"),
        ("n3.dst", 14, "6", "limits to 5"),
        ("n3.dst", 9, "1.068,5", "value 2 of 5 after 312 h"),
    ],
)
def test_inconsistent_line_is_named(name, line, text, cause):
    lines = lines_of(name)
    lines[line - 1] = text
    message = fault_in(lines)
    assert f"line {line} holds" in message
    assert cause in message


def test_blank_lines_count_towards_the_line_of_a_surplus_number():
    assert "line 29 holds '12'" in fault_in([*lines_of("test2.dta"), "", "", "12"])


def test_empty_file_is_refused():
    assert "no data" in fault_in(["", " "])


@pytest.mark.parametrize(
    "text", ["", "temperature,time\n180,7410\n", "180;7410\n180;6610\n", "180,7410\n180,6610\n"]
)
def test_tables_do_not_look_like_dos_files(text):
    assert not looks_like_dos(text)
