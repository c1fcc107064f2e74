"""Damaged files get a request that its route's schema accepts, or a clean refusal."""

import os
import random
import re
from pathlib import Path

import numpy as np
import pytest

from app.compute.errors import LifetestError
from app.files.accelerated import read_accelerated
from app.files.life_data import read_life_data
from app.files.thermal import read_thermal
from app.schemas.files import AcceleratedFileOptions, LifeDataFileOptions, ThermalFileOptions
from tests.files import test_life_data, test_stress_layouts
from tests.files.workbooks import WRITERS, Merged, Percent, unzipped, zipped

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 500))
READERS = [
    (read_life_data, LifeDataFileOptions),
    (read_accelerated, AcceleratedFileOptions),
    (read_thermal, ThermalFileOptions),
]
TEXTS = [
    *(file.read_bytes() for file in sorted((Path(__file__).parents[1] / "cases/files").iterdir())),
    *(case[0].encode() for case in (test_life_data.READABLE | test_life_data.AMBIGUOUS).values()),
    *(
        text.encode()
        for text in (test_stress_layouts.LAYOUTS | test_stress_layouts.PROPERTY_TABLES).values()
    ),
    b"temp,from,to,failures,specimens\n180,0,48,0,5\n180,48,96,2,5\n200,48,96,3,5",
]
ROWS = [
    ["Temp", "Hours", "Status", "Value"],
    [Merged(180, 2), 10, "F", Percent(0.5)],
    [None, 20, "S", 1],
]
WORKBOOKS = [write({"Data": ROWS, "Notes": [["none"]]}) for write in WRITERS]
PIECES = (
    (
        ',|;|\t| |\n|\r|"|+|-|*|.|<|0|1|2|1e308|1e999|1e-320|nan|#N/A|Mean|time|lot|'
        "count|start|end|failed"
        "|temp|value|specimens|unit|days|°F|K|(h)|\0|\ufeff|²|٣|失效|99999999999999999999|"
    )
    .encode()
    .split(b"|")
)
COLUMNS = ["A", "B", "C", "none", "time", ""]
OPTIONS = {
    **{
        f"{name}_column": COLUMNS
        for name in (
            "time",
            "status",
            "count",
            "lot",
            "start",
            "end",
            "temperature",
            "value",
            "specimen",
        )
    },
    "stress_columns": [["A"], ["B", "A"], ["A", "A"], ["none"]],
    "relationships": [["arrhenius"], ["inverse_power", "eyring"]],
    "failed_code": ["1", "F", ","],
    "decimal": ["point", "comma"],
    "delimiter": ["space", "comma", "single_column"],
    "layout": ["rows", "columns", "block"],
    "encoding": ["utf-16", "gbk", "idna", "\0"],
    "test_type": ["times", "proof", "destructive", "non_destructive"],
    "end_point": [50],
    "specimens": [1, 21],
}


def with_pieces_changed(chance, file):
    pieces = re.split(rb"([,;\t\n<>\"])", file)
    for _ in range(chance.randint(0, 4)):
        at = chance.randrange(len(pieces))
        pieces[at : at + chance.choice([0, 1, 1, 3])] = [chance.choice([*PIECES, *pieces[:20]])]
    return b"".join(pieces)


def with_bytes_changed(chance, file):
    damaged = bytearray(file)
    for _ in range(chance.randint(1, 6)):
        damaged[chance.randrange(len(damaged))] = chance.choice([0, 1, 255, chance.randrange(256)])
    return bytes(damaged)


def damaged_text(chance):
    damage = chance.choice([with_pieces_changed] * 4 + [with_bytes_changed])
    return damage(chance, chance.choice(TEXTS))


def damaged_workbook(chance):
    file = chance.choice(WORKBOOKS)
    if not file.startswith(b"PK") or chance.random() < 0.2:
        return with_bytes_changed(chance, file)
    parts = unzipped(file)
    name = chance.choice([name for name in parts if re.search("sheet1|content|book|Str|sty", name)])
    return zipped(parts | {name: with_pieces_changed(chance, parts[name])})


@pytest.mark.parametrize(
    ("damaged", "rounds"), [(damaged_text, 4 * ROUNDS), (damaged_workbook, ROUNDS)]
)
def test_damage_is_read_or_refused(damaged, rounds):
    accepted = 0
    for seed in range(rounds):
        chance = random.Random(seed)
        reader, model = chance.choice(READERS)
        names = chance.sample(
            sorted(model.model_fields.keys() & OPTIONS), chance.choice([0, 0, 1, 2, 3])
        )
        options = model(**{name: chance.choice(OPTIONS[name]) for name in names})
        file = damaged(chance)
        try:
            with np.errstate(all="ignore"):
                reading = reader(file, options)
        except LifetestError as refusal:
            assert refusal.code in ("unreadable_file", "ambiguous_file", "too_large")  # noqa: PT017
            assert refusal.message.encode()  # noqa: PT017
            continue
        except Exception as error:
            error.add_note(f"seed {seed}: {reader.__name__}({file[:300]!r}, {options!r})")
            raise
        request = reading.request
        assert (
            type(request).model_validate_json(request.model_dump_json(exclude_unset=True))
            == request
        )
        assert reading.model_dump_json()
        accepted += 1
    assert 0 < accepted < rounds
