"""Life data. Faults of value are no schema constraints, so that a bad lot fails alone."""

from app.schemas.common import RequestModel


class Interval(RequestModel):
    """Units that failed somewhere between two values."""

    start: float
    """0 for units that had failed by the first inspection (left censoring)."""
    end: float
    count: int = 1


class Sample(RequestModel):
    """The life data of one lot, in any one unit of time, cycles or load."""

    failures: list[float] | None = None
    """Values at which units failed, in any order."""
    failure_counts: list[int] | None = None
    """How many units failed at each value; 1 each by default."""
    suspensions: list[float] | None = None
    """Values at which units were still working."""
    suspension_counts: list[int] | None = None
    """How many units were still working at each value; 1 each by default."""
    intervals: list[Interval] | None = None
    sample_size: int | None = None
    """All units on test. Those not listed were still working at `test_end`."""
    test_end: float | None = None
    """When the test stopped; by default, at the last failure."""
