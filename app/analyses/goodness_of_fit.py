"""Tests of a sample against the Weibull distribution."""

from app.analyses.fits import checked_sample
from app.compute.errors import UnsupportedCombinationError
from app.compute.notices import HANDBOOK, Phrase
from app.compute.samples.lots import DESIGNS
from app.compute.weibull.goodness_of_fit.assessment import SEED, goodness_of_fit
from app.schemas.common import Provenance, warnings_of
from app.schemas.weibull import FitTestResult, GoodnessOfFitRequest, WeibullGoodnessOfFit


def goodness_of_fit_answer(request: GoodnessOfFitRequest) -> WeibullGoodnessOfFit:
    shape, scale = request.shape, request.scale
    if (shape is None) != (scale is None):
        raise UnsupportedCombinationError(
            "Give both shape and scale if they were fixed in advance, or neither to have them "
            "estimated.",
            "/shape",
            "/scale",
        )
    given = (shape, scale) if shape and scale else None
    if request.estimate_location and (given or request.location):
        raise UnsupportedCombinationError(
            "The location is estimated together with the shape and the scale. Leave out location, "
            "shape and scale, or estimate_location.",
            "/estimate_location",
        )
    location = None if request.estimate_location else request.location
    lots = checked_sample(request.sample, location)
    intervals = request.sample.intervals or ()
    inspections = tuple(row.end for row in intervals if not row.count and row.end < lots.longest[0])
    result = goodness_of_fit(lots, location, given, inspections)
    simulation = "simulation" if given else "refit_simulation"
    methods = [
        Phrase("weibull.methods.anderson_darling"),
        Phrase(f"weibull.methods.{simulation}", seed=SEED),
    ]
    return WeibullGoodnessOfFit(
        kolmogorov=FitTestResult.model_validate(result.kolmogorov),
        anderson_darling=FitTestResult.model_validate(result.anderson_darling),
        shape=result.shape,
        scale=result.scale,
        location=result.location,
        parameters_estimated=given is None,
        sample_size=int(lots.sample_size[0]),
        failure_count=int(lots.failure_count[0]),
        design=DESIGNS[lots.designs[0]],
        warnings=warnings_of(result.notices),
        provenance=Provenance.of(HANDBOOK, [Phrase("provenance.table", name="9")], methods),
    )
