"""Why a lot's likelihood has no maximum, decided from its data before any iteration."""

from collections.abc import Iterator

import numpy as np

from app.compute.arrays import Flags, Floats
from app.compute.errors import LifetestError, NoEstimateError
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import largest_of

Refusals = Iterator[tuple[Flags, LifetestError]]
"""Reasons, each with the lots that it applies to. A lot's first reason is the one to report."""

NOT_REPRESENTABLE = NoEstimateError(
    "The values are too close together, or too far apart, to be fitted in double precision. "
    "Check them, the location and the unit.",
    "/sample",
)
ONLY_THE_TAIL = NoEstimateError(
    "The likelihood has no maximum: the units entered late, and they fit ever better as ever more "
    "of the population is taken to have failed before its entry. Add units that were observed "
    "for longer or from an earlier age.",
    "/sample",
)


def without_maximum(
    lots: Lots, location: float | None, shape_is_known: bool, advice: str = "Give known_shape."
) -> Refusals:
    """Of lots that have a failure. y is ln(time − `location`), or with None the time itself."""
    reached = _reached(lots)
    yield (
        reached <= (-np.inf if location is None else location),
        NoEstimateError(
            "No unit is known to have lasted beyond the location, so the data put no lower limit "
            "on the life. Add failure times or the units that were still working.",
            "/sample",
        ),
    )
    if shape_is_known:
        return
    if len(lots.entries.values):
        reached = _reached(lots, while_observed=True)
    yield (
        reached <= lots.first_failure,
        NoEstimateError(
            "All the failures can have happened at one time, and no unit is known to have "
            "outlasted it, so the data show no spread and the likelihood has no maximum.",
            "/sample",
            advice=advice,
        ),
    )
    if len(lots.interval_starts):
        yield (
            _failed_no_later_than_survivors(lots, location),
            NoEstimateError(
                "Each unit was inspected once, and those found failed were on average no older "
                "than those found working, so the likeliest shape is 0.",
                "/sample",
                advice=advice,
            ),
        )


def _reached(lots: Lots, while_observed: bool = False) -> Floats:
    """The last time to which some unit is known to have lasted.

    An age that a unit had already reached at its entry is a given, and no sign of spread.
    """
    if not (while_observed or len(lots.interval_starts)):
        return lots.longest
    starts = np.where(lots.interval_starts == 0, -np.inf, lots.interval_starts)
    lasted = [lots.suspensions, lots.intervals.with_values(starts)]
    if while_observed:
        lasted = [
            rows if rows.entries is None else rows.where(rows.values > rows.entries)
            for rows in lasted
        ]
    return largest_of(lots.failures, *lasted)


def _failed_no_later_than_survivors(lots: Lots, location: float | None) -> Flags:
    """For data censored only left and right, the sign of the score at shape 0."""
    starts, floor = lots.interval_starts, -np.inf if location is None else location
    bracketed = lots.intervals.sum(1.0 * ((starts > floor) & (starts != 0))) > 0
    failed, working = (
        rows.weighted_sum(rows.values if location is None else np.log(rows.values - location))
        / rows.units
        for rows in (lots.intervals, lots.suspensions.where(lots.suspensions.values > floor))
    )
    rounding = 1e-12 * (np.abs(working) if location is None else 1)
    only_once = (lots.failures.sizes == 0) & ~bracketed & ~lots.has_entries
    flags: Flags = only_once & (failed <= working + rounding)
    return flags
