"""Every subject's texts are complete, and an answer can be had in each language."""

import ast
import re
from pathlib import Path
from string import Formatter

import pytest

import app
from app.compute.notices import SEMICOLON, Joined, Notice, Phrase
from app.reports.output.fonts import has_glyph
from app.reports.wording import Wording
from app.texts import ReportLanguage, catalogue, render

SOURCE = Path(app.__file__).parent
SUBJECTS = sorted(file.stem for file in (SOURCE / "texts").glob("*.toml"))
FEW = {"sample": {"failures": [10, 20, 35]}}


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name is not None}


@pytest.mark.parametrize("subject", SUBJECTS)
def test_every_entry_has_three_languages_with_the_same_figures_and_their_glyphs(subject):
    entries = {key: one for key, one in catalogue().items() if key.startswith(f"{subject}.")}
    assert entries
    for key, entry in entries.items():
        assert isinstance(entry, list), key
        english, vietnamese, chinese = entry
        assert placeholders(english) == placeholders(vietnamese) == placeholders(chinese), key
        assert all(name.isidentifier() for name in placeholders(english)), key
        assert all(map(has_glyph, "".join(entry))), key
        if re.search("[a-z]{3} [a-z]{3}", english):
            assert vietnamese != english, key
            assert re.search("[一-鿿]", chinese), key


def written_out():
    """Each Phrase and Notice of the source whose key is a literal, with the figures given."""
    for file in SOURCE.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            maker = isinstance(node, ast.Call) and ast.unparse(node.func)
            if maker in ("Phrase", "Notice.of") and isinstance(node.args[0], ast.Constant):
                key = node.args[0].value
                key = key if maker == "Phrase" else Notice.of(key).message.key
                yield key, {keyword.arg for keyword in node.keywords}


def test_every_key_in_the_source_has_an_entry_and_gets_its_figures():
    calls = list(written_out())
    assert calls
    for key, given in calls:
        assert key in catalogue()
        assert None in given or placeholders(catalogue()[key][0]) <= given, key


def test_a_variant_keeps_the_code():
    plain, variant = Notice.of("fit.heavy_ties"), Notice.of("weibull.heavy_ties.test")
    assert plain.code == variant.code == "heavy_ties"
    assert render(plain.message) != render(variant.message)


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", "1,234.5, 0.2; Table C.1; {0}"),
        ("vi", "1\u202f234,5; 0,2; Bảng C.1; {0}"),
        ("zh", "1,234.5、0.2；表 C.1；{0}"),
    ],
)
def test_numbers_take_the_languages_marks_and_strings_stay_as_they_are(language, expected):
    parts = [Joined([1234.5, 0.2]), Phrase("provenance.table", name="C.1"), "{0}"]
    assert render(Joined(parts, SEMICOLON), ReportLanguage(language), ",.1f") == expected


def test_a_report_sets_powers_of_ten_in_figures_but_not_in_names():
    text = Joined([2.5e-5, 1e22, 0.5, "lot 3e-05"], SEMICOLON)
    assert render(text) == "2.5e-05; 1e+22; 0.5; lot 3e-05"
    assert Wording("common", ReportLanguage.VI).text(text) == "2,5×10⁻⁵; 10²²; 0,5; lot 3e-05"


@pytest.mark.parametrize(
    ("subjects", "term"),
    [
        ("", "thang đo"),
        ("", "tham số vị trí"),
        ("thermal", "khoảng giảm một nửa"),
        ("sampling", "chất lượng giới hạn"),
        ("sampling", "nhà sản xuất"),
        ("thermal", "kiểm nghiệm"),
    ],
)
def test_vietnamese_has_no_other_term_where_the_standard_has_its_own(subjects, term):
    texts = {key: one[1].lower() for key, one in catalogue().items() if key.startswith(subjects)}
    assert [key for key, text in texts.items() if term in text] == []


def test_a_batch_in_another_language_changes_only_its_texts(answer):
    body = {"lots": [FEW, {"sample": {"failures": [-1]}}]}
    english, chinese = (answer(f"/v1/weibull/fit-batch{q}", body) for q in ("", "?language=zh"))
    assert english["warnings"][0]["message"] == "1 of 2 lots have an error in place of a fit."
    assert chinese["warnings"][0]["message"] == "2 批中有 1 批出错，没有拟合结果。"
    assert chinese["provenance"]["corrections"][0]["where"] == "公式 4"
    fits = [found["results"][0]["fit"] for found in (english, chinese)]
    warnings = [fit.pop("warnings")[0] for fit in fits]
    assert fits[0] == fits[1]
    assert warnings[0]["code"] == warnings[1]["code"] == "few_failures"
    assert warnings[1]["message"].startswith("失效数少于 10")
