"""The plots and reports over HTTP."""

import base64
import io
import json
import os
import re
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from html.parser import HTMLParser
from xml.etree import ElementTree

import docx
import pytest
from fontTools.ttLib import TTFont
from PIL import Image
from pypdf import PdfReader, mult

from app.reports.output.drawing import draw
from app.schemas.reports import PlotFormat
from tests.reports.corpus import EXAMPLES, REQUESTS, ROUTES

DESTRUCTIVE = REQUESTS["thermal"]["destructive test"]
MARKUP = '</td><script>x</script> #panic("x") $\\frac{$ {{7*7}} {0} *b* @r'


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.sources, self.texts = set(), [], []
        self.feed(html[html.index("<body>") :])

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts += [data.strip()] * bool(data.strip())


def squeezed(text):
    return re.sub(r"\s", "", text)


def pdf_text(response):
    return squeezed(
        "".join(page.extract_text() for page in PdfReader(io.BytesIO(response.content)).pages)
    )


def docx_text(response):
    with zipfile.ZipFile(io.BytesIO(response.content)) as archive:
        parts = (
            ElementTree.XML(archive.read(f"word/{one}.xml")) for one in ("document", "footer1")
        )
        return squeezed("".join(text for part in parts for text in part.itertext()))


def svg_title(response):
    return ElementTree.fromstring(response.content).findtext("{http://www.w3.org/2000/svg}title")


@pytest.fixture(scope="module")
def post(client):
    def send(subject, kind, body, **options):
        response = client.post(f"{ROUTES[subject]}/{kind}", json=body, params=options)
        assert response.status_code == 200, response.text
        return response

    return send


@pytest.mark.parametrize("subject", ROUTES)
def test_a_plot_is_an_svg_or_a_png(post, subject):
    svg = post(subject, "plot", EXAMPLES[subject])
    assert svg.headers["content-type"] == "image/svg+xml"
    assert svg_title(svg)
    png = post(subject, "plot", EXAMPLES[subject], format="png", language="vi")
    assert png.headers["content-type"] == "image/png"
    assert Image.open(io.BytesIO(png.content)).width == 1000


@pytest.mark.parametrize(
    ("subject", "language"), list(zip(ROUTES, ["zh", "vi", "en", "vi"], strict=True))
)
def test_the_pdf_and_the_docx_hold_every_text_of_the_self_contained_html(post, subject, language):
    body = {"request": EXAMPLES[subject]}
    html = post(subject, "report", body, language=language)
    assert html.headers["content-type"] == "text/html; charset=utf-8"
    page = Page(html.text)
    assert {source.partition(",")[0] for source in page.sources} == {"data:image/svg+xml;base64"}
    pdf = post(subject, "report", body, language=language, format="pdf")
    assert pdf.headers["content-type"] == "application/pdf"
    printed = pdf_text(pdf)
    assert [text for text in page.texts if squeezed(text) not in printed] == []
    word = post(subject, "report", body, language=language, format="docx")
    assert word.headers["content-type"].endswith("wordprocessingml.document")
    written = docx_text(word)
    assert [text for text in page.texts if squeezed(text) not in written] == []
    assert len(docx.Document(io.BytesIO(word.content)).inline_shapes) == len(page.sources)


def test_users_text_stays_text(post):
    details = dict.fromkeys(("title", "material", "approved_by"), MARKUP)
    body = {"request": EXAMPLES["weibull"], "details": details | {"time_name": "$\\frac{$ --> <a>"}}
    page = Page(post("weibull", "report", body).text)
    assert page.texts.count(MARKUP) == 3
    assert "script" not in page.tags
    ElementTree.fromstring(base64.b64decode(page.sources[0].partition(",")[2]))
    assert pdf_text(post("weibull", "report", body, format="pdf")).count(squeezed(MARKUP)) == 3
    assert docx_text(post("weibull", "report", body, format="docx")).count(squeezed(MARKUP)) == 3


def test_long_details_stay_on_the_page(post):
    details = {"notes": "x\n" * 300, "approved_by": "ก" * 300, "lot": "W" * 300}
    pdf = post(
        "weibull", "report", {"request": EXAMPLES["weibull"], "details": details}, format="pdf"
    )
    places = []

    def visit(text, matrix, text_matrix, *_):
        places.extend([mult(text_matrix, matrix)[4:]] * bool(text.strip()))

    for page in PdfReader(io.BytesIO(pdf.content)).pages:
        page.extract_text(visitor_text=visit)
    assert len(places) > 300
    assert all(0 < x < page.mediabox.width and 0 < y < page.mediabox.height for x, y in places)


def test_chinese_is_set_and_other_scripts_become_code_points(post):
    details = {"material": "聚酯薄膜 Ma\u0300ng", "lot": "ก\x00\u202e", "time_unit": "小时"}
    body = {"request": EXAMPLES["weibull"], "details": details}
    html = post("weibull", "report", body).text
    pdf, word = (post("weibull", "report", body, format=name) for name in ("pdf", "docx"))
    for text in (squeezed(html), pdf_text(pdf), docx_text(word)):
        assert "聚酯薄膜Màng" in text
        assert "[U+0E01][U+0000][U+202E]" in text
        assert "Unicodecodepoint" in text
    font = TTFont(io.BytesIO(base64.b64decode(re.search(r"font/otf;base64,([^)]+)", html)[1])))
    assert set(map(chr, font.getBestCmap())) == set("聚酯薄膜小时")


@pytest.mark.parametrize(
    ("subject", "body", "options", "titles"),
    [
        ("accelerated", EXAMPLES["accelerated"], {}, ["Life against", "probability"]),
        ("accelerated", EXAMPLES["accelerated"], {"graph": "probability"}, ["probability"]),
        ("accelerated", REQUESTS["accelerated"]["two stresses"], {"stress_index": 1}, ["power"]),
        ("sampling", REQUESTS["sampling"]["scheme 8"], {"plan_index": 1}, ["n = 125"]),
        ("thermal", DESTRUCTIVE, {}, ["endurance", "135", "150", "165", "180"]),
        ("thermal", DESTRUCTIVE, {"graph": "endurance"}, ["endurance"]),
        ("thermal", DESTRUCTIVE, {"temperature": 150}, ["150"]),
    ],
)
def test_options_pick_graphs(post, subject, body, options, titles):
    drawn = svg_title(post(subject, "plot", body, **options)).split("; ")
    assert all(word in title for word, title in zip(titles, drawn, strict=True))


@pytest.mark.parametrize(
    ("subject", "query", "code", "pointer"),
    [
        ("weibull", "format=pdf", "invalid_request", "/format"),
        ("weibull", "language=fr", "invalid_request", "/language"),
        ("accelerated", "stress_index=1", "invalid_data", "/stress_index"),
        (
            "accelerated",
            "stress_index=0&graph=probability",
            "unsupported_combination",
            "/stress_index",
        ),
        ("sampling", "plan_index=1", "invalid_data", "/plan_index"),
        ("thermal", "graph=property", "unsupported_combination", "/graph"),
    ],
)
def test_a_graph_that_does_not_exist_is_refused(refused, subject, query, code, pointer):
    problem = refused(f"{ROUTES[subject]}/plot?{query}", EXAMPLES[subject], code)
    assert problem["errors"][0]["pointer"] == pointer


def test_an_unknown_temperature_is_refused_with_those_tested(refused):
    problem = refused(f"{ROUTES['thermal']}/plot?temperature=140", DESTRUCTIVE, "invalid_data")
    assert "135, 150, 165, 180" in problem["detail"]


def test_a_reports_refusal_points_into_its_request(refused):
    body = {"request": {"sample": {"failures": [5, -1]}}}
    problem = refused(f"{ROUTES['weibull']}/report", body, "invalid_data")
    assert problem["errors"][0]["pointer"] == "/request/sample/failures/1"


def test_every_answer_is_declared_binary(client):
    paths = client.get("/openapi.json").json()["paths"]
    for path in (f"{route}/{kind}" for route in ROUTES.values() for kind in ("plot", "report")):
        content = paths[path]["post"]["responses"]["200"]["content"]
        assert next(iter(content)) == "application/octet-stream"
        assert {media["schema"]["format"] for media in content.values()} == {"binary"}


def test_threads_draw_the_same_bytes(findings):
    charts = [findings("weibull", name).charts for name in ("pivotal", "inspections")]
    alone = [draw(one, PlotFormat.SVG) for one in charts]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(draw, charts * 2, [PlotFormat.SVG] * 4)) == alone * 2


OTHER_PROCESS = """
import sys
from app.main import create_app
create_app().openapi()
heavy = {"matplotlib", "typst", "fontTools", "docx", "PIL", "scipy.optimize", "scipy.stats"}
assert not heavy & set(sys.modules)
from app.serving.jobs.job import Job
for name in ("html", "pdf", "docx"):
    job = Job("reportWeibullFit", sys.argv[1].encode(), [("format", name)], {})
    sys.stdout.buffer.write(job.run().body)
"""


def test_a_process_with_no_home_loads_the_libraries_late_and_gives_the_same_bytes(post, tmp_path):
    body = {"request": EXAMPLES["weibull"], "details": {"material": "薄膜"}}
    (tmp_path / "matplotlibrc").write_text("axes.facecolor: red")
    inherited = {
        name: value for name, value in os.environ.items() if not name.startswith(("XDG", "MPL"))
    }
    # Not even root can make a folder under a file.
    changed = {
        "HOME": f"{os.devnull}/home",
        "TMPDIR": str(tmp_path),
        "MATPLOTLIBRC": str(tmp_path),
        "TZ": "Asia/Ho_Chi_Minh",
    }
    command = [sys.executable, "-c", OTHER_PROCESS, json.dumps(body)]
    other = subprocess.run(command, env=inherited | changed, capture_output=True, check=False)
    assert other.returncode == 0, other.stderr
    served = (
        post("weibull", "report", body, format=name).content for name in ("html", "pdf", "docx")
    )
    assert other.stdout == b"".join(served)
