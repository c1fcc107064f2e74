"""The units whose failures are forecast, and the ages that they will pass through."""

from dataclasses import dataclass, replace

import numpy as np

from app.compute.arrays import Floats
from app.compute.field.grouping import grouped
from app.compute.samples.ragged import Ragged


@dataclass(frozen=True)
class Exposure:
    """Groups of units. A group still to enter service has minus its wait as its age."""

    ages: Floats
    units: Floats
    age_limit: float

    @classmethod
    def of(
        cls, in_service: Ragged, starts: Floats, future_units: Floats, age_limit: float | None
    ) -> "Exposure":
        limit = age_limit or np.inf
        ages, groups = np.unique(np.append(in_service.values, -starts), return_inverse=True)
        units = np.bincount(groups, np.append(in_service.counts, future_units)).astype(float)
        kept = (ages < limit) & (units > 0)
        return cls(ages[kept], units[kept], limit)

    @property
    def first_ages(self) -> Floats:
        return np.maximum(self.ages, 0)

    def last_ages(self, horizons: Floats) -> Floats:
        """Horizons by groups."""
        return np.clip(self.ages + horizons[:, None], 0, self.age_limit)

    def units_at_risk(self, horizons: Floats) -> Floats:
        """Those that will have served by each horizon."""
        latest_first = np.append(0, self.units[::-1].cumsum())
        return latest_first[np.searchsorted(-self.ages[::-1], horizons)]

    def in_few_groups(self) -> "Exposure":
        used = self.ages > 0
        ages, units = grouped(self.ages[used], self.units[used], np.log(self.ages[used]))
        ages, units = np.append(self.ages[~used], ages), np.append(self.units[~used], units)
        return replace(self, ages=ages, units=units)
