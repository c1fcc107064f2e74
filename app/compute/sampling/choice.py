"""Choosing among the tabulated plans. Every comparison is of H = 100·t·λ(t) at the test time."""

from collections.abc import Mapping
from dataclasses import dataclass

from app.compute.errors import NoPlanError
from app.compute.notices import SEMICOLON, Figure, Joined, Notice, Phrase
from app.compute.sampling import table
from app.compute.sampling.inspection import InspectionLevel
from app.compute.sampling.quality import Quality, cumulative_hazard
from app.compute.sampling.search import within
from app.compute.sampling.table import TabulatedPlan
from app.compute.sampling.trail import SamplingStepCode as Code
from app.compute.sampling.trail import Trail

# The printed tables hold two or three figures, and the standard's examples round in their favour.
ALLOWANCE = 1.03
# Above every tabulated Λ, yet small enough that distances from it can be told apart.
HAZARD_CEILING = 10.0
USE_THE_DESIGN = "Test for longer, or ask /v1/sampling/design for an exact plan."


@dataclass(frozen=True, slots=True)
class PrintedColumn:
    """One shape's H as an inspector reads it: Table 2's by (AQL,), Table 3's by (n, AQL)."""

    acceptable: Mapping[tuple[float, ...], float]
    rejectable: Mapping[tuple[float, ...], float]


@dataclass(frozen=True, slots=True)
class _Cell:
    computed: float
    printed: float | None

    def meets(self, required: Quality) -> bool:
        return self._meets_as_computed(required) or (
            self.printed is not None and within(self.printed, required.test_hazard_index)
        )

    def shown(self, required: Quality) -> Figure:
        """The value by which the cell meets the requirement."""
        if self.printed is None or self._meets_as_computed(required):
            return self.computed
        return Phrase("sampling.as_printed", printed=self.printed, computed=self.computed)

    def _meets_as_computed(self, required: Quality) -> bool:
        return self.computed <= ALLOWANCE * required.test_hazard_index


@dataclass(frozen=True, slots=True)
class Chooser:
    """Finds plans of normal inspection."""

    shape: float
    level: InspectionLevel
    printed: PrintedColumn
    trail: Trail

    def index(self, fraction: float) -> float:
        """H for a fraction failed: what Tables 2 and 3 print."""
        return 100 * self.shape * cumulative_hazard(fraction)

    def distance(self, fraction: float, index: float) -> float:
        return abs(self.index(fraction) - min(index, 100 * self.shape * HAZARD_CEILING))

    def by_acceptable(self, lot_size: int, acceptable: Quality) -> TabulatedPlan:
        """Schemes 1, 4 and 6."""
        sample_size = self._sample_size(lot_size)
        plan = table.plan_at(sample_size, self._aql_percent(acceptable))
        if (reached := plan.rule.sample_size) != sample_size:
            message = Phrase(
                "sampling.steps.arrow",
                n=sample_size,
                aql=plan.aql_percent,
                direction=Phrase("sampling.down" if reached > sample_size else "sampling.up"),
                reached=reached,
            )
            self.trail.step(Code.ARROW, reached, message, table.holding(1, sample_size))
        return plan

    def by_rejectable(self, lot_size: int, rejectable: Quality) -> TabulatedPlan:
        """Schemes 2, 5 and 7."""
        sample_size = self._sample_size(lot_size)
        plan = self._one_for_each(rejectable, smallest=sample_size)[0]
        reached = plan.rule.sample_size
        if reached != sample_size:
            notice = Notice.of("sampling.larger_sample", n=sample_size, reached=reached)
            self.trail.step(Code.LARGER_SAMPLE, reached, notice.message, table=3)
            self.trail.notices.append(notice)
        message = self._about("sampling.steps.aql_from_lq", plan, rejectable)
        self.trail.step(Code.AQL_FROM_LQ, plan.aql_percent, message, table.holding(3, reached))
        return plan

    def by_both(self, acceptable: Quality, rejectable: Quality) -> TabulatedPlan:
        """Scheme 3."""
        aql_percent = self._aql_percent(acceptable)
        column = [table.plan_at(size, aql_percent) for size in table.sample_sizes_at(self.level)]
        plan = next((plan for plan in column if self._lq_cell(plan).meets(rejectable)), None)
        if plan is None:
            raise NoPlanError(
                f"At AQL {aql_percent:g} % the smallest LQ in the tables is "
                f"{100 * min(plan.lq for plan in column):.3g} %, but only "
                f"{rejectable.test_percent_failed:.3g} % of the rejectable lot fails in the test. "
                "Move the requirements further apart, or ask /v1/sampling/design for an exact "
                "plan.",
                "/acceptable",
                "/rejectable",
            )
        message = self._about("sampling.steps.smallest_sample", plan, rejectable)
        self.trail.step(Code.SMALLEST_SAMPLE, plan.rule.sample_size, message, table=3)
        return plan

    def candidates(self, rejectable: Quality) -> list[TabulatedPlan]:
        """Scheme 8: closest to the requirement first."""
        plans = self._one_for_each(rejectable, smallest=table.SAMPLE_SIZES[0])
        plans.sort(key=lambda plan: self.distance(plan.lq, rejectable.test_hazard_index))
        listed = [self._about("sampling.candidate", plan, rejectable) for plan in plans]
        message = Phrase(
            "sampling.steps.candidates", limit=_limit(rejectable), plans=Joined(listed, SEMICOLON)
        )
        self.trail.step(Code.CANDIDATES, len(plans), message, table=3)
        return plans

    def _aql_cell(self, aql_percent: float) -> _Cell:
        return _Cell(self.index(aql_percent / 100), self.printed.acceptable.get((aql_percent,)))

    def _lq_cell(self, plan: TabulatedPlan) -> _Cell:
        key = plan.rule.sample_size, plan.aql_percent
        return _Cell(self.index(plan.lq), self.printed.rejectable.get(key))

    def _about(self, key: str, plan: TabulatedPlan, rejectable: Quality) -> Phrase:
        index, limit = self._lq_cell(plan).shown(rejectable), _limit(rejectable)
        return Phrase(key, n=plan.rule.sample_size, aql=plan.aql_percent, index=index, limit=limit)

    def _sample_size(self, lot_size: int) -> int:
        sample_size = table.sample_size_for(lot_size, self.level)
        in_table_1 = self.level is InspectionLevel.GENERAL_2
        message = Phrase(
            "sampling.steps.sample_size" if in_table_1 else "sampling.steps.sample_size_at_level",
            lot_size=lot_size,
            n=sample_size,
            level=Phrase(f"sampling.level.{self.level}"),
            letter=table.code_letter(sample_size),
        )
        self.trail.step(Code.SAMPLE_SIZE, sample_size, message, 1 if in_table_1 else None)
        return sample_size

    def _aql_percent(self, acceptable: Quality) -> float:
        meeting = [aql for aql in table.AQL_PERCENTS if self._aql_cell(aql).meets(acceptable)]
        if not meeting:
            raise NoPlanError(
                f"Only {acceptable.test_percent_failed:.3g} % of the acceptable lot fails in the "
                f"test, and the smallest AQL is {table.AQL_PERCENTS[0]:g} %. {USE_THE_DESIGN}",
                "/acceptable",
            )
        aql = meeting[-1]
        index = self._aql_cell(aql).shown(acceptable)
        message = Phrase("sampling.steps.aql", limit=_limit(acceptable), index=index, aql=aql)
        self.trail.step(Code.AQL, aql, message, table=2)
        return aql

    def _one_for_each(self, rejectable: Quality, smallest: int) -> list[TabulatedPlan]:
        """For each sample size from `smallest` up, its most lenient plan that is strict enough."""
        rows = [table.plans_of(n) for n in table.sample_sizes_at(self.level) if n >= smallest]
        meeting = ([one for one in row if self._lq_cell(one).meets(rejectable)] for row in rows)
        found = [plans[-1] for plans in meeting if plans]
        if not found:
            raise NoPlanError(
                f"Only {rejectable.test_percent_failed:.3g} % of the rejectable lot fails in the "
                f"test, and the smallest LQ is {100 * min(row[0].lq for row in rows):.3g} %. "
                + USE_THE_DESIGN,
                "/rejectable",
            )
        return found


def _limit(required: Quality) -> Phrase:
    return Phrase("sampling.limit", allowance=ALLOWANCE, required=required.test_hazard_index)
