"""The eight schemes of TCVN 4555: from what is given to the plans, with the steps taken."""

from dataclasses import dataclass

from app.compute.errors import InvalidDataError, UnsupportedCombinationError
from app.compute.notices import Joined, Notice, Phrase
from app.compute.sampling import table
from app.compute.sampling.characteristic import Point, Rule
from app.compute.sampling.choice import Chooser, PrintedColumn
from app.compute.sampling.failures import EndlessLot
from app.compute.sampling.inspection import Inspection
from app.compute.sampling.plan import NOMINAL_CONSUMER_RISK, NOMINAL_PRODUCER_RISK, Plan
from app.compute.sampling.quality import Conditions, Quality, Requirement, check_order
from app.compute.sampling.search import within
from app.compute.sampling.table import TabulatedPlan
from app.compute.sampling.trail import SamplingStepCode as Code
from app.compute.sampling.trail import Step, Trail

LABELLED_BY_LQ = 6


@dataclass(frozen=True, slots=True)
class Selection:
    """`rows` are the plans of normal inspection, not yet tightened or cut to the lot's size."""

    scheme: int
    acceptable: Quality | None
    rejectable: Quality | None
    rows: list[TabulatedPlan]
    plans: list[Plan]
    steps: list[Step]
    notices: list[Notice]


def select_plans(
    conditions: Conditions,
    lot_size: int | None,
    acceptable: Requirement | None,
    rejectable: Requirement | None,
    inspection: Inspection,
    printed: PrintedColumn,
) -> Selection:
    if conditions.test_time > conditions.rated_time:
        raise InvalidDataError(
            f"The test time, {conditions.test_time:.15g}, is longer than the rated time, "
            f"{conditions.rated_time:.15g}, and the standard has no scheme for that. Shorten the "
            "test, or ask /v1/sampling/design for an exact plan.",
            "/test_time",
            "/rated_time",
        )
    good = conditions.required(acceptable, "/acceptable") if acceptable else None
    bad = conditions.required(rejectable, "/rejectable") if rejectable else None
    if good and bad:
        check_order(good, bad)

    chooser = Chooser(conditions.shape, inspection.level, printed, Trail())
    walk = _Walk(conditions, lot_size, good, bad, inspection, chooser)
    walk.convert_requirements()
    selecting = acceptable or rejectable
    scheme, rows = walk.choose(in_percent=bool(selecting and selecting.percent_failed))
    plans = [walk.describe(row, scheme) for row in rows]
    walk.conclude(rows[0], plans[0])
    walk.check_risks(plans)
    return Selection(scheme, good, bad, rows, plans, walk.trail.steps, walk.trail.notices)


@dataclass(frozen=True, slots=True)
class _Walk:
    conditions: Conditions
    lot_size: int | None
    acceptable: Quality | None
    rejectable: Quality | None
    inspection: Inspection
    chooser: Chooser

    @property
    def trail(self) -> Trail:
        return self.chooser.trail

    def convert_requirements(self) -> None:
        conditions = self.conditions
        if conditions.location:
            message = Phrase(
                "sampling.steps.location",
                location=conditions.location,
                rated=conditions.rated_age,
                test=conditions.test_age,
            )
            self.trail.step(Code.LOCATION, conditions.location, message)
        if conditions.shortened:
            message = Phrase(
                "sampling.steps.hazard_ratio",
                times=conditions.time_ratio,
                shape=conditions.shape,
                ratio=conditions.hazard_ratio,
            )
            self.trail.step(Code.HAZARD_RATIO, conditions.hazard_ratio, message, table=4)
        if self.acceptable:
            self._convert(self.acceptable, "acceptable")
        if self.rejectable:
            self._convert(self.rejectable, "rejectable")

    def _convert(self, quality: Quality, name: str) -> None:
        def step(code: str, time: str, percent: float, rate: float, index: float) -> None:
            key = f"sampling.steps.{name}_index"
            message = Phrase(key, time=time, percent=percent, rate=rate, index=index)
            self.trail.step(Code(f"{name}_{code}"), index, message)

        step("index", "t₀", quality.percent_failed, quality.hazard_rate, quality.hazard_index)
        if self.conditions.shortened:
            percent, rate = quality.test_percent_failed, quality.test_hazard_rate
            step("test_index", "t₁", percent, rate, quality.test_hazard_index)

    def choose(self, in_percent: bool) -> tuple[int, list[TabulatedPlan]]:
        """The scheme's number and its plans."""
        lot_size, acceptable, rejectable = self.lot_size, self.acceptable, self.rejectable
        shortened = self.conditions.shortened
        if lot_size and acceptable:
            scheme = 4 if in_percent else 6 if shortened else 1
            return scheme, [self.chooser.by_acceptable(lot_size, acceptable)]
        if lot_size and rejectable:
            scheme = 5 if in_percent else 7 if shortened else 2
            return scheme, [self.chooser.by_rejectable(lot_size, rejectable)]
        if acceptable and rejectable:
            return 3, [self.chooser.by_both(acceptable, rejectable)]
        if rejectable:
            return 8, self.chooser.candidates(rejectable)
        if acceptable:
            raise UnsupportedCombinationError(
                "An acceptable requirement alone fixes no sample size. Add lot_size or rejectable.",
                "/lot_size",
                "/rejectable",
            )
        raise UnsupportedCombinationError(
            "A plan needs a requirement. Give acceptable, rejectable or both.",
            "/acceptable",
            "/rejectable",
        )

    def describe(self, row: TabulatedPlan, scheme: int) -> Plan:
        tabulated = self._at_severity(row).rule
        size = min(tabulated.sample_size, self.lot_size or tabulated.sample_size)
        rule = Rule(size, tabulated.acceptance_number)
        aql = self.conditions.failing_in_test(row.aql)
        lq = self.conditions.failing_in_test(table.limiting_quality(rule))
        good, bad = self.acceptable or aql, self.rejectable or lq
        good_lot, bad_lot = EndlessLot(good.test_fraction), EndlessLot(bad.test_fraction)
        label = self._rated_label(rule, aql, lq, scheme)
        lot_size_min, lot_size_max = table.lot_sizes_for(
            row.rule.sample_size, self.inspection.level
        )
        return Plan(
            rule=rule,
            aql=aql,
            lq=lq,
            producer_point=Point.of(rule, good, good_lot),
            consumer_point=Point.of(rule, bad, bad_lot),
            producer_risk=rule.rejects(good_lot),
            consumer_risk=rule.accepts(bad_lot),
            lot_size_min=lot_size_min,
            lot_size_max=lot_size_max,
            rated_aql_percent=label.aql_percent if label else None,
            rated_lq_percent=100 * label.lq if label else None,
        )

    def _at_severity(self, row: TabulatedPlan) -> TabulatedPlan:
        if not self.inspection.tightened:
            return row
        return table.plan_at(self._entry_size(row), row.aql_percent, self.inspection.severity)

    def _entry_size(self, row: TabulatedPlan) -> int:
        """The row at which the table was entered. A normal arrow does not move the lot's row."""
        if self.lot_size and self.acceptable:
            return table.sample_size_for(self.lot_size, self.inspection.level)
        return row.rule.sample_size

    def _rated_label(
        self, rule: Rule, aql: Quality, lq: Quality, scheme: int
    ) -> TabulatedPlan | None:
        """The tabulated plan that the standard quotes for a shortened test at the rated time."""
        in_table_3 = rule.sample_size in table.SAMPLE_SIZES and not self.inspection.tightened
        if not (self.conditions.shortened and in_table_3):
            return None

        def distance(plan: TabulatedPlan) -> float:
            if scheme == LABELLED_BY_LQ:
                return self.chooser.distance(plan.lq, lq.hazard_index)
            return self.chooser.distance(plan.aql, aql.hazard_index)

        return min(table.plans_of(rule.sample_size), key=distance)

    def conclude(self, row: TabulatedPlan, plan: Plan) -> None:
        tabulated, size = self._at_severity(row), plan.rule.sample_size
        self._read_acceptance_number(row, tabulated)
        if size == self.lot_size:
            notice = Notice.of("sampling.whole_lot", n=tabulated.rule.sample_size, lot_size=size)
            self.trail.step(Code.WHOLE_LOT, size, notice.message)
            self.trail.notices.append(notice)
        message = Phrase(
            "sampling.steps.lq",
            lq=plan.lq.test_percent_failed,
            index=plan.lq.test_hazard_index,
            aql_rate=plan.aql.hazard_rate,
            lq_rate=plan.lq.hazard_rate,
        )
        lq_table = table.holding(3, size) if plan.rule == row.rule else None
        self.trail.step(Code.LQ, plan.lq.test_percent_failed, message, lq_table)
        if plan.rated_aql_percent is not None and plan.rated_lq_percent is not None:
            message = Phrase(
                "sampling.steps.rated_aql",
                aql_index=plan.aql.hazard_index,
                lq_index=plan.lq.hazard_index,
                n=size,
                aql=plan.rated_aql_percent,
                lq=plan.rated_lq_percent,
            )
            self.trail.step(Code.RATED_AQL, plan.rated_aql_percent, message, table=3)

    def _read_acceptance_number(self, row: TabulatedPlan, tabulated: TabulatedPlan) -> None:
        rule, aql, from_table_1 = tabulated.rule, row.aql_percent, self.inspection == Inspection()
        size = rule.sample_size
        if size not in table.SAMPLE_SIZES:
            key = "sampling.outside_table" if from_table_1 else "sampling.outside_table.by_request"
            self.trail.notices.append(Notice.of(key, aql=aql, n=size))
        if self.inspection.tightened:
            message = Phrase(
                "sampling.steps.tightened",
                normal_n=row.rule.sample_size,
                normal_ac=row.rule.acceptance_number,
                letter=table.code_letter(self._entry_size(row)),
                n=size,
            )
            self.trail.step(Code.TIGHTENED, size, message)
        allowed, rejecting = rule.acceptance_number, rule.rejection_number
        message = Phrase(
            "sampling.steps.acceptance_number", n=size, aql=aql, ac=allowed, re=rejecting
        )
        in_table_1 = from_table_1 or (size in table.SAMPLE_SIZES and not self.inspection.tightened)
        self.trail.step(Code.ACCEPTANCE_NUMBER, allowed, message, 1 if in_table_1 else None)

    def check_risks(self, plans: list[Plan]) -> None:
        for party, nominal, risks in (
            ("producer", NOMINAL_PRODUCER_RISK, [plan.producer_risk for plan in plans]),
            ("consumer", NOMINAL_CONSUMER_RISK, [plan.consumer_risk for plan in plans]),
        ):
            exceeded = [
                Phrase("sampling.risk_at", risk=risk, n=plan.rule.sample_size)
                for plan, risk in zip(plans, risks, strict=True)
                if not within(risk, nominal)
            ]
            if exceeded:
                key = f"sampling.{party}_risk_exceeded"
                self.trail.notices.append(Notice.of(key, nominal=nominal, risks=Joined(exceeded)))
