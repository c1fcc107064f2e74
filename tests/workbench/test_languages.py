"""Every analysis, and the page in each language."""

import re
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

FILES = Path(__file__).parents[1] / "cases" / "files"
TRANSLATE = "async texts => texts.map((await import('./workbench/translation.js')).translated)"
CHINESE = re.compile("[一-鿿]")
UNFILLED = re.compile(r"undefined|NaN|null|\[object|\{\w+\}")
NO_EXAMPLE = {"/v1/life/fit", "/v1/life/fit/plot", "/v1/life/fit-batch", "/v1/files/step-profile"}


def each_example(page):
    for question in page.locator("#questions").get_by_role("radio").all():
        question.check()
        for analysis in page.locator("#analyses").get_by_role("radio").all():
            analysis.check()
            yield from page.locator("#examples").get_by_role("button").all()


def test_the_examples_cover_the_api_and_fit_a_narrow_screen(visit, base_url, client):
    """In Chinese, where a text that was left in English stands out."""
    bench = visit(f"{base_url}/", locale="zh-CN", viewport={"width": 320, "height": 640})
    bench.skip_plots()
    page, sent = bench.page, []
    page.on("request", lambda request: sent.append(urlsplit(request.url)))
    for example in each_example(page):
        with page.expect_response(re.compile("/v1/(?!files)")) as answered:
            example.click()
        assert answered.value.ok, answered.value.text()
        expect(page.locator(".headline")).to_be_visible()
        sentences = page.locator("#purpose, #reading li, #answer :is(caption, .warnings li)")
        assert all(map(CHINESE.search, sentences.all_text_contents())), answered.value.url
        assert not UNFILLED.search(page.locator("#answer").text_content())
        assert page.evaluate("document.documentElement.scrollWidth") <= 320

    paths = client.get("/openapi.json").json()["paths"]
    posted = {path for path in paths if "post" in paths[path] and not path.endswith("/report")}
    called = {address.path for address in sent if address.path.startswith("/v1/")}
    assert called == posted - NO_EXAMPLE
    for plot in (address for address in sent if address.path.endswith("/plot")):
        options = {option["name"] for option in paths[plot.path]["post"]["parameters"]}
        assert parse_qs(plot.query).keys() <= options
        assert plot.path.replace("/plot", "/report") in paths


@pytest.mark.parametrize(
    ("language", "headline", "warning", "download"),
    [
        ("vi", "Tham số dạng 1,000; Tham số tỉ lệ 200,0", "Cảnh báo: ", "Tải báo cáo"),
        ("zh", "形状参数 1.000；特征寿命 200.0", "警告：失效数少于 10", "下载报告"),
    ],
)
def test_another_language_keeps_the_inputs_and_rewords_the_answer_plot_and_report(
    bench, language, headline, warning, download
):
    bench.paste("100\n200\n300\n")
    bench.more_options()
    bench.field("Known shape").fill("1")
    bench.calculate()
    expect(bench.headline).to_contain_text("Scale 200.0")
    page = bench.page
    with page.expect_request(f"**/plot?language={language}*"):
        bench.menu("Language of the page").select_option(language)
    expect(page.locator("html")).to_have_attribute("lang", language)
    assert re.sub(r" ?[(（].*?[)）]", "", page.locator(".headline").inner_text()) == headline
    expect(page.locator("#figures .warnings")).to_contain_text(warning)
    assert "fewer than" not in page.locator("#figures").inner_text().lower()
    page.locator("#report-options select").first.select_option("html")
    assert f'lang="{language}' in bench.download(download, ".html").decode()

    page.reload()
    expect(page.locator("html")).to_have_attribute("lang", language)


def test_a_refusal_with_no_translation_is_introduced_with_its_fields_label(visit, base_url):
    page = visit(f"{base_url}/", locale="vi-VN").page
    page.locator("#text").fill("Unit,Start km,End km\nA,10,500\nB,20,700\nC,5,900\n")
    question = page.locator("#asked .fault").first
    expect(question).to_contain_text(re.compile("^Tệp có hai cách hiểu.*“Bắt đầu và kết thúc là”"))
    expect(question.locator("[lang=en]")).to_contain_text("It is unclear what")


def test_notes_and_common_refusals_are_translated_but_not_the_users_cells(visit, base_url):
    page = visit(f"{base_url}/", locale="vi-VN").page
    page.locator("#text").fill("Hours,Status,Count,the times\n5,F,2,x\n9,failed,1,x\n12,S,4000,x")
    notes = page.locator("#reading li")
    expect(notes.last).to_have_text("1 lô; 4003 mẫu: 3 hỏng và 4000 chưa hỏng.")
    assert 'Đọc là hỏng: "F"; "failed".' in notes.all_inner_texts()
    assert 'Không đọc: cột D ("the times").' in notes.all_inner_texts()

    for text, fault in [
        ("Hours\n310\nknown_shape\n720\n880", 'Hàng 3, cột A ("Hours") ghi "known_shape": ô này'),
        ("Hours\n310\n-5\n720", "thời gian không thể âm"),
        ("time,censor\n120.5,0\n610,0\n1500,1", "Hãy ghi vào “Mã của mẫu hỏng”"),
        ("1,205\n2,300\n1,800", "tức là 1205 nếu"),
        ((FILES / "nevada.csv").read_text("utf-8"), "Tệp có vẻ là bảng Nevada"),
        ("900+\n950+", "Không có mẫu nào hỏng"),
        ("5\n5\n5", "không cho thấy độ phân tán"),
        ("310\n0\n720", "không thể hỏng tại thời điểm 0"),
        ("Hours,Status\n5,F\n7,X\n9,S", "không nhận ra trạng thái"),
        ("Hours,Count\n5,1.5\n9,2", "số nguyên từ 0 đến 1000000000"),
        ("From,To\n9,5\n1,2", "cuối khoảng nhỏ hơn"),
    ]:
        page.locator("#text").fill(text)
        page.locator("#calculate").click()
        expect(page.locator("#inputs .fault:visible").first).to_contain_text(fault)


def test_every_note_on_the_sample_files_has_a_translation(visit, base_url, client):
    """The page matches the notes' English, so this fails when one of them is reworded."""
    notes = {
        note
        for file in FILES.iterdir()
        for route in ("life-data", "accelerated", "thermal", "warranty", "repairs")
        for note in client.post(f"/v1/files/{route}", content=file.read_bytes())
        .json()
        .get("notes", [])
    }
    assert len(notes) > 100
    page = visit(f"{base_url}/", locale="zh-CN").page
    chinese = page.evaluate(TRANSLATE, list(notes))
    assert [note for note, text in zip(notes, chinese, strict=True) if not text] == []
    latin = set(re.findall("[a-z]{2,}", re.sub('".*?"|`.*?`', "", " ".join(chinese))))
    assert latin <= {"arrhenius", "dst", "dta", "gbk", "utf"}
