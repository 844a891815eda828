"""The same toggle where nothing was switched: on the controls, and on earlier dates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from bladewatch._warehouse.studies.toggles.farm_records import FarmRecords, Wake
from bladewatch.methods._statistics.durations import RECORDS_PER_DAY
from bladewatch.methods._statistics.libraries import stats
from bladewatch.methods._studies.toggles.comparison import CHANCE_LEVEL, Comparison
from bladewatch.methods._studies.toggles.contrast import Contrast, contrast
from bladewatch.methods._studies.toggles.switches import States

# A judgement: with three controls, these give 14 placebos, which nearly always show an error
# that is twice what it was taken to be.
EARLIER_SPANS = 4


@dataclass(frozen=True)
class Placebo:
    turbine_id: str
    started_at: datetime
    shift_minutes: int
    found: Contrast


def placebos_of(
    farm: FarmRecords, name: str, controls: Sequence[str], wakes: Sequence[Wake], states: States
) -> Iterator[Placebo]:
    """In step with `states`, and half a spell later, which is a nearly independent reading."""
    cycle = sum(states.usual_spells())
    operation = farm.operation(name, farm.surroundings(name, controls, wakes), cycle)
    for shift in sorted({0, int(cycle // 4)}):
        if found := contrast(Comparison(operation, states.rolled(shift)).sums()):
            yield Placebo(name, farm.start, 10 * shift, found)


def campaign_placebos(
    farm: FarmRecords, name: str, controls: Sequence[str], wakes: Sequence[Wake], states: States
) -> Iterator[Placebo]:
    """Later dates are not used, so that new records leave a finished study as it was."""
    for control in controls:
        others = [each for each in controls if each != control]
        yield from placebos_of(farm, control, others, wakes, states)
    for span in range(1, EARLIER_SPANS + 1):
        start = farm.start - span * timedelta(farm.count / RECORDS_PER_DAY)
        earlier = FarmRecords(farm.rows, start, farm.count)
        if not (earlier.column(name, "is_toggled") == 1).any():
            yield from placebos_of(earlier, name, controls, wakes, states)


def scatter(placebos: Sequence[Placebo]) -> tuple[float, float]:
    """Their RMS in units of their own errors, and the most that chance would make of it."""
    count = len(placebos)
    rms = np.sqrt(np.mean([each.found.sigmas**2 for each in placebos]))
    return float(rms), float(np.sqrt(stats.chi2.isf(CHANCE_LEVEL, count) / count))


def error_factor(placebos: Sequence[Placebo]) -> float:
    """By how much the bootstrap's error has to grow. It never shrinks."""
    rms, limit = scatter(placebos) if placebos else (0, 0)
    return rms if rms > limit else 1
