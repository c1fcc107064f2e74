"""The options of the thermal endurance plot and report."""

from app.schemas.reports import PlotOptions, ReportOptions, ThermalGraph


class ThermalPlotOptions(PlotOptions):
    graph: ThermalGraph = ThermalGraph.ALL
    temperature: float | None = None
    """Draw the property graph of this ageing temperature only."""
    fixed_scale: bool = False
    """Give the endurance graph a 1/T scale of one fixed width, so that materials compare."""


class ThermalReportOptions(ReportOptions):
    fixed_scale: bool = False
    """Give the endurance graph a 1/T scale of one fixed width, so that materials compare."""
