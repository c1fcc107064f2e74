"""Times to the end point: given directly, or from the cycles of a proof test (6.1.3)."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from app.compute.arrays import Floats
from app.compute.notices import Notice
from app.compute.thermal.ovens import HOURS_RANGE, Oven, first_of, outside_hours, temperatures_of

LEAST_SPECIMENS = 5
RECOMMENDED_PROOF_SPECIMENS = 21
# A count stands for that many times in the answer, so a short request could ask for a vast one.
MOST_PROOF_SPECIMENS = 10_000
MOST_SPECIMENS = 1_000_000_000


@dataclass(frozen=True, slots=True, kw_only=True)
class Lives:
    """One temperature's known times, in rising order. The other specimens outlast them."""

    oven: Oven
    specimens: int
    times: Floats
    notices: tuple[Notice, ...] = ()
    unaged_values: Floats = field(default_factory=lambda: np.empty(0))


@dataclass(frozen=True, slots=True, kw_only=True)
class ProofLives(Lives):
    first_cycle_failures: int
    cycle_midpoints: Floats


def given_lives(oven: Oven, times: Floats, specimens: int | None) -> Lives:
    if (bad := first_of(outside_hours(times))) is not None:
        raise oven.invalid(f"a time is {times[bad]:g}. Give times {HOURS_RANGE}.", f"/times/{bad}")
    if specimens is None:
        specimens = len(times)
    if not len(times) <= specimens <= MOST_SPECIMENS:
        raise oven.invalid(
            f"`specimens` must lie between the {len(times)} times given and {MOST_SPECIMENS:,}. "
            "Count every specimen, whether or not it has reached the end point.",
            "/specimens",
        )
    notices = check_group_size(oven, specimens, len(times), "/times")
    return Lives(oven=oven, specimens=specimens, times=np.sort(times), notices=notices)


def proof_lives(
    oven: Oven, end_times: Floats, failures: Sequence[int], specimens: int
) -> ProofLives:
    """A specimen's time is the middle of the cycle in which it failed."""
    _check_cycles(oven, end_times, failures, specimens)
    dropped = failures[0]
    if dropped > 1:
        raise oven.invalid(
            f"{dropped} specimens failed in the first cycle, and more than one voids the group. "
            "Check how the specimens are prepared, and age a new group with shorter cycles.",
            "/cycles/0/failures",
        )
    kept = specimens - dropped
    if kept < LEAST_SPECIMENS:
        raise oven.invalid(
            f"{kept} specimens count, and a proof test needs {LEAST_SPECIMENS} besides any that "
            f"failed in the first cycle. Age a group of {RECOMMENDED_PROOF_SPECIMENS}.",
            "/specimens",
        )
    midpoints = end_times - np.diff(end_times, prepend=0) / 2
    times = np.repeat(midpoints[1:], np.array(failures[1:], dtype=np.int64))
    notices = list(check_group_size(oven, kept, len(times), "/cycles"))
    if dropped:
        notices.append(oven.notice("thermal.first_cycle_failure"))
    if specimens < RECOMMENDED_PROOF_SPECIMENS:
        key = "thermal.few_specimens.proof"
        notices.append(oven.notice(key, count=specimens, least=RECOMMENDED_PROOF_SPECIMENS))
    return ProofLives(
        oven=oven,
        specimens=kept,
        times=times,
        notices=tuple(notices),
        first_cycle_failures=dropped,
        cycle_midpoints=midpoints,
    )


def first_cycle_notices(lives: Sequence[Lives]) -> list[Notice]:
    """Clause 5.1.2: one such failure is an accident, but several point to the procedure."""
    early = [one.oven for one in lives if isinstance(one, ProofLives) and one.first_cycle_failures]
    notice = Notice.of("thermal.repeated_first_cycle_failures", ovens=temperatures_of(early))
    return [notice] if len(early) > 1 else []


def _check_cycles(oven: Oven, end_times: Floats, failures: Sequence[int], specimens: int) -> None:
    if not 1 <= specimens <= MOST_PROOF_SPECIMENS:
        raise oven.invalid(
            f"`specimens` must lie between 1 and {MOST_PROOF_SPECIMENS:,} in a proof test. "
            "Send a larger group as `times`.",
            "/specimens",
        )
    out_of_order = np.diff(end_times, prepend=0) <= 0
    if (bad := first_of(outside_hours(end_times) | out_of_order)) is not None:
        raise oven.invalid(
            f"cycle {bad + 1} ends at {end_times[bad]:g} h. List the cycles in order, each with "
            f"its end counted from the start of ageing, {HOURS_RANGE}.",
            f"/cycles/{bad}/end_time",
        )
    remaining = specimens
    for cycle, count in enumerate(failures):
        if not 0 <= count <= remaining:
            raise oven.invalid(
                f"cycle {cycle + 1} can have from 0 to {remaining} failures, since there are "
                f"{specimens} specimens. Give each cycle's own failures, not a running total.",
                f"/cycles/{cycle}/failures",
            )
        remaining -= count


def check_group_size(oven: Oven, specimens: int, known: int, source: str) -> tuple[Notice, ...]:
    """Refuse a group that Saw's method does not cover, and warn of a small complete one."""
    if known < specimens < LEAST_SPECIMENS:
        raise oven.invalid(
            f"the group has {specimens} specimens, and a censored group needs {LEAST_SPECIMENS}. "
            "Continue ageing until all have reached the end point, or age a larger group.",
            source,
        )
    if 2 * known <= specimens:
        raise oven.invalid(
            f"only {known} of {specimens} specimens have reached the end point, and more than "
            f"half must. Continue ageing until {specimens // 2 + 1} have.",
            source,
        )
    if specimens < LEAST_SPECIMENS:
        return (oven.notice("thermal.few_specimens", count=specimens, least=LEAST_SPECIMENS),)
    return ()
