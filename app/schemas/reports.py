"""The options of the plot routes, and the requests of the report routes."""

from enum import StrEnum
from typing import Annotated, Any

from pydantic import BaseModel, Field, create_model

from app.schemas.accelerated import MAX_STRESSES
from app.schemas.common import QueryModel, RequestModel
from app.texts import ReportLanguage

Label = Annotated[str, Field(max_length=60)]
Line = Annotated[str, Field(max_length=300)]
Prose = Annotated[str, Field(max_length=5000)]


class PlotFormat(StrEnum):
    SVG = "svg"
    PNG = "png"


class ReportFormat(StrEnum):
    HTML = "html"
    PDF = "pdf"
    DOCX = "docx"


class AcceleratedGraph(StrEnum):
    """Which graphs the image holds."""

    ALL = "all"
    LIFE_STRESS = "life_stress"
    PROBABILITY = "probability"


class ThermalGraph(StrEnum):
    """Which graphs the image holds."""

    ALL = "all"
    ENDURANCE = "endurance"
    PROPERTY = "property"


class PlotOptions(QueryModel):
    format: PlotFormat = PlotFormat.SVG
    language: ReportLanguage = ReportLanguage.EN


class AcceleratedPlotOptions(PlotOptions):
    graph: AcceleratedGraph = AcceleratedGraph.ALL
    stress_index: int | None = Field(None, ge=0, lt=MAX_STRESSES, examples=[0])
    """Draw life against this stress only, counted from 0."""


class ReportOptions(QueryModel):
    format: ReportFormat = ReportFormat.HTML
    language: ReportLanguage = ReportLanguage.EN


class ReportDetails(RequestModel):
    """What the report says beside the analysis. All of it is plain text, printed as given."""

    title: Line | None = None
    """By default, the name of the analysis."""
    report_number: Label | None = None
    date: Label | None = None
    """The service prints no date of its own."""
    laboratory: Line | None = None
    customer: Line | None = None
    material: Prose | None = None
    """The material or product tested."""
    lot: Line | None = None
    specimens: Prose | None = None
    """Their form, dimensions and conditioning."""
    property_name: Label | None = None
    """The property watched, such as tensile strength."""
    property_unit: Label | None = None
    end_point: Line | None = None
    """What counts as failure, in words. The request's own `end_point` is printed as well."""
    initial_value: Line | None = None
    """Of the property. The mean of the request's unaged values is printed as well."""
    test_method: Prose | None = None
    conditions: Prose | None = None
    """Of the test or the ageing: ovens, air changes, load, cycles."""
    time_name: Label | None = None
    """What the values measure, if not time: breaking load, distance."""
    time_unit: Label | None = None
    """Such as h or cycles. Thermal endurance is always in hours."""
    stress_names: list[Label] | None = Field(None, max_length=MAX_STRESSES)
    """With units, such as `Voltage (kV)`, in the order of an accelerated test's stresses."""
    notes: Prose | None = None
    prepared_by: Line | None = None
    """This name and the next two stand under the places to sign."""
    checked_by: Line | None = None
    approved_by: Line | None = None


class ReportRequest(RequestModel):
    """What the requests of all report routes have in common."""

    request: Any
    details: ReportDetails | None = None


def report_request(name: str, analysis: type[BaseModel], route: str) -> type[ReportRequest]:
    """The model of a report's request, whose example is that of the analysis."""
    example = {
        "request": analysis.model_json_schema()["examples"][0],
        "details": {"laboratory": "Reliability laboratory", "report_number": "R-17"},
    }
    return create_model(
        name,
        __base__=ReportRequest,
        __doc__=f"A request for {route}, and the report's text.",
        __cls_kwargs__={"json_schema_extra": {"examples": [example]}},
        request=analysis,
    )
