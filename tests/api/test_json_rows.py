"""Rows written by columns are those that the standard library writes one by one."""

import json

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from app.analyses.json_rows import Column, json_rows

texts = st.text(st.characters(codec="utf-8") | st.sampled_from('\0\1%,"]'), max_size=4)


def finite_or_none(value):
    return value if np.isfinite(value) else None


@given(st.lists(st.tuples(st.floats(), st.none() | texts, st.booleans()), min_size=1), texts)
def test_each_row_holds_its_own_values(rows, shared):
    numbers, names, flags = map(list, zip(*rows, strict=True))
    table = np.array([numbers, [2.5] * len(rows)]).T
    document = {
        shared + "!": shared,
        "figures": [{"own": table[:, 0], "same": table[:, 1]}],
        "name": Column(names),
        "flag": Column(flags, lambda flag: ["yes"] * flag),
    }
    assert list(map(json.loads, json_rows(document, len(rows)))) == [
        {
            shared + "!": shared,
            "figures": [{"own": finite_or_none(number), "same": 2.5}],
            "name": name,
            "flag": ["yes"] * flag,
        }
        for number, name, flag in rows
    ]


def test_rows_keep_their_order_beyond_one_block():
    count = 1300
    rows = json_rows({"x": np.arange(count) / 4, "n": Column(range(count))}, count)
    assert list(map(json.loads, rows)) == [{"x": n / 4, "n": n} for n in range(count)]
