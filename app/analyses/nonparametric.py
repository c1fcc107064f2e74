"""Kaplan-Meier and Turnbull estimates."""

import numpy as np

from app.analyses.figures import lives_of, reliabilities_of
from app.analyses.fits import checked_sample
from app.analyses.one_sample import the_sample
from app.compute.confidence import Confidence
from app.compute.life.nonparametric.estimate import ReliabilityCurve
from app.compute.notices import Phrase
from app.compute.samples.lots import DESIGNS
from app.reports.charts.nonparametric import EstimatedSample
from app.schemas.common import DEFAULT_LIFE_FRACTIONS, Provenance, warnings_of
from app.schemas.nonparametric import NonparametricEstimate, NonparametricRequest, ReliabilityStep


def estimated_sample(request: NonparametricRequest) -> EstimatedSample:
    confidence = Confidence(request.confidence, request.sides)
    with the_sample(request) as sample:
        lot = checked_sample(sample, 0.0)
        curve = ReliabilityCurve.of(lot, request.age or 0.0, confidence)
    fractions = np.array(request.life_fractions or DEFAULT_LIFE_FRACTIONS)
    times = np.array(request.reliability_times or [])
    methods = [Phrase(f"nonparametric.method.{curve.method}")]
    if curve.bounds:
        methods.append(Phrase("nonparametric.method.beta_product"))
    answer = NonparametricEstimate(
        method=curve.method,
        age=curve.origin,
        steps=_steps(curve),
        lives=lives_of(fractions, curve.lives(fractions)),
        reliabilities=reliabilities_of(times, curve.reliabilities(times)),
        sample_size=int(lot.sample_size[0]),
        failure_count=int(lot.failure_count[0]),
        design=DESIGNS[lot.designs[0]],
        warnings=warnings_of(curve.notices(fractions, times)),
        provenance=Provenance.of(None, methods=methods),
    )
    return EstimatedSample(sample, lot, curve, answer)


def _steps(curve: ReliabilityCurve) -> list[ReliabilityStep]:
    listed = curve.listed_steps
    starts, times = curve.steps.starts[listed], curve.steps.ends[listed]
    rows = curve.table.ages.searchsorted(times)
    columns = starts, times, curve.table.at_risk[rows], curve.table.failures[rows]
    return [
        ReliabilityStep(
            start=start,
            time=time,
            at_risk=int(at_risk) if curve.bounds else None,
            failure_count=int(failures) if curve.bounds else None,
            estimate=estimate,
            lower=lower,
            upper=upper,
        )
        for start, time, at_risk, failures, estimate, lower, upper in np.column_stack(
            [*columns, *curve.reliabilities(times)]
        ).tolist()
    ]
