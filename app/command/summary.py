"""The summaries of the analyses that have no report to take one from, in the page's words."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from decimal import ROUND_CEILING, Context
from typing import TypeVar

from app.command.contract import Json, Route
from app.reports.numerals import ABSENT, CHOSEN_DIGITS, DIGITS
from app.reports.wording import Wording
from app.texts import ReportLanguage

ROWS_SHOWN = 100

ItemT = TypeVar("ItemT")
Cells = dict[str, str]
"""A row of a table, by its headings."""


def summary(route: Route, request: Json, answer: Json, language: str) -> list[Json]:
    defaults = {name: schema.get("default") for name, schema in route.fields.items()}
    sent = {name: value for name, value in request.items() if value is not None}
    say = Wording("workbench", ReportLanguage(language))
    return list(SUMMARIES[route.path](defaults | sent, answer, say))


def method_facts(answer: Json, language: str) -> Iterator[Json]:
    """For a report's summary. Only that of a single fit has a row for the method of its bounds."""
    methods = answer.get("provenance", {}).get("methods")
    if methods and "interval_method" not in answer:
        say = Wording("workbench", ReportLanguage(language))
        yield {"caption": say("section.method"), "points": [f"- {one}" for one in methods]}


def sample_facts(answer: Json, language: str) -> Iterator[Json]:
    """Of an answer about one sample."""
    if {"design", "sample_size", "failure_count"} <= answer.keys():
        say, count = Wording("workbench", ReportLanguage(language)), answer["sample_size"]
        key = "sample.units" + "_one" * (count == 1)
        units = say(key, count=count, failed=answer["failure_count"])
        design = say(f"weibull.design.{answer['design']}")
        yield {"text": say("sample.design", units=units, design=design)}


def _batch(request: Json, answer: Json, say: Wording) -> Iterator[Json]:
    results, sides = answer["results"], request["sides"]
    fits = [result["fit"] for result in results if result["fit"]]
    family = request.get("distribution", "weibull")
    labels = {"shape": "known_shape"} if request["known_shape"] or family == "exponential" else {}

    def row(place: int, result: Json) -> Cells:
        cells, fit = {say("column.lot"): result["id"] or f"#{place}"}, result["fit"]
        if not fit:
            return cells | {say("column.remark"): say("lots.no_fit")}
        cells[say("column.units")] = say.number.whole(fit["sample_size"])
        cells[say("column.failed")] = say.number.whole(fit["failure_count"])
        for name in _parameters(family, request):
            cells[say(f"figure.{labels.get(name, name)}")] = _band(fit[name], say)
        cells |= {_life_name(life, say): _band(life, say) for life in fit["lives"]}
        for point in fit["reliabilities"]:
            name = say("figure.reliability", time=say.number.exact(point["time"]))
            cells[name] = _band(point, say, is_probability=True)
        if any(warning["code"] == "poor_fit" for warning in fit["warnings"]):
            cells[say("column.remark")] = say("lots.poor_fit")
        return cells

    caption = say("estimates.subject")
    if any(fit["interval_method"] != "none" for fit in fits):
        level = say.number.percent(request["confidence"])
        caption = say(f"estimates.{sides}", subject=caption, level=level)
    yield from _table(caption, results, row, say)
    points = [say("sample.family", family=say(f"family.{family}"))]
    points += {say("sample.method", method=say(f"weibull.method.{one['method']}")) for one in fits}
    points += _kinds_of_bounds(fits, say)
    if request["age"]:
        points.append(say("sample.age", age=say.number.exact(request["age"])))
    yield {"points": points}


def _parameters(family: str, request: Json) -> list[str]:
    if family not in ("weibull", "loglogistic", "exponential"):
        return ["mu", "sigma"]
    has_location = bool(request.get("location") or request.get("estimate_location"))
    return ["shape", "scale", *["location"] * has_location]


def _kinds_of_bounds(fits: list[Json], say: Wording) -> Iterator[str]:
    """Where the lots differ in this, each kind is given with its number of lots."""
    kinds = Counter(
        ("corrected" if fit["small_sample_correction"] else fit["interval_method"], fit["exact"])
        for fit in fits
    )
    for (method, is_exact), count in kinds.items():
        kind = "no_bounds" if method == "none" else "exact" if is_exact else "approximate"
        share = f" ({count}/{len(fits)})" * (len(kinds) > 1)
        yield say(f"sample.{kind}", method=say(f"interval_method.{method}")) + share


def _characteristics(request: Json, answer: Json, say: Wording) -> Iterator[Json]:
    figures = {say("figure.mean_life"): answer["mean"]}
    for name in ("variance", "coefficient_of_variation", "skewness"):
        figures[say(f"figure.{name}")] = answer[name]
    figures |= {_life_name(life, say): life["estimate"] for life in answer["lives"]}
    rows = [(name, say.number.rounded(value)) for name, value in figures.items()]
    yield {"caption": say("characteristics.caption"), "rows": rows}

    def row(_: int, point: Json) -> Cells:
        return {
            say("column.time"): say.number.exact(point["time"]),
            say("column.reliability"): _percent(point["reliability"], say),
            say("column.fraction_failed"): _percent(point["fraction_failed"], say),
            say("column.hazard_rate"): say.number.rounded(point["hazard"]),
            say("column.density"): say.number.rounded(point["density"]),
        }

    yield from _table(say("characteristics.points"), answer["points"], row, say)


def _goodness_of_fit(request: Json, answer: Json, say: Wording) -> Iterator[Json]:
    def row(_: int, test: str) -> Cells:
        return {
            say("column.hypothesis"): say(f"hypothesis.{test}"),
            say("column.statistic"): say.number.rounded(answer[test]["statistic"]),
            say("column.p_value"): _p_value(answer[test], say),
        }

    yield from _table(say("hypothesis.caption"), ["anderson_darling", "kolmogorov"], row, say)
    parameters = {name: say.number.rounded(answer[name]) for name in ("shape", "scale")}
    kind = "estimated" if answer["parameters_estimated"] else "stated"
    points = [say(f"goodness.{kind}", **parameters)]
    if answer["location"]:
        points.append(say("goodness.location", location=say.number.rounded(answer["location"])))
    yield {"points": points}


def _p_value(test: Json, say: Wording) -> str:
    """A simulation cannot tell how far below 1/(replicates + 1) a p-value lies."""
    p_value, replicates = test["p_value"], test.get("replicates")
    is_least = bool(replicates and p_value < 1.5 / replicates)
    return "≤ " * is_least + say.number.rounded(p_value)


def _design(request: Json, answer: Json, say: Wording) -> Iterator[Json]:
    plan = answer["plan"]

    def row(_: int, party: str) -> Cells:
        return {
            say("column.risk"): say(f"plan.{party}"),
            say("column.probability"): _percent(plan[f"{party}_risk"], say),
            **_quality(plan[f"{party}_point"], say),
        }

    yield _plan(plan["sample_size"], plan["acceptance_number"], plan["test_time"], say)
    yield from _table(say("plan.risks"), ["producer", "consumer"], row, say)


def _decision(request: Json, answer: Json, say: Wording) -> Iterator[Json]:
    remaining = say.number.short(answer["remaining_time"] or 0, 12)
    yield {"text": say(f"decision.{answer['decision']}", time=remaining)}
    names = "failure_count", "rejection_number", "late_failure_count", "decision_time"
    known = [name for name in names if answer[name] is not None]
    yield {"rows": [(say(f"decision.{name}"), say.number.exact(answer[name])) for name in known]}


def _operating_characteristic(request: Json, answer: Json, say: Wording) -> Iterator[Json]:
    def row(_: int, point: Json) -> Cells:
        accepted = _percent(point["acceptance_probability"], say)
        return _quality(point, say) | {say("column.accepted"): accepted}

    time = request["test_time"] or request["rated_time"]
    yield _plan(request["sample_size"], request["acceptance_number"], time, say)
    yield from _table(say("operating.caption"), answer["points"], row, say)


def _demonstration(request: Json, answer: Json, say: Wording) -> Iterator[Json]:
    # A test that is stopped at a time rounded down would not show the claim.
    rounded_up = Context(DIGITS, ROUND_CEILING).create_decimal(repr(answer["test_time"]))
    time = request["test_time"] or float(rounded_up)
    yield _plan(answer["sample_size"], answer["allowed_failures"], time, say)
    rows = [(say("demonstration.confidence"), _percent(answer["achieved_confidence"], say))]
    if request["reliability"]:
        shown = _percent(answer["demonstrated_reliability"], say)
        rows.append((say("demonstration.reliability"), shown))
    least_life = say.number.rounded(answer["demonstrated_mean_life"])
    rows.append((say("demonstration.mean_life"), least_life))
    yield {"caption": say("demonstration.caption"), "rows": rows}


def _switching(request: Json, answer: Json, say: Wording) -> Iterator[Json]:
    def row(place: int, lot: Json) -> Cells:
        return {
            say("column.lot"): str(place),
            say("column.severity"): say(f"severity.{lot['severity']}"),
            say("column.verdict"): say(f"switching.{lot['decision']}"),
        }

    yield {"text": say("switching.headline", severity=say(f"severity.{answer['severity']}"))}
    yield {"text": answer["message"]}
    yield from _table(say("switching.caption"), answer["lots"], row, say)


def _plan(units: int, failures: int, time: float, say: Wording) -> Json:
    key = {0: "plan.no_failure", 1: "plan.at_most_one"}.get(failures, "plan.at_most")
    figures = {"time": say.number.exact(time), "limit": say(key, count=failures)}
    return {"text": say("plan.headline" + "_one" * (units == 1), count=units, **figures)}


def _quality(point: Json, say: Wording) -> Cells:
    return {
        say("column.failed_by_rated_time"): _percent(point["percent_failed"] / 100, say),
        say("column.hazard_rate"): say.number.rounded(point["hazard_rate"]),
        say("column.mean_life"): say.number.rounded(point["mean_life"]),
    }


def _table(
    caption: str, items: Sequence[ItemT], row: Callable[[int, ItemT], Cells], say: Wording
) -> Iterator[Json]:
    """`row` gets an item with its place, from 1."""
    if not items:
        return
    records = [row(place, item) for place, item in enumerate(items[:ROWS_SHOWN], 1)]
    fullest_first = sorted(records, key=len, reverse=True)
    header = list(dict.fromkeys(name for record in fullest_first for name in record))
    rows = [[record.get(name, "") for name in header] for record in records]
    yield {"caption": caption, "header": header, "rows": rows}
    if len(items) > ROWS_SHOWN:
        yield {"text": say("rows_left_out", shown=ROWS_SHOWN, count=say.number.whole(len(items)))}


def _life_name(life: Json, say: Wording) -> str:
    return say("figure.life", percent=say.number.percentage(100 * life["fraction"], CHOSEN_DIGITS))


def _percent(fraction: float | None, say: Wording) -> str:
    return ABSENT if fraction is None else say.number.rounded_percent(100 * fraction, DIGITS)


def _band(figure: Json, say: Wording, *, is_probability: bool = False) -> str:
    values = [figure[part] for part in ("estimate", "lower", "upper")]
    texts = [_percent(one, say) for one in values] if is_probability else say.number.apart(*values)
    estimate, lower, upper = texts
    if ABSENT not in (lower, upper):
        return f"{estimate} [{lower}; {upper}]"
    bounds = [f"[{sign} {one}]" for sign, one in (("≥", lower), ("≤", upper)) if one != ABSENT]
    return " ".join([estimate, *bounds])


SUMMARIES: dict[str, Callable[[Json, Json, Wording], Iterator[Json]]] = {
    "/v1/weibull/fit-batch": _batch,
    "/v1/life/fit-batch": _batch,
    "/v1/weibull/characteristics": _characteristics,
    "/v1/weibull/goodness-of-fit": _goodness_of_fit,
    "/v1/sampling/design": _design,
    "/v1/sampling/decision": _decision,
    "/v1/sampling/operating-characteristic": _operating_characteristic,
    "/v1/sampling/demonstration": _demonstration,
    "/v1/sampling/switching": _switching,
}
