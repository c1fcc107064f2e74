"""The eight schemes of TCVN 4555: from what is given to the plans, with the steps taken."""

from dataclasses import dataclass

from app.compute.errors import InvalidDataError, UnsupportedCombinationError
from app.compute.notices import Notice
from app.compute.sampling import table
from app.compute.sampling.characteristic import Point, Rule
from app.compute.sampling.choice import Chooser
from app.compute.sampling.failures import EndlessLot
from app.compute.sampling.plan import NOMINAL_CONSUMER_RISK, NOMINAL_PRODUCER_RISK, Plan
from app.compute.sampling.quality import Conditions, Quality, Requirement, check_order
from app.compute.sampling.search import within
from app.compute.sampling.table import TabulatedPlan
from app.compute.sampling.trail import SamplingStepCode as Code
from app.compute.sampling.trail import Step, Trail

LABELLED_BY_LQ = 6


@dataclass(frozen=True, slots=True)
class Selection:
    """`rows` are the plans as tabulated, before any is cut down to the size of the lot."""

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

    walk = _Walk(conditions, lot_size, good, bad, Chooser(conditions.shape, Trail()))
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
    chooser: Chooser

    @property
    def trail(self) -> Trail:
        return self.chooser.trail

    def convert_requirements(self) -> None:
        conditions = self.conditions
        if conditions.location:
            self.trail.step(
                Code.LOCATION,
                conditions.location,
                f"Less the location, {conditions.location:g}, the rated time is "
                f"t₀ = {conditions.rated_age:g} and the test time t₁ = {conditions.test_age:g}.",
            )
        if conditions.shortened:
            self.trail.step(
                Code.HAZARD_RATIO,
                conditions.hazard_ratio,
                f"At t₀/t₁ = {conditions.time_ratio:.4g} and b = {conditions.shape:.4g}, "
                f"λ(t₀)/λ(t₁) = {conditions.hazard_ratio:.4g}.",
                table=4,
            )
        if self.acceptable:
            self._convert(self.acceptable, "acceptable", "₁")
        if self.rejectable:
            self._convert(self.rejectable, "rejectable", "₂")

    def _convert(self, quality: Quality, name: str, subscript: str) -> None:
        def describe(time: str, percent: float, rate: float, index: float) -> str:
            return (
                f"At {time} the {name} lot has {percent:.4g} % failed and λ{subscript} = "
                f"{rate:.4g}, so H{subscript} = 100·{time}·λ{subscript} = {index:.4g}."
            )

        index = quality.hazard_index
        message = describe("t₀", quality.percent_failed, quality.hazard_rate, index)
        self.trail.step(Code(f"{name}_index"), index, message)
        if self.conditions.shortened:
            index = quality.test_hazard_index
            message = describe("t₁", quality.test_percent_failed, quality.test_hazard_rate, index)
            self.trail.step(Code(f"{name}_test_index"), index, message)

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
        tabulated_size = row.rule.sample_size
        rule = Rule(
            min(tabulated_size, self.lot_size or tabulated_size), row.rule.acceptance_number
        )
        aql = self.conditions.failing_in_test(row.aql)
        lq = self.conditions.failing_in_test(table.limiting_quality(rule))
        good, bad = self.acceptable or aql, self.rejectable or lq
        good_lot, bad_lot = EndlessLot(good.test_fraction), EndlessLot(bad.test_fraction)
        label = self._rated_label(rule, aql, lq, scheme)
        lot_size_min, lot_size_max = table.lot_sizes_for(tabulated_size)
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

    def _rated_label(
        self, rule: Rule, aql: Quality, lq: Quality, scheme: int
    ) -> TabulatedPlan | None:
        """The tabulated plan that the standard quotes for a shortened test at the rated time."""
        if not self.conditions.shortened:
            return None

        def distance(plan: TabulatedPlan) -> float:
            if scheme == LABELLED_BY_LQ:
                return self.chooser.distance(plan.lq, lq.hazard_index)
            return self.chooser.distance(plan.aql, aql.hazard_index)

        return min(table.plans_of(rule.sample_size), key=distance, default=None)

    def conclude(self, row: TabulatedPlan, plan: Plan) -> None:
        rule = plan.rule
        if row.rule.sample_size == table.ISO_SAMPLE_SIZE:
            self.trail.warn(
                "outside_table",
                f"The arrow at AQL {row.aql_percent:g} % leaves Table 1. The plan is the one that "
                f"ISO 2859-1 has there, with n = {table.ISO_SAMPLE_SIZE}.",
            )
        self.trail.step(
            Code.ACCEPTANCE_NUMBER,
            rule.acceptance_number,
            f"At n = {row.rule.sample_size} and AQL {row.aql_percent:g} %, "
            f"Ac = {rule.acceptance_number} and Re = {rule.rejection_number}.",
            table=1,
        )
        if rule.sample_size == self.lot_size:
            message = (
                f"The sample of {row.rule.sample_size} reaches the lot size, so all "
                f"{self.lot_size} units are tested. The LQ and the risks are for that number."
            )
            self.trail.step(Code.WHOLE_LOT, rule.sample_size, message)
            self.trail.warn("whole_lot", message)
        self.trail.step(
            Code.LQ,
            plan.lq.test_percent_failed,
            f"The plan has LQ {plan.lq.test_percent_failed:.3g} % and H₂ = "
            f"{plan.lq.test_hazard_index:.4g}. At t₀ its hazard rates are "
            f"λ₁ = {plan.aql.hazard_rate:.4g} and λ₂ = {plan.lq.hazard_rate:.4g}.",
            table=3 if row in table.plans_of(rule.sample_size) else None,
        )
        if plan.rated_aql_percent is not None:
            self.trail.step(
                Code.RATED_AQL,
                plan.rated_aql_percent,
                f"At t₀ the plan has H₁ = {plan.aql.hazard_index:.4g} and H₂ = "
                f"{plan.lq.hazard_index:.4g}. The nearest plan with n = {rule.sample_size} gives "
                f"the labels AQL {plan.rated_aql_percent:g} %, LQ {plan.rated_lq_percent:.3g} %.",
                table=3,
            )

    def check_risks(self, plans: list[Plan]) -> None:
        for party, nominal, risks in (
            ("producer", NOMINAL_PRODUCER_RISK, [plan.producer_risk for plan in plans]),
            ("consumer", NOMINAL_CONSUMER_RISK, [plan.consumer_risk for plan in plans]),
        ):
            listed = ", ".join(
                f"{risk:.4g} at n = {plan.rule.sample_size}"
                for plan, risk in zip(plans, risks, strict=True)
                if not within(risk, nominal)
            )
            if listed:
                self.trail.warn(
                    f"{party}_risk_exceeded",
                    f"The true {party}'s risk is above the nominal {nominal:g}: {listed}. "
                    "/v1/sampling/design gives a plan that keeps both risks.",
                )
