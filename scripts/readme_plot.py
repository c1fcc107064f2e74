"""Draw docs/images/weibull-plot.png from a worked example: `python -m scripts.readme_plot`."""

import io
import json
from pathlib import Path

from PIL import Image

from app.api.reports import plot_weibull_fit
from app.schemas.reports import PlotFormat, PlotOptions
from app.schemas.weibull import WeibullFitRequest

ROOT = Path(__file__).parents[1]
CASE = "moments with known shape"


def main() -> None:
    cases = json.loads((ROOT / "tests/cases/weibull.json").read_text(encoding="utf-8"))
    sample = next(case["request"]["sample"] for case in cases if case["name"] == CASE)
    request = WeibullFitRequest.model_validate({"sample": sample})
    plot = plot_weibull_fit(request, PlotOptions(format=PlotFormat.PNG))
    picture = Image.open(io.BytesIO(plot.body)).convert("RGB")
    small = picture.quantize(256, Image.Quantize.MAXCOVERAGE)
    small.save(ROOT / "docs/images/weibull-plot.png", optimize=True)


if __name__ == "__main__":
    main()
