"""The verdict on a lot, when its test has ended or while it runs (TCVN 4555 clause 4.2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from app.compute.arrays import Floats
from app.compute.errors import InvalidDataError
from app.compute.notices import Notice
from app.compute.sampling.characteristic import Rule


class LotVerdict(StrEnum):
    """`continue` means that the test is still running and could go either way."""

    ACCEPT = "accept"
    REJECT = "reject"
    CONTINUE = "continue"


@dataclass(frozen=True, slots=True)
class Decision:
    decision: LotVerdict
    failure_count: int
    late_failure_count: int
    rejection_number: int
    decision_time: float | None
    remaining_time: float
    notices: list[Notice]


def decide(
    rule: Rule,
    test_time: float,
    elapsed_time: float | None,
    failure_times: Sequence[float],
    failure_count: int | None,
) -> Decision:
    times = np.asarray(failure_times, dtype=np.float64)
    _check_failures(rule, elapsed_time, times, failure_count)
    counted = np.sort(times[times <= test_time])
    count = counted.size if failure_count is None else failure_count
    elapsed = test_time if elapsed_time is None else elapsed_time

    if count >= rule.rejection_number:
        verdict = LotVerdict.REJECT
        decision_time = float(counted[rule.acceptance_number]) if counted.size else None
    elif elapsed >= test_time:
        verdict, decision_time = LotVerdict.ACCEPT, test_time
    else:
        verdict, decision_time = LotVerdict.CONTINUE, None

    notices = []
    if failure_count is None and not times.size:
        notices.append(Notice.of("sampling.no_failures_given"))
    if verdict is LotVerdict.REJECT and failure_count and elapsed > test_time:
        notices.append(Notice.of("sampling.test_overran"))
    return Decision(
        decision=verdict,
        failure_count=count,
        late_failure_count=times.size - counted.size,
        rejection_number=rule.rejection_number,
        decision_time=decision_time,
        remaining_time=test_time - elapsed if verdict is LotVerdict.CONTINUE else 0.0,
        notices=notices,
    )


def _check_failures(
    rule: Rule, elapsed_time: float | None, times: Floats, count: int | None
) -> None:
    if times.size and count is not None:
        raise InvalidDataError(
            "The failures are given twice. Send failure_times or failure_count, not both.",
            "/failure_times",
            "/failure_count",
        )
    if (reported := count or times.size) > rule.sample_size:
        raise InvalidDataError(
            f"{reported} failures are more than the {rule.sample_size} units on test. Failed "
            "units are not replaced: check the failures and the sample size.",
            "/failure_count" if count else "/failure_times",
            "/sample_size",
        )
    if elapsed_time is not None and (ahead := np.flatnonzero(times > elapsed_time)).size:
        raise InvalidDataError(
            f"A failure at {times[ahead[0]]:.15g} lies after the elapsed time, "
            f"{elapsed_time:.15g}. Correct one of them, or leave elapsed_time out if the test "
            "has ended.",
            f"/failure_times/{ahead[0]}",
            "/elapsed_time",
        )
