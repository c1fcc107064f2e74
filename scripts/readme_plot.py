"""Draw docs/images/weibull-plot.png from a worked example: `python -m scripts.readme_plot`."""

import io
import json
from pathlib import Path

from PIL import Image

from app.analyses.weibull import fitted_sample
from app.reports.charts.fit import fit_charts
from app.reports.output.drawing import draw
from app.reports.wording import Wording
from app.schemas.reports import PlotFormat, ReportDetails
from app.schemas.weibull import WeibullFitRequest
from app.texts import ReportLanguage

ROOT = Path(__file__).parents[1]
CASE = "moments with known shape"


def main() -> None:
    cases = json.loads((ROOT / "tests/cases/weibull.json").read_text(encoding="utf-8"))
    sample = next(case["request"]["sample"] for case in cases if case["name"] == CASE)
    request = WeibullFitRequest.model_validate({"sample": sample})
    say = Wording("weibull", ReportLanguage.EN)
    plot = draw(fit_charts(fitted_sample(request), say, ReportDetails()), PlotFormat.PNG)
    picture = Image.open(io.BytesIO(plot)).convert("RGB")
    small = picture.quantize(256, Image.Quantize.MAXCOVERAGE)
    small.save(ROOT / "docs/images/weibull-plot.png", optimize=True)


if __name__ == "__main__":
    main()
