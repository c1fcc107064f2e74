"""Tests of a sample against the Weibull distribution."""

from app.analyses.weibull import checked_sample
from app.compute.errors import UnsupportedCombinationError
from app.compute.notices import HANDBOOK, Phrase
from app.compute.samples.lots import DESIGNS
from app.compute.weibull.goodness_of_fit import SEED, goodness_of_fit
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
    lots = checked_sample(request.sample, request.location)
    result = goodness_of_fit(lots, request.location, given)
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
        parameters_estimated=given is None,
        sample_size=int(lots.sample_size[0]),
        failure_count=int(lots.failure_count[0]),
        design=DESIGNS[lots.designs[0]],
        warnings=warnings_of(result.notices),
        provenance=Provenance.of(HANDBOOK, [Phrase("provenance.table", name="9")], methods),
    )
