"""Inspection levels, tightened inspection and the switching rules of ISO 2859-1."""

import re
from itertools import product

import pytest

from app.compute.sampling import table
from app.compute.sampling.inspection import InspectionLevel, InspectionSeverity
from app.compute.sampling.switching import LotOutcome, follow
from tests.compute.sampling.test_schemes import codes, percent, rules, select
from tests.reports.corpus import document_for, findings_of, texts_of

SWITCHING = "/v1/sampling/switching"
OUTCOMES = {"A": LotOutcome.ACCEPT, "R": LotOutcome.REJECT}


@pytest.mark.parametrize(
    ("lot_size", "sizes"),
    [
        (8, [2, 2, 2, 2, 2, 2, 3]),
        (90, [3, 3, 5, 5, 5, 13, 20]),
        (501, [5, 5, 13, 20, 32, 80, 125]),
        (35_001, [8, 13, 32, 80, 200, 500, 800]),
        (500_001, [8, 13, 50, 125, 500, 1250, 2000]),
    ],
)
def test_sample_size_at_each_level(lot_size, sizes):
    assert [table.sample_size_for(lot_size, level) for level in InspectionLevel] == sizes


@pytest.mark.parametrize("level", InspectionLevel)
def test_a_rows_lot_sizes_are_exactly_those_that_get_it(level):
    edges = [2, 10**9, *(limit + step for limit in table.LOT_SIZE_LIMITS for step in (0, 1))]
    for size, lot_size in product(table.sample_sizes_at(level), edges):
        least, most = table.lot_sizes_for(size, level)
        inside = least is not None and least <= lot_size <= (most or lot_size)
        assert inside is (table.sample_size_for(lot_size, level) == size)


@pytest.mark.parametrize(
    ("lot_size", "level", "aql", "normal", "tightened"),
    [
        (1000, "general_2", 0.15, (80, 0), (125, 0)),
        (1000, "general_2", 0.25, (50, 0), (80, 0)),
        (1000, "general_2", 0.40, (125, 1), (200, 1)),
        (1000, "general_2", 2.5, (80, 5), (80, 3)),
        (1000, "general_2", 10, (80, 14), (80, 12)),
        (5000, "general_2", 10, (125, 21), (125, 18)),
        (8, "general_2", 10, (5, 1), (2, 0)),
        (100, "general_2", 0.15, (80, 0), (100, 0)),
        (10**6, "general_2", 0.010, (1250, 0), (2000, 0)),
        (10**6, "general_2", 0.025, (2000, 1), (3150, 1)),
        (10**6, "general_3", 0.010, (1250, 0), (2000, 0)),
        (10**6, "general_3", 0.015, (800, 0), (1250, 0)),
        (10**6, "general_3", 0.025, (2000, 1), (3150, 1)),
        (10**6, "general_3", 0.65, (2000, 21), (2000, 18)),
        (10**6, "special_1", 6.5, (8, 1), (13, 1)),
    ],
)
def test_plans_and_arrows(lot_size, level, aql, normal, tightened):
    for severity, rule in (("normal", normal), ("tightened", tightened)):
        found = select(
            lot_size=lot_size, acceptable=percent(aql), inspection_level=level, severity=severity
        )
        assert rules(found) == [rule]
        assert ("outside_table" in codes(found.warnings)) is (rule[0] > 1250)


def test_every_tightened_plan_protects_the_consumer_better_but_one():
    laxer = [
        (size, aql)
        for size, aql in product(table.ISO_SAMPLE_SIZES, table.AQL_PERCENTS)
        if table.plan_at(size, aql, InspectionSeverity.TIGHTENED).lq >= table.plan_at(size, aql).lq
    ]
    assert laxer == [(2, 10)]


@pytest.mark.parametrize(
    "given_ones",
    [
        {"lot_size": 400, "rejectable": percent(13)},
        {"lot_size": 400, "rejectable": percent(1.2), "test_time": 900},
        {"acceptable": percent(1), "rejectable": percent(4.7)},
        {"rejectable": percent(12)},
    ],
)
def test_tightened_inspection_keeps_the_aql_of_every_scheme(given_ones):
    normal, tightened = (select(**given_ones, severity=one).plans for one in InspectionSeverity)
    for plan, tighter in zip(normal, tightened, strict=True):
        assert (tighter.aql_percent, tighter.lot_size_min) == (plan.aql_percent, plan.lot_size_min)
        assert tighter.consumer_risk < plan.consumer_risk


def test_level_3_selects_its_largest_row_by_the_lq():
    found = select(lot_size=10**6, rejectable=percent(0.47), inspection_level="general_3")
    assert rules(found) == [(2000, 5)]


@pytest.mark.parametrize(
    ("fields", "iso", "starred"),
    [
        ({}, False, False),
        ({"test_time": 700}, False, True),
        ({"severity": "tightened"}, True, False),
        ({"inspection_level": "special_4"}, True, False),
    ],
)
def test_report_names_its_sources_and_stars_a_notional_aql(fields, iso, starred):
    body = {"shape": 2, "rated_time": 1000, "lot_size": 1000, "acceptable": percent(2.5)} | fields
    document = document_for(findings_of("sampling", body), "sampling")
    assert ("ISO 2859-1" in document.subtitle) is iso
    assert ("AQL*" in " ".join(texts_of(document))) is starred


def severities_by_pattern(history, state):
    """Each lot's severity and the next one's, from the rules written as regular expressions."""
    found, spell = [state], ""
    for letter in history:
        spell += letter
        if state == "normal" and re.search("RA{0,3}R$", spell):
            state, spell = "tightened", ""
        elif state == "tightened" and re.fullmatch("(A*R){5}", spell):
            state = "discontinued"
        elif state == "tightened" and spell.endswith("AAAAA"):
            state, spell = "normal", ""
        found.append(state)
    return found


@pytest.mark.parametrize("initial", InspectionSeverity)
def test_every_history_of_twelve_lots(initial):
    for history in product("AR", repeat=12):
        found = follow([OUTCOMES[letter] for letter in history], initial)
        severities = [*(lot.severity for lot in found.lots), found.severity]
        assert severities == severities_by_pattern(history, initial), history


@pytest.mark.parametrize(
    ("history", "severity", "reason", "words", "warnings"),
    [
        ("", "normal", "initial", "No switching rule", []),
        ("RAAAAR", "normal", "initial", "No switching rule", []),
        ("RAAARA", "tightened", "two_of_five_rejected", "lot 5", []),
        ("RRAAAAAR", "normal", "five_accepted", "lot 7", []),
        ("RRRRARRR", "discontinued", "five_rejected", "lot 8", []),
        ("RRRRRRRA", "discontinued", "five_rejected", "lot 7", ["lots_after_discontinuation"]),
    ],
)
def test_answer_gives_the_reason(answer, history, severity, reason, words, warnings):
    found = answer(SWITCHING, {"decisions": [OUTCOMES[letter] for letter in history]})
    assert (found["severity"], found["reason"]) == (severity, reason)
    assert words in found["message"]
    assert [warning["code"] for warning in found["warnings"]] == warnings


def test_an_open_test_is_no_decision(refused):
    problem = refused(SWITCHING, {"decisions": ["accept", "continue"]}, "invalid_request")
    assert problem["errors"][0]["pointer"] == "/decisions/1"
