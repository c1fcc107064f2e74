"""Numbers as printed, and the Vietnamese of every phrase, warning and step."""

import ast
import re
from pathlib import Path
from string import Formatter

import pytest

import app.compute
from app.compute.accelerated.options import AcceleratedMethod, LifeDistribution, StressRelationship
from app.compute.confidence import Sides
from app.compute.samples.lots import Design
from app.compute.sampling.trail import SamplingStepCode
from app.compute.thermal.options import ThermalCheck, ThermalOutcome, ThermalTestType, WindowGrade
from app.compute.weibull.cautions import Caution
from app.compute.weibull.options import FitMethod, IntervalMethod
from app.reports.numerals import Numerals
from app.reports.output.fonts import has_glyph
from app.reports.wording import Wording, text_file
from app.schemas.reports import ReportLanguage
from app.tables import load_tables
from tests.reports.corpus import REQUESTS, ROUTES, document_for, texts_of

COMPUTE = Path(app.compute.__file__).parent
# Their routes have no report.
UNREPORTED = {"sampling/decision.py", "sampling/design.py"}
# Names, symbols and the path of a route.
SHARED_WORDS = {
    *("Weibull", "Arrhenius", "Eyring", "Bartlett", "Wald", "Turnbull", "Lawless", "Johnson"),
    *("Fieller", "Student", "Saw", "Euler", "Weibayes", "Lifetest", "gamma", "exp", "mol"),
    *("sampling", "design"),
}
EVERY_REQUEST = [(subject, name) for subject in REQUESTS for name in REQUESTS[subject]]


def vietnamese(subject):
    return Wording(subject, ReportLanguage.VI)


def sources(subject):
    for file in (COMPUTE / subject).glob("*.py"):
        if f"{subject}/{file.name}" not in UNREPORTED:
            yield from ast.walk(ast.parse(file.read_text(encoding="utf-8")))


def warning_codes(subject):
    """As patterns, since a code can be an f-string."""
    if subject == "weibull":
        yield from (caution.name.lower() for caution in Caution)
    for node in sources(subject):
        if isinstance(node, ast.Call) and re.search(
            r"(^Notice|\.notice|\.warn)$", ast.unparse(node.func)
        ):
            code = node.args[0]
            if isinstance(code, ast.Constant):
                yield code.value
            elif isinstance(code, ast.JoinedStr):
                yield "".join(
                    getattr(part, "value", "") if isinstance(part, ast.Constant) else r"\w+"
                    for part in code.values
                )


def pairs(phrases):
    for phrase in phrases.values():
        yield from pairs(phrase) if isinstance(phrase, dict) else [phrase]


def english_words(texts):
    return set(re.findall(r"\b[A-Za-z][a-z]{2,}\b", " ".join(texts))) - SHARED_WORDS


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


@pytest.mark.parametrize("subject", ROUTES)
def test_every_warning_code_in_the_source_has_a_translation(subject):
    codes, translated = set(warning_codes(subject)), text_file(subject)["warnings"]
    assert not [code for code in codes if not any(re.fullmatch(code, one) for one in translated)]
    assert not [one for one in translated if not any(re.fullmatch(code, one) for code in codes)]


def test_every_step_has_a_translation():
    assert set(text_file("sampling")["steps"]) == set(SamplingStepCode)


@pytest.mark.parametrize(
    ("subject", "group", "names"),
    [
        ("common", "bounds", Sides),
        ("weibull", "design", Design),
        ("weibull", "method", FitMethod),
        ("weibull", "band_method", set(IntervalMethod) - {IntervalMethod.AUTO}),
        ("accelerated", "method", AcceleratedMethod),
        ("accelerated", "distribution", LifeDistribution),
        ("accelerated", "relationship", StressRelationship),
        ("accelerated", "formula", StressRelationship),
        ("thermal", "test_type", ThermalTestType),
        ("thermal", "outcome", ThermalOutcome),
        ("thermal", "check", ThermalCheck),
        ("thermal", "grade", WindowGrade),
    ],
)
def test_every_choice_has_a_phrase(subject, group, names):
    assert set(text_file(subject)["phrases"][group]) == set(names)


@pytest.mark.parametrize("name", ["common", *ROUTES])
def test_both_languages_take_the_same_figures_and_have_their_glyphs(name):
    for pair in pairs(text_file(name)["phrases"]):
        english, translated = (
            {part[1] for part in Formatter().parse(text)} - {None} for text in pair
        )
        assert english == translated, pair
    assert all(map(has_glyph, "".join(texts_of(text_file(name)))))


@pytest.mark.parametrize(("subject", "name"), EVERY_REQUEST)
def test_a_vietnamese_report_shares_no_word_with_the_english_one(findings, subject, name):
    english, translated = (
        texts_of(document_for(findings(subject, name, language), subject, language))
        for language in ("en", "vi")
    )
    assert len(english) == len(translated)
    assert not english_words(english) & english_words(translated)
    assert all(map(has_glyph, "".join(english + translated)))


@pytest.mark.parametrize(("subject", "name"), EVERY_REQUEST)
def test_translated_messages_keep_their_figures(answer, subject, name):
    say, found = vietnamese(subject), answer(ROUTES[subject], REQUESTS[subject][name])
    for kind in ("warnings", "steps"):
        for one in found.get(kind, []):
            translated = say.message(kind, one["code"], one["message"])
            figures = re.findall(
                r"(?<![\w.])\d+(?:\.\d+)?(?:e[-+]\d+)?", one["message"].replace("100·", "")
            )
            lost = [
                text
                for text in figures
                if say.number.exact(float(text)) not in translated and text not in translated
            ]
            assert not lost, (one["message"], translated)


def test_a_reworded_message_is_still_translated():
    translated = vietnamese("thermal").message("warnings", "few_specimens", "Only 3 were aged.")
    assert translated == "Số mẫu thử ít hơn mức khuyến nghị."


def test_every_correction_that_an_answer_can_carry_is_translated():
    tables = ("iec60216", "tcvn4555", "tcvn4554_table3", "tcvn4554_table4")
    carried = [erratum for erratum in load_tables().errata if erratum.table.startswith(tables)]
    assert carried
    for erratum in carried:
        english = [erratum.where, erratum.printed, erratum.corrected, erratum.note]
        assert not english_words(english) & english_words(
            map(vietnamese("thermal").source, english)
        )
