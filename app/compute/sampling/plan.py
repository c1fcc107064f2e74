"""A plan with all that follows from it, whether it came from the tables or was designed."""

from dataclasses import dataclass

from app.compute.sampling.characteristic import Point, Rule
from app.compute.sampling.quality import Quality

NOMINAL_PRODUCER_RISK = 0.05
NOMINAL_CONSUMER_RISK = 0.10


@dataclass(frozen=True, slots=True)
class Plan:
    """`aql` and `lq` are the plan's own qualities; the risks hold at the two points."""

    rule: Rule
    aql: Quality
    lq: Quality
    producer_point: Point
    consumer_point: Point
    producer_risk: float
    consumer_risk: float
    lot_size_min: int | None
    lot_size_max: int | None
    rated_aql_percent: float | None = None
    rated_lq_percent: float | None = None
