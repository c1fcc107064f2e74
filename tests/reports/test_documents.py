"""What the reports say, and that they stay bounded."""

import re

import pytest

from app.reports.documents.model import Facts, Table
from tests.reports.corpus import (
    EXAMPLES,
    REQUESTS,
    ROUTES,
    document_for,
    findings_of,
    lives,
    texts_of,
    timed,
)


def rows_of(blocks):
    tables = [block for block in blocks if isinstance(block, Facts | Table)]
    return {row[0]: list(row[1:]) for table in tables for row in table.rows}


def numbers(cells):
    return [float(cell.replace("\u202f", "").replace("−", "-")) for cell in cells]


def test_the_weibull_figures_are_the_json_answers_to_four_digits(answer):
    fit = answer(ROUTES["weibull"], EXAMPLES["weibull"])
    rows = rows_of(findings_of("weibull", EXAMPLES["weibull"]).result)
    for name, figure in {
        "Shape b": fit["shape"],
        "Scale a": fit["scale"],
        "Life B10 (10\xa0% failed)": fit["lives"][0],
        "R(200)": fit["reliabilities"][0],
    }.items():
        expected = [figure[part] for part in ("estimate", "lower", "upper")]
        assert numbers(rows[name]) == pytest.approx(expected, rel=5e-4)


def test_a_sample_is_listed_as_sent():
    sample = {
        "failures": [30, 12.5],
        "failure_counts": [1, 4],
        "intervals": [{"start": 0, "end": 8, "count": 2}],
        "sample_size": 20,
        "test_end": 40,
    }
    rows = rows_of(findings_of("weibull", {"sample": sample}).data)
    assert rows["Failures"] == ["30; 12.5\xa0(×4)"]
    assert rows["Failed between"] == ["0–8\xa0(×2)"]
    assert rows["Further units working at the end"] == ["13"]


def test_the_thermal_report_has_every_item_of_clause_8():
    def group(temperature, hours, failures):
        cycles = [
            {"end_time": hours * place, "failures": count}
            for place, count in enumerate(failures, 1)
        ]
        return {"temperature": temperature, "specimens": 21, "cycles": cycles}

    request = {
        "test_type": "proof",
        "end_point": 1.5,
        "groups": [
            group(180, 1000, [0, 0, 0, 0, 0, 0, 10, 11]),
            group(200, 500, [1, 4, 4, 4, 4, 4]),
            group(220, 168, [0, 3, 3, 3, 4, 4, 4]),
        ],
    }
    details = {"material": "Enamelled wire", "property_unit": "kV", "initial_value": "8 kV"}
    found = findings_of("thermal", request, **details)
    document = document_for(found, "thermal", **details)
    rows = rows_of(block for section in document.sections[:2] for block in section.blocks)
    assert rows["Material or product"] == ["Enamelled wire"]
    assert rows["Specimens"] == rows["Property"] == ["not stated"]
    assert rows["End point"] == ["1.5 kV"]
    assert rows["Initial value"] == ["8 kV"]
    assert "proof test" in rows["Test method"][0]
    assert "180 °C; 200 °C; 220 °C" in rows["Test or ageing conditions"][0]
    assert [table.rows[1] for table in found.data][1] == ["2", "1000", "750", "4"]
    assert len(found.charts) == 1
    assert re.match(r"TI \(HIC\): \d+ \(|TIg = \d+", found.result[0].text)
    assert re.match(r"χ²\(2\) = .+; P = .+ differ", rows["Equality of variances (Bartlett)"][0])
    assert rows["Failures in the first cycle"] == ["200 °C: 1"]


def test_no_index_is_stated_when_more_data_are_needed(findings):
    found = findings("thermal", "ageing too short")
    text = " ".join(texts_of([found.result, found.charts]))
    assert "No index" in found.result[0].text
    assert not re.search(r"TI \(HIC\)|TIg? =", text)


@pytest.mark.parametrize(
    ("subject", "request_body", "admissions"),
    [
        ("weibull", REQUESTS["weibull"]["a thousand lives"], ["100 of 1000", "and 2000 more"]),
        (
            "weibull",
            REQUESTS["weibull"]["a billion units"],
            ["a selection of points is drawn"],
        ),
        (
            "accelerated",
            REQUESTS["accelerated"]["many levels"],
            ["100 of 150", "40 of 150", "8 of the 150"],
        ),
        ("thermal", REQUESTS["thermal"]["many ovens"], ["11 of 13"]),
        (
            "thermal",
            timed(*((180 + 20 * step, lives(30_000, 5, 8000 / 3**step)) for step in range(3))),
            ["and 28\u202f000 more"],
        ),
    ],
)
def test_a_large_report_is_bounded_and_says_what_it_left_out(subject, request_body, admissions):
    text = " ".join(texts_of(document_for(findings_of(subject, request_body), subject)))
    assert len(text) < 80_000
    assert [words for words in admissions if words not in text] == []
