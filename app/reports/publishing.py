"""Charts to a plot's bytes, and findings to a report's. The libraries load at the first call."""

from collections.abc import Sequence

from app.reports.charts.model import Chart
from app.reports.documents.frame import Findings, document_of
from app.reports.wording import Wording
from app.schemas.reports import PlotFormat, ReportDetails, ReportFormat


def plot_file(charts: Sequence[Chart], image_format: PlotFormat) -> bytes:
    from app.reports.output.drawing import draw
    from app.reports.output.fonts import printable

    return draw(printable(charts)[0], image_format)


def report_file(
    findings: Findings, details: ReportDetails, say: Wording, report_format: ReportFormat
) -> bytes:
    from app.reports.output.fonts import printable
    from app.reports.output.typesetting import typeset

    document, has_code_points = printable(document_of(findings, details, say, False))
    if has_code_points:
        document, _ = printable(document_of(findings, details, say, True))
    return typeset(document, report_format)
