"""A known sample is written in many spellings, and must read back as itself."""

import csv
import io
import unicodedata

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from app.compute.errors import AmbiguousFileError
from app.files.accelerated import read_accelerated
from app.files.life_data import read_life_data
from app.files.thermal import read_thermal
from app.schemas.files import AcceleratedFileOptions, LifeDataFileOptions, ThermalFileOptions
from tests.files.workbooks import WRITERS

UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"]
LANGUAGES = [
    {
        "title": ["Life test of lot 7", "Résumé, bench 2"],
        "serial": ["No.", "ID", "#"],
        "time": ["Time", "Time to failure (h)", "hours", "life_h", "FailureTime"],
        "status": ["Status", "State", "F/S", "Result"],
        "count": ["Count", "Qty", "Number of units"],
        "lot": ["Lot", "Batch no."],
        "temperature": ["Temperature (°C)", "temp_c"],
        "words": [("failed", "suspended"), ("F", "S"), ("F", "C"), ("Fail", "Not failed")],
        "encodings": [*UNICODE, "cp1252"],
    },
    {
        "title": ["Thử nghiệm tuổi thọ lô 7"],
        "serial": ["STT", "Mẫu số"],
        "time": ["Thời gian (giờ)", "Tuổi thọ", "thoi gian hong"],
        "status": ["Trạng thái", "Tình trạng", "Kết quả"],
        "count": ["Số lượng"],
        "lot": ["Lô", "Số lô"],
        "temperature": ["Nhiệt độ (°C)"],
        "words": [("Hỏng", "Không hỏng"), ("đã hỏng", "chưa hỏng"), ("Không đạt", "Đạt")],
        "encodings": [*UNICODE, "cp1258"],
    },
    {
        "title": ["寿命试验记录"],
        "serial": ["序号", "样品编号"],
        "time": ["时间", "失效时间（小时）", "寿命"],
        "status": ["状态"],
        "count": ["数量"],
        "lot": ["批号", "批次"],
        "temperature": ["温度（℃）"],
        "words": [("失效", "截尾"), ("故障", "未失效")],
        "encodings": [*UNICODE, "gbk"],
    },
]
TONES = "\u0300\u0301\u0303\u0309\u0323"

rows_of_units = st.lists(
    st.fixed_dictionaries(
        {
            "time": st.builds(
                lambda n, places: n / 10**places, st.integers(1, 9_999_999), st.integers(0, 3)
            ),
            "failed": st.booleans(),
            "count": st.integers(1, 40),
            "lot": st.sampled_from(["A-1", "B 2", "007"]),
            "temperature": st.sampled_from([180, 200, 220]),
        }
    ),
    min_size=1,
    max_size=12,
)


def with_separate_tones(letter):
    """Windows-1258 has the vowels, and writes each tone after its vowel."""
    parts = unicodedata.normalize("NFD", letter)
    vowel = unicodedata.normalize("NFC", "".join(part for part in parts if part not in TONES))
    return vowel + "".join(part for part in parts if part in TONES)


def spelt(number, decimal, grouping):
    text = f"{number:,.3f}".rstrip("0").rstrip(".")
    return text.translate({ord(","): grouping, ord("."): decimal})


def has_a_twin(units, grouping, delimiter):
    """Whether a likelier sample has the very same text. test_points_and_titles.py reads those."""
    times = [unit["time"] for unit in units]
    if not grouping or any(time % 1 for time in times):
        return False
    if grouping != ".":  # 5,691,512 alone is a list of three.
        return delimiter is None and len(times) == 1 and times[0] >= 1e6
    # 1.205 has three decimals.
    return max(times) < 1e6 and delimiter != ";" and (delimiter == "," or min(times) >= 1000)


@st.composite
def files(draw, units, columns):
    """The units as a file with these columns, and the file's decimal mark."""

    def one_of(choices):
        return draw(st.sampled_from(choices))

    language = one_of(LANGUAGES)
    decimal, grouping = one_of(
        [(".", ""), (".", ","), (",", ""), (",", "."), (",", " "), (",", "\xa0")]
    )
    write = one_of([None, None, None, *WRITERS])
    case = one_of([str, str.upper, str.lower])
    failed, suspended = one_of(language["words"])
    optional = [name for name in ("status", "serial") if draw(st.booleans())]
    columns = draw(st.permutations([*columns, *optional]))

    def cell(name, unit, serial):
        if name == "status":
            return case(failed if unit["failed"] else suspended)
        plus = "+" * (name == "time" and "status" not in columns and not unit["failed"])
        value = serial if name == "serial" else unit[name]
        return (
            value
            if name == "lot" or (write and not plus)
            else spelt(value, decimal, grouping) + plus
        )

    rows = [[cell(name, unit, n) for name in columns] for n, unit in enumerate(units, 1)]
    if draw(st.booleans()):
        rows.insert(draw(st.integers(0, len(rows))), [])
    headings = [one_of(language[name]) for name in columns]
    rows.insert(0, [name if name == "FailureTime" else case(name) for name in headings])
    if draw(st.booleans()):
        rows[:0] = [[one_of(language["title"])], []]
    mark = "point" if decimal == "." else "comma"
    if write:
        return write({"Data": rows}), mark
    text, delimiter = io.StringIO(), one_of(",;\t")
    assume(not has_a_twin(units, grouping, delimiter if len(columns) > 1 else None))
    csv.writer(
        text,
        delimiter=delimiter,
        lineterminator=one_of(["\n", "\r\n", "\r"]),
        quoting=one_of([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ).writerows(rows)
    encoding, content = one_of(language["encodings"]), text.getvalue()
    if encoding == "cp1258":
        content = "".join(map(with_separate_tones, content))
    return content.replace("\xa0", " " if encoding == "gbk" else "\xa0").encode(encoding), mark


def read_back(reader, options, file, mark):
    """Nothing but the decimal mark may be asked for."""
    try:
        return reader(file, options()).request
    except AmbiguousFileError as doubt:
        if doubt.pointers != ("/decimal",):
            raise
    return reader(file, options(decimal=mark)).request


def sample_of(units, counted=True):
    sample = {}
    for unit in units:
        kind = "failure" if unit["failed"] else "suspension"
        sample.setdefault(f"{kind}s", []).append(unit["time"])
        if counted:
            sample.setdefault(f"{kind}_counts", []).append(unit["count"])
    return sample


def split_by(units, key):
    return {value: [u for u in units if u[key] == value] for value in (u[key] for u in units)}


@settings(max_examples=200)
@given(rows_of_units, st.data())
def test_one_lot_reads_back(units, data):
    request = read_back(read_life_data, LifeDataFileOptions, *data.draw(files(units, ["time"])))
    assert [lot.sample.model_dump(exclude_none=True) for lot in request.lots] == [
        sample_of(units, counted=False)
    ]


@settings(max_examples=100)
@given(rows_of_units, st.data())
def test_counted_lots_read_back(units, data):
    file = data.draw(files(units, ["time", "count", "lot"]))
    lots = read_back(read_life_data, LifeDataFileOptions, *file).lots
    assert {lot.id: lot.sample.model_dump(exclude_none=True) for lot in lots} == {
        name: sample_of(own) for name, own in split_by(units, "lot").items()
    }


@settings(max_examples=100)
@given(rows_of_units, st.data())
def test_stress_levels_read_back(units, data):
    file = data.draw(files(units, ["time", "count", "temperature"]))
    levels = read_back(read_accelerated, AcceleratedFileOptions, *file).levels
    assert {level.stresses[0]: level.sample.model_dump(exclude_none=True) for level in levels} == {
        degrees: sample_of(own) for degrees, own in split_by(units, "temperature").items()
    }


@settings(max_examples=100)
@given(rows_of_units, st.data())
def test_ageing_groups_read_back(units, data):
    units = [unit if unit["failed"] else unit | {"time": 1e7} for unit in units]
    file = data.draw(files(units, ["time", "temperature"]))
    groups = read_back(read_thermal, ThermalFileOptions, *file).groups
    assert {group.temperature: (group.times, group.specimens) for group in groups} == {
        degrees: ([unit["time"] for unit in own if unit["failed"]], len(own))
        for degrees, own in split_by(units, "temperature").items()
    }
