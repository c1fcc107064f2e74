"""The requests that are sure to take a few milliseconds, and so may skip the job processes.

A rule is only a gain in speed: a route without one is safe. It must bound the work from above, so
it names the fields that it has allowed for, and any other field that is used fails the proof.
"""

from pydantic import BaseModel

from app.compute.weibull.options import RANK_REGRESSIONS
from app.schemas.weibull import WeibullFitRequest
from app.serving.jobs.job import LightRule

MAX_ROWS = 200
MAX_INTERVALS = 30
MAX_FIGURES = 8
# With fewer failures, or outside these levels, the search for a bound can take ten times as long.
MIN_FAILED_ROWS = 2
MIN_CONFIDENCE, MAX_CONFIDENCE = 0.5, 0.999
# So can it with a known shape that is at odds with the data.
FIT_FIELDS = {
    *("sample", "method", "location", "interval_method", "tables"),
    *("confidence", "sides", "life_fractions", "reliability_times"),
}
SAMPLE_FIELDS = {
    *("failures", "failure_counts", "suspensions", "suspension_counts"),
    *("intervals", "sample_size", "test_end"),
}
INTERVAL_FIELDS = {"start", "end", "count"}


def _uses_only(model: BaseModel, fields: set[str]) -> bool:
    """Generated clients send empty values for the fields that were never set."""
    return not any(getattr(model, name) for name in model.model_fields_set - fields)


def _is_light_fit(request: WeibullFitRequest) -> bool:
    sample = request.sample
    intervals = sample.intervals or []
    # Rank regression gives each failed unit a row of its own.
    ranked = sample.failure_counts if request.method in RANK_REGRESSIONS else None
    rows = len(sample.failures or ()) + len(sample.suspensions or ()) + sum(map(abs, ranked or ()))
    figures = len(request.life_fractions or ()) + len(request.reliability_times or ())
    return (
        rows <= MAX_ROWS
        and len(intervals) <= MAX_INTERVALS
        and figures <= MAX_FIGURES
        and len(sample.failures or ()) + len(intervals) >= MIN_FAILED_ROWS
        and MIN_CONFIDENCE <= request.confidence <= MAX_CONFIDENCE
        and _uses_only(request, FIT_FIELDS)
        and _uses_only(sample, SAMPLE_FIELDS)
        and all(_uses_only(interval, INTERVAL_FIELDS) for interval in intervals)
    )


LIGHT_RULES: dict[str, LightRule] = {"fitWeibull": _is_light_fit}
"""By operation id."""
