"""The example of every analysis that has a report, in each language and as a Word file."""

import io
import json
import re
from pathlib import Path

import docx
import pytest

CONTRACT = json.loads((Path(__file__).parents[2] / "openapi/openapi.json").read_text("utf-8"))
ANALYSES = [path.removesuffix("/report") for path in CONTRACT["paths"] if path.endswith("/report")]


def example(route):
    body = CONTRACT["paths"][route]["post"]["requestBody"]["content"]["application/json"]
    name = body["schema"]["$ref"].rpartition("/")[2]
    return CONTRACT["components"]["schemas"][name]["examples"][0]


def messages(found):
    return [one["message"] for one in found["warnings"]] + found["provenance"]["methods"]


@pytest.mark.parametrize("route", ANALYSES)
def test_an_answers_texts_follow_the_language(answer, route):
    english, chinese = (answer(route + query, example(route)) for query in ("", "?language=zh"))
    assert len(messages(english)) == len(messages(chinese))
    assert [text for text in messages(chinese) if not re.search("[一-鿿]", text)] == []


@pytest.mark.parametrize("route", ANALYSES)
def test_a_chinese_word_file_holds_no_english_and_lacks_no_glyph(client, route):
    request = example(route)
    response = client.post(f"{route}/report?format=docx&language=zh", json={"request": request})
    assert response.status_code == 200, response.text
    texts = docx.Document(io.BytesIO(response.content)).element.xpath(".//w:t/text()")
    assert re.search("[一-鿿]", texts[0])
    assert [text for text in texts if re.search("[a-z]{3} [a-z]{3}", text)] == []
    assert "[U+" not in "".join(texts)
