"""Choosing among the tabulated plans. Every comparison is of H = 100·t·λ(t) at the test time."""

from collections.abc import Iterable
from dataclasses import dataclass

from app.compute.errors import NoPlanError
from app.compute.sampling import table
from app.compute.sampling.quality import Quality, cumulative_hazard
from app.compute.sampling.table import TabulatedPlan
from app.compute.sampling.trail import SamplingStepCode as Code
from app.compute.sampling.trail import Trail

# The printed tables hold two or three figures, and the standard's examples round in their favour.
ALLOWANCE = 1.03
# Above every tabulated Λ, yet small enough that distances from it can be told apart.
HAZARD_CEILING = 10.0
USE_THE_DESIGN = "Test for longer, or ask /v1/sampling/design for an exact plan."


@dataclass(frozen=True, slots=True)
class Chooser:
    shape: float
    trail: Trail

    def index(self, fraction: float) -> float:
        """H for a fraction failed: what Tables 2 and 3 print."""
        return 100 * self.shape * cumulative_hazard(fraction)

    def meets(self, fraction: float, required: Quality) -> bool:
        return self.index(fraction) <= ALLOWANCE * required.test_hazard_index

    def distance(self, fraction: float, index: float) -> float:
        return abs(self.index(fraction) - min(index, 100 * self.shape * HAZARD_CEILING))

    def by_acceptable(self, lot_size: int, acceptable: Quality) -> TabulatedPlan:
        """Schemes 1, 4 and 6."""
        sample_size = self._sample_size(lot_size)
        plan = table.plan_at(sample_size, self._aql_percent(acceptable))
        if (reached := plan.rule.sample_size) != sample_size:
            self.trail.step(
                Code.ARROW,
                reached,
                f"The cell at n = {sample_size} and AQL {plan.aql_percent:g} % holds an arrow, "
                f"which leads {'down' if reached > sample_size else 'up'} to n = {reached}.",
                table=1,
            )
        return plan

    def by_rejectable(self, lot_size: int, rejectable: Quality) -> TabulatedPlan:
        """Schemes 2, 5 and 7."""
        sample_size = self._sample_size(lot_size)
        plan = self._one_for_each(rejectable, smallest=sample_size)[0]
        if (reached := plan.rule.sample_size) != sample_size:
            message = (
                f"No plan with n = {sample_size} is strict enough for the rejectable lot. "
                f"The first larger sample that has one is n = {reached}."
            )
            self.trail.step(Code.LARGER_SAMPLE, reached, message, table=3)
            self.trail.warn("larger_sample", message)
        self.trail.step(
            Code.AQL_FROM_LQ,
            plan.aql_percent,
            f"Among the plans with n = {reached}, the largest H₂ within "
            f"{_limit(rejectable)} is {self.index(plan.lq):.4g}, at AQL {plan.aql_percent:g} %.",
            table=3,
        )
        return plan

    def by_both(self, acceptable: Quality, rejectable: Quality) -> TabulatedPlan:
        """Scheme 3."""
        aql_percent = self._aql_percent(acceptable)
        column = [table.plan_at(size, aql_percent) for size in table.SAMPLE_SIZES]
        plan = next((plan for plan in column if self.meets(plan.lq, rejectable)), None)
        if plan is None:
            raise NoPlanError(
                f"At AQL {aql_percent:g} % the smallest LQ in the tables is "
                f"{100 * column[-1].lq:.3g} %, but only {rejectable.test_percent_failed:.3g} % of "
                "the rejectable lot fails in the test. Move the requirements further apart, or "
                "ask /v1/sampling/design for an exact plan.",
                "/acceptable",
                "/rejectable",
            )
        self.trail.step(
            Code.SMALLEST_SAMPLE,
            plan.rule.sample_size,
            f"At AQL {aql_percent:g} %, the smallest sample whose H₂ is within "
            f"{_limit(rejectable)} is n = {plan.rule.sample_size}, with {self.index(plan.lq):.4g}.",
            table=3,
        )
        return plan

    def candidates(self, rejectable: Quality) -> list[TabulatedPlan]:
        """Scheme 8: closest to the requirement first."""
        plans = self._one_for_each(rejectable, smallest=table.SAMPLE_SIZES[0])
        plans.sort(key=lambda plan: self.distance(plan.lq, rejectable.test_hazard_index))
        listed = "; ".join(
            f"n = {plan.rule.sample_size}, AQL {plan.aql_percent:g} %: {self.index(plan.lq):.4g}"
            for plan in plans
        )
        self.trail.step(
            Code.CANDIDATES,
            len(plans),
            f"For each sample size, the largest H₂ within {_limit(rejectable)}, closest first: "
            f"{listed}. The steps below are for the first.",
            table=3,
        )
        return plans

    def _sample_size(self, lot_size: int) -> int:
        sample_size = table.sample_size_for(lot_size)
        message = f"A lot of {lot_size} units takes a sample of n = {sample_size}."
        self.trail.step(Code.SAMPLE_SIZE, sample_size, message, table=1)
        return sample_size

    def _aql_percent(self, acceptable: Quality) -> float:
        meeting = [aql for aql in table.AQL_PERCENTS if self.meets(aql / 100, acceptable)]
        if not meeting:
            raise NoPlanError(
                f"Only {acceptable.test_percent_failed:.3g} % of the acceptable lot fails in the "
                f"test, and the smallest AQL is {table.AQL_PERCENTS[0]:g} %. {USE_THE_DESIGN}",
                "/acceptable",
            )
        aql_percent = meeting[-1]
        self.trail.step(
            Code.AQL,
            aql_percent,
            f"The largest H₁ within {_limit(acceptable)} is "
            f"{self.index(aql_percent / 100):.4g}, at AQL {aql_percent:g} %.",
            table=2,
        )
        return aql_percent

    def _one_for_each(self, rejectable: Quality, smallest: int) -> list[TabulatedPlan]:
        """For each sample size from `smallest` up, its most lenient plan that is strict enough."""
        rows = (table.plans_of(size) for size in table.SAMPLE_SIZES if size >= smallest)
        found = [plan for row in rows if (plan := self._most_lenient(row, rejectable))]
        if not found:
            strictest = table.plans_of(table.SAMPLE_SIZES[-1])[0]
            raise NoPlanError(
                f"Only {rejectable.test_percent_failed:.3g} % of the rejectable lot fails in the "
                f"test, and the smallest LQ is {100 * strictest.lq:.3g} %. {USE_THE_DESIGN}",
                "/rejectable",
            )
        return found

    def _most_lenient(
        self, plans: Iterable[TabulatedPlan], rejectable: Quality
    ) -> TabulatedPlan | None:
        meeting = [plan for plan in plans if self.meets(plan.lq, rejectable)]
        return meeting[-1] if meeting else None


def _limit(required: Quality) -> str:
    return f"{ALLOWANCE} × {required.test_hazard_index:.4g}"
