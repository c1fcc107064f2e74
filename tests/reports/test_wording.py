"""Numbers as printed, and reports that are wholly in their language."""

import re

import pytest

from app.compute.accelerated.options import AcceleratedMethod, StressRelationship
from app.compute.confidence import Sides
from app.compute.likelihood.families import Distribution
from app.compute.samples.lots import Design
from app.compute.weibull.options import FitMethod, IntervalMethod
from app.reports.numerals import Numerals
from app.reports.output.fonts import has_glyph
from app.schemas.common import Correction
from app.tables import load_tables
from app.texts import ReportLanguage, catalogue
from tests.reports.corpus import REQUESTS, document_for, texts_of

# Names and symbols.
SHARED_WORDS = {
    *("Weibull", "Arrhenius", "Eyring", "Bartlett", "Wald", "Turnbull", "Lawless", "Johnson"),
    *("Fieller", "Student", "Saw", "Euler", "Weibayes", "Lifetest", "gamma", "exp", "mol"),
}
EVERY_REQUEST = [(subject, name) for subject in REQUESTS for name in REQUESTS[subject]]


def english_words(texts):
    without_routes = re.sub(r"/v1/[a-z/-]+", "", " ".join(texts))
    return set(re.findall(r"\b[A-Za-z][a-z]{2,}\b", without_routes)) - SHARED_WORDS


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (2.5, "2,500"),
        (-0.0123456, "−0,01235"),
        (999.96, "1000"),
        (123456.7, "123\u202f457"),
        (2.5e-5, "2,500×10⁻⁵"),
        (1.7976931348623157e308, "1,798×10³⁰⁸"),
        (None, "—"),
    ],
)
def test_rounding(value, text):
    assert Numerals(",").rounded(value) == text


def test_rounding_never_hides_what_matters():
    number = Numerals(".")
    assert number.apart(1.00002, 1.00001, None) == ["1.00002", "1.00001", "—"]
    assert number.percent(0.9999999) == "99.99999\xa0%"
    assert [number.tenths(221.46), number.tenths(221.36)] == ["221.46", "221.4"]
    assert [number.exact(0.1 + 0.2), number.exact(5e-324)] == ["0.30000000000000004", "5×10⁻³²⁴"]


@pytest.mark.parametrize(
    ("subject", "group", "names"),
    [
        ("common", "bounds", Sides),
        ("common", "family", Distribution),
        ("weibull", "design", Design),
        ("weibull", "method", FitMethod),
        ("weibull", "band_method", set(IntervalMethod) - {IntervalMethod.AUTO}),
        ("accelerated", "method", AcceleratedMethod),
        ("accelerated", "relationship", StressRelationship),
        ("accelerated", "formula", StressRelationship),
    ],
)
def test_every_choice_has_a_phrase(subject, group, names):
    assert {f"{subject}.{group}.{name}" for name in names} <= set(catalogue())


@pytest.mark.parametrize("language", ["vi", "zh"])
@pytest.mark.parametrize(("subject", "name"), EVERY_REQUEST)
def test_a_translated_report_shares_no_word_with_the_english_one(findings, subject, name, language):
    english, translated = (
        texts_of(document_for(findings(subject, name, one), subject, one))
        for one in ("en", language)
    )
    assert len(english) == len(translated)
    assert english_words(english) & english_words(translated) == set()
    assert all(map(has_glyph, "".join(english + translated)))


@pytest.mark.parametrize("language", ["vi", "zh"])
def test_every_correction_that_an_answer_can_carry_is_translated(language):
    tables = ("iec60216", "tcvn4555", "tcvn4554_table3", "tcvn4554_table4")
    carried = [erratum for erratum in load_tables().errata if erratum.table.startswith(tables)]
    assert carried
    for erratum in carried:
        english, translated = (
            Correction.of(erratum).model_dump(context=ReportLanguage(one))
            for one in ("en", language)
        )
        assert english["where"] == erratum.where
        assert not english_words(english.values()) & english_words(translated.values())
