"""Split a change in energy into weather and turbine (Latiffianti et al. 2022, section 3.2)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.estimates import InsufficientDataError
from bladewatch.methods._studies.changes import FittedChange, relative_change
from bladewatch.methods._studies.comparisons.kernel import Kernel, fit_kernel
from bladewatch.methods._studies.comparisons.low_rank import (
    MIN_FIT_RECORDS,
    Regression,
    shared_basis,
)
from bladewatch.methods._studies.comparisons.second_weather import (
    NOT_FITTED,
    change_in_second_weather,
    seen_weather,
)
from bladewatch.methods._studies.weather_records import WeatherRecords

_Floats = NDArray[np.float64]

Trimming = Literal["evenly", "lowest_wind"]


@dataclass(frozen=True, kw_only=True)
class EnergyDecomposition:
    """Each set's records after synchronisation, and the paper's terms (equations 4 to 13).

    The terms are in per cent of the two sets' mean energy. `change` is the turbine term in per cent
    of the first set's model. Like the term, it is over the weather of both sets.

    Attributes:
        observed: Each set's power, with stops imputed.
        modelled: For each set, a column of the first set's model and one of the second's.
        energy_change: The change in energy over all the second set's running, in its weather.
    """

    observed: tuple[_Floats, _Floats]
    modelled: tuple[_Floats, _Floats]
    change: FittedChange
    kernel: Kernel
    energy_change: FittedChange = NOT_FITTED

    def _pct(self, energy: float) -> float:
        return float(200 * energy / (self.observed[0].sum() + self.observed[1].sum()))

    @property
    def observed_pct(self) -> float:
        return self._pct(self.observed[1].sum() - self.observed[0].sum())

    @property
    def estimated_pct(self) -> float:
        return self._pct(self.modelled[1][:, 1].sum() - self.modelled[0][:, 0].sum())

    @property
    def weather_pct(self) -> float:
        return self._pct((self.modelled[1].sum() - self.modelled[0].sum()) / 2)

    @property
    def turbine_pct(self) -> float:
        return self._pct(sum(np.diff(both).sum() for both in self.modelled) / 2)


def decompose_energy(
    first: WeatherRecords,
    second: WeatherRecords,
    *,
    cut_in_ms: float,
    cut_out_ms: float,
    rated_ms: float | None = None,
    trimming: Trimming = "evenly",
    kernel: Kernel | None = None,
) -> EnergyDecomposition:
    """Fit tempGP to each set, and run each model through each set's weather.

    The longer set is first cut to the other's length: `evenly`, or by its `lowest_wind` as in the
    paper, which makes that set look windier. Power that is NaN or not positive is a stop, and is
    imputed by equation 14: zero outside the operating range, the mean power above `rated_ms` there,
    and the model elsewhere. Raises `InsufficientDataError` if a set has under 1,000 other records.
    """
    count = min(len(first), len(second))
    sets = [_trimmed(records, count, trimming) for records in (first, second)]
    in_range = [
        (each.inputs[:, 0] >= cut_in_ms) & (each.inputs[:, 0] <= cut_out_ms) for each in sets
    ]
    running = [_running(each, cut_in_ms, cut_out_ms) for each in sets]
    if (fewest := min(map(len, running))) < MIN_FIT_RECORDS:
        raise InsufficientDataError(
            f"A period has {fewest} records in normal operation; a model needs {MIN_FIT_RECORDS:,}."
        )
    kernel = kernel or fit_kernel(running)
    basis = shared_basis(kernel, running)
    fits = [Regression.fit(basis, records) for records in running]

    # Beyond what it has seen, a model falls back towards mean power. So the difference between the
    # models is held at the edge of what both have seen, and the rest of the way is weather.
    lows, highs = seen_weather(fits)
    low, high = lows.max(axis=0), highs.min(axis=0)
    weather = [each.inputs[rows].clip(low, high) for each, rows in zip(sets, in_range, strict=True)]

    observed, modelled, target = [], [], np.zeros_like(fits[0].weights)
    for own, (records, rows) in enumerate(zip(sets, in_range, strict=True)):
        both = np.zeros((count, 2))
        weights = np.c_[fits[0].weights, fits[1].weights]
        at_edge, total = basis.combine(weather[own], weights)
        target += total
        seen = records.inputs[rows].clip(lows[own], highs[own])
        own_kw, is_beyond = kernel.mean + at_edge[:, own], (seen != weather[own]).any(axis=1)
        own_kw[is_beyond] = fits[own].predict(seen[is_beyond])
        both[rows] = at_edge + (own_kw - at_edge[:, own])[:, None]
        imputed = both[:, own].clip(min=0)
        is_rated = rows & (records.inputs[:, 0] > (rated_ms or np.inf))
        if (is_rated & (records.power > 0)).any():
            imputed[is_rated] = records.power[is_rated & (records.power > 0)].mean()
        observed.append(np.where(rows & (records.power > 0), records.power, imputed))
        modelled.append(both)

    totals = np.vstack(modelled).sum(axis=0).tolist()
    influences = fits[0].influences(target), fits[1].influences(target)
    return EnergyDecomposition(
        observed=(observed[0], observed[1]),
        modelled=(modelled[0], modelled[1]),
        change=relative_change((totals[0], totals[1]), influences),
        kernel=kernel,
        energy_change=change_in_second_weather(fits, _running(second, cut_in_ms, cut_out_ms)),
    )


def _running(records: WeatherRecords, cut_in_ms: float, cut_out_ms: float) -> WeatherRecords:
    wind_ms = records.inputs[:, 0]
    return records.rows((wind_ms >= cut_in_ms) & (wind_ms <= cut_out_ms) & (records.power > 0))


def _trimmed(records: WeatherRecords, count: int, trimming: Trimming) -> WeatherRecords:
    if trimming == "lowest_wind":
        return records.rows(
            np.sort(np.argsort(records.inputs[:, 0], kind="stable")[len(records) - count :])
        )
    return records.rows(np.arange(count) * len(records) // max(count, 1))
