"""Life data. Faults of value are no schema constraints, so that a bad lot fails alone."""

from app.schemas.common import RequestModel


class Interval(RequestModel):
    """Units that failed somewhere between two values."""

    start: float
    """0 for units that had failed by the first inspection (left censoring)."""
    end: float
    count: int = 1
    entry: float | None = None
    """The age at which these units came under observation; 0 by default."""
    mode: str | None = None
    """The cause of these failures."""


class Sample(RequestModel):
    """The life data of one lot, in any one unit of time, cycles or load."""

    failures: list[float] | None = None
    """Values at which units failed, in any order."""
    failure_counts: list[int] | None = None
    """How many units failed at each value; 1 each by default."""
    failure_entries: list[float] | None = None
    """For each failure, the age at which the unit came under observation; 0 by default."""
    failure_modes: list[str] | None = None
    """The cause of each failure. Only /v1/life/modes uses it."""
    suspensions: list[float] | None = None
    """Values at which units were still working."""
    suspension_counts: list[int] | None = None
    """How many units were still working at each value; 1 each by default."""
    suspension_entries: list[float] | None = None
    """For each suspension, the age at which the unit came under observation; 0 by default."""
    intervals: list[Interval] | None = None
    sample_size: int | None = None
    """All units on test. Those not listed were still working at `test_end`."""
    test_end: float | None = None
    """When the test stopped; by default, at the last failure."""
