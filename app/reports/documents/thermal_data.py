"""The raw data at each ageing temperature, in the form of its test."""

from app.compute.thermal.options import ThermalTestType
from app.reports.charts.thermal import AgedGroups
from app.reports.documents.listing import MOST_ROWS, MOST_VALUES, bounded, listed, listed_values
from app.reports.documents.model import Block, Facts, Table
from app.reports.numerals import ABSENT
from app.reports.wording import Wording
from app.schemas.thermal import AgeingGroup
from app.schemas.thermal_answer import AgeingGroupResult

# The standard asks for all the data, so these limits are wider than other reports'.
MOST_AGEING_VALUES = 2 * MOST_VALUES
MOST_AGEING_ROWS = 6 * MOST_ROWS


def raw_data(aged: AgedGroups, say: Wording) -> list[Block]:
    listing = {
        ThermalTestType.TIMES: _times,
        ThermalTestType.PROOF: _cycles,
        ThermalTestType.NON_DESTRUCTIVE: _readings,
        ThermalTestType.DESTRUCTIVE: _measurements,
    }[aged.result.test_type]
    groups = aged.groups
    return [block for sent, found in groups for block in listing(sent, found, len(groups), say)]


def _caption(sent: AgeingGroup, say: Wording) -> str:
    return say("aged_at", temperature=say.number.exact(sent.temperature))


def _times(sent: AgeingGroup, found: AgeingGroupResult, groups: int, say: Wording) -> list[Block]:
    rows = [
        (say("specimen_count"), say.number.whole(found.specimens)),
        (say("times_hours"), listed_values(sent.times or [], MOST_AGEING_VALUES // groups, say)),
    ]
    if censored := found.specimens - found.known_time_count:
        rows.append((say("not_reached"), say.number.whole(censored)))
    return [Facts(rows, _caption(sent, say))]


def _cycles(sent: AgeingGroup, found: AgeingGroupResult, groups: int, say: Wording) -> list[Block]:
    number = say.number
    cycles, left_out = bounded(sent.cycles or [], say, MOST_AGEING_ROWS // groups)
    rows = [
        [str(place), number.exact(cycle.end_time), number.short(midpoint, 12), str(cycle.failures)]
        for place, (cycle, midpoint) in enumerate(
            zip(cycles, found.cycle_midpoints, strict=False), 1
        )
    ]
    header = [say(key) for key in ("cycle", "cycle_end", "cycle_midpoint", "failure_count")]
    caption = f"{_caption(sent, say)} · {say('specimen_count')}: {sent.specimens}"
    return [Table(header, rows, caption), *left_out]


def _readings(
    sent: AgeingGroup, found: AgeingGroupResult, groups: int, say: Wording
) -> list[Block]:
    exact = say.number.exact
    specimens, left_out = bounded(sent.readings or [], say, MOST_AGEING_ROWS // groups)
    most = MOST_AGEING_VALUES // (groups * len(specimens))
    rows = []
    for place, (specimen, time) in enumerate(zip(specimens, found.specimen_times, strict=False), 1):
        pairs = (
            f"{exact(hours)}:\N{NO-BREAK SPACE}{exact(value)}"
            for hours, value in zip(specimen.times, specimen.values, strict=True)
        )
        reached = say("not_reached") if time is None else say.number.rounded(time)
        rows.append([str(place), listed(pairs, len(specimen.times), most, say), reached])
    header = [say("specimen"), say("reading_pairs"), say("times_hours")]
    return [Table(header, rows, _caption(sent, say), (1,), (1,)), *left_out]


def _measurements(
    sent: AgeingGroup, found: AgeingGroupResult, groups: int, say: Wording
) -> list[Block]:
    number = say.number
    summaries = {summary.time: summary for summary in found.ageing_times}
    ordered = sorted(sent.measurements or [], key=lambda measurement: measurement.time)
    measurements, left_out = bounded(ordered, say, MOST_AGEING_ROWS // groups)
    most = MOST_AGEING_VALUES // (groups * len(measurements))
    rows = []
    for measurement in measurements:
        summary = summaries.get(measurement.time)
        rows.append(
            [
                number.exact(measurement.time),
                listed_values(measurement.values, most, say),
                number.rounded(summary.mean if summary else found.initial_value),
                number.rounded(summary.standard_deviation, 3) if summary else ABSENT,
                say("yes") if summary and summary.in_window else "",
            ]
        )
    keys = ("ageing_time_axis", "values", "means", "standard_deviation", "in_window")
    return [Table([say(key) for key in keys], rows, _caption(sent, say), (1,), (1,)), *left_out]
