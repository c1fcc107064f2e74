"""The switching rules of ISO 2859-1, between normal and tightened inspection."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from app.compute.notices import Notice, Phrase
from app.compute.sampling.inspection import InspectionSeverity

LOTS_REMEMBERED = 5
REJECTIONS_TO_TIGHTEN = 2
ACCEPTANCES_TO_RELAX = 5
REJECTIONS_TO_DISCONTINUE = 5


class LotOutcome(StrEnum):
    """The decision on a lot at its first inspection."""

    ACCEPT = "accept"
    REJECT = "reject"


class InspectionState(StrEnum):
    """`discontinued`: no lot is accepted by sampling until the supplier has mended the process."""

    NORMAL = "normal"
    TIGHTENED = "tightened"
    DISCONTINUED = "discontinued"


class SwitchingReason(StrEnum):
    """The rule that last changed the severity; `initial` if none has."""

    INITIAL = "initial"
    TWO_OF_FIVE_REJECTED = "two_of_five_rejected"
    FIVE_ACCEPTED = "five_accepted"
    FIVE_REJECTED = "five_rejected"


_STATE_AFTER = {
    SwitchingReason.TWO_OF_FIVE_REJECTED: InspectionState.TIGHTENED,
    SwitchingReason.FIVE_ACCEPTED: InspectionState.NORMAL,
    SwitchingReason.FIVE_REJECTED: InspectionState.DISCONTINUED,
}


@dataclass(frozen=True, slots=True)
class InspectedLot:
    decision: LotOutcome
    severity: InspectionState
    switch: SwitchingReason | None


@dataclass(frozen=True, slots=True)
class History:
    severity: InspectionState
    reason: SwitchingReason
    lots: list[InspectedLot]
    lots_before_switch: int

    @property
    def message(self) -> Phrase:
        return Phrase(f"sampling.switching.{self.reason}", lot=self.lots_before_switch)

    def notices(self) -> list[Notice]:
        if not any(lot.severity is InspectionState.DISCONTINUED for lot in self.lots):
            return []
        return [Notice.of("sampling.lots_after_discontinuation", lot=self.lots_before_switch)]


def follow(decisions: Sequence[LotOutcome], initial: InspectionSeverity) -> History:
    """Each rule looks only at the lots since the last switch."""
    state, reason, since = InspectionState(initial), SwitchingReason.INITIAL, 0
    lots, rejections = [], 0
    for count, decision in enumerate(decisions, 1):
        rejections += decision is LotOutcome.REJECT
        switch = _switch(state, decisions[max(since, count - LOTS_REMEMBERED) : count], rejections)
        lots.append(InspectedLot(decision, state, switch))
        if switch:
            state, reason, since, rejections = _STATE_AFTER[switch], switch, count, 0
    return History(state, reason, lots, since)


def _switch(
    state: InspectionState, latest: Sequence[LotOutcome], rejections: int
) -> SwitchingReason | None:
    match state:
        case InspectionState.NORMAL if latest.count(LotOutcome.REJECT) == REJECTIONS_TO_TIGHTEN:
            return SwitchingReason.TWO_OF_FIVE_REJECTED
        case InspectionState.TIGHTENED if rejections == REJECTIONS_TO_DISCONTINUE:
            return SwitchingReason.FIVE_REJECTED
        case InspectionState.TIGHTENED if latest.count(LotOutcome.ACCEPT) == ACCEPTANCES_TO_RELAX:
            return SwitchingReason.FIVE_ACCEPTED
    return None
