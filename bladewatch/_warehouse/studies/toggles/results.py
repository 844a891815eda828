"""The figures of one turbine, of all pooled, or of a group."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bladewatch._warehouse.studies.toggles.controls import Row
from bladewatch._warehouse.studies.toggles.members import WIND_BIN_MS, Member
from bladewatch._warehouse.studies.toggles.placebos import error_factor
from bladewatch.methods._statistics.durations import RECORDS_PER_DAY
from bladewatch.methods._statistics.levels import TEST_POWER
from bladewatch.methods._statistics.libraries import special
from bladewatch.methods._studies.toggles.comparison import Comparison, Group
from bladewatch.methods._studies.toggles.contrast import Contrast, contrast
from bladewatch.methods._studies.toggles.switches import Sums

_Floats = NDArray[np.float64]

# A judgement: the usual twelve sectors.
_SECTOR_DEG = 30
# A judgement: in a part with less of the energy, a few kW are tens of per cent.
_MIN_PART_SHARE = 0.005


@dataclass(frozen=True)
class Result:
    """A group's power is added up, and its first member's weather stands for all."""

    members: Sequence[Member]
    is_group: bool = False

    @cached_property
    def _compared(self) -> Sequence[tuple[Member, Comparison | Group]]:
        if self.is_group:
            return [(self.members[0], Group.of([each.comparison for each in self.members]))]
        return [(each, each.comparison) for each in self.members]

    @cached_property
    def _widening(self) -> tuple[float, float]:
        factor = max(error_factor(each.placebos) for each in self.members)
        return factor, max(each.allowance_pct for each in self.members)

    def figures(self) -> Row:
        """Empty if there is no result."""
        if not self.members:
            return {}
        sums = Sums.joined([compared.sums() for _, compared in self._compared])
        if not (found := self._contrast(sums)):
            return {}
        yearly = self._contrast(
            Sums.joined([c.sums(m.long_term_weight) for m, c in self._compared])
        )
        yearly, progress = yearly or found, [*self._progress(sums)]
        sigmas = special.stdtrit(found.freedom, TEST_POWER)
        return {
            "uplift_pct": found.uplift_pct,
            "error_pct": found.error_pct,
            "assumed_pct": found.assumed_pct,
            "margin_pct": found.margin_pct,
            "any_time_margin_pct": progress[-1]["any_time_margin_pct"],
            "power_margin_pct": sigmas * found.error_pct,
            "long_term_uplift_pct": yearly.uplift_pct,
            "long_term_error_pct": yearly.error_pct,
            "is_long_term": all(m.long_term_weight is not None for m, _ in self._compared),
            "switch_count": sum(len(compared.switches.at) for _, compared in self._compared),
            "parts": [*self._parts()],
            "progress": progress,
        }

    def _contrast(self, sums: Sums) -> Contrast | None:
        found = contrast(sums)
        return found.widened(*self._widening) if found else None

    def _progress(self, sums: Sums) -> Iterator[Row]:
        farm, first = self.members[0].farm, sums.at.min() // RECORDS_PER_DAY
        for day in range(first, sums.at.max() // RECORDS_PER_DAY + 1):
            if found := self._contrast(sums.until((day + 1) * RECORDS_PER_DAY)):
                yield {
                    "day": (farm.start + timedelta(int(day))).date(),
                    "uplift_pct": found.uplift_pct,
                    "margin_pct": found.margin_pct,
                    "any_time_margin_pct": found.any_time_margin_pct(day + 1 - first),
                }

    def _parts(self) -> Iterator[Row]:
        whole = sum(compared.running_sums().values[2].sum() for _, compared in self._compared)
        for split, width in (("wind_speed", WIND_BIN_MS), ("direction", _SECTOR_DEG)):
            bins = [width * np.round(m.weather[split] / width) % 360 for m, _ in self._compared]
            for centre in np.unique([each for b in bins for each in b[np.isfinite(b)]]):
                sums = Sums.joined(
                    [
                        compared.running_sums((own == centre).astype(float))
                        for own, (_, compared) in zip(bins, self._compared, strict=True)
                    ]
                )
                share = sums.values[2].sum() / whole
                if share >= _MIN_PART_SHARE and (found := self._contrast(sums)):
                    yield {
                        "split": split,
                        "centre": centre,
                        "uplift_pct": found.uplift_pct,
                        "margin_pct": found.margin_pct,
                        "energy_share_pct": 100 * share,
                    }
