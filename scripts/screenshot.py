"""Retake docs/images/workbench.png: `python -m scripts.screenshot`. It needs Chromium."""

from io import BytesIO
from pathlib import Path

from PIL import Image

from tests.serving.running import running
from tests.workbench.browser import Workbench, chromium

PICTURE = Path(__file__).parents[1] / "docs" / "images" / "workbench.png"
WIDTH = 1180


def main() -> None:
    with running(module="app") as service, chromium() as browser:
        page = browser.new_page(viewport={"width": WIDTH, "height": 1400})
        page.goto(f"http://127.0.0.1:{service.port}/")
        bench = Workbench(page)
        bench.button("One lot").click()
        bench.wait_for_plot()
        plot = bench.result.get_by_role("figure").bounding_box()
        page.set_viewport_size({"width": WIDTH, "height": round(plot["y"] + plot["height"]) + 18})
        picture = Image.open(BytesIO(page.screenshot()))
    picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(PICTURE, optimize=True)


if __name__ == "__main__":
    main()
