"""The two methods of Latiffianti et al. (2022), each as a comparison of two frames of records."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from bladewatch._warehouse.studies.study_records import DENSITY, WIND, as_records, usable_inputs
from bladewatch.methods import (
    CurveComparison,
    EnergyDecomposition,
    Kernel,
    WeatherRecords,
    compare_power_curves,
    decompose_energy,
    select_inputs,
)
from bladewatch.methods._statistics.durations import RECORDS_PER_HOUR

Found = CurveComparison | EnergyDecomposition
Fitted = tuple[Found, dict[str, object]]


@dataclass
class Comparer(ABC):
    """Serves one test turbine's study. Its first comparison settles the inputs and the kernel, so
    that controls are smoothed alike and their change is comparable."""

    turbine: Mapping[str, float]
    settings: Mapping[str, float]
    _selected: list[str] = field(default_factory=list)
    _kernels: dict[tuple[str, ...], Kernel] = field(default_factory=dict)

    def compare(self, frames: Sequence[pd.DataFrame]) -> Fitted:
        """The comparison, and the fitted values for SQL to sum."""
        usable = usable_inputs(frames)
        if not self._selected:
            self._selected = [usable[i] for i in select_inputs(as_records(frames[0], usable))]
        # Density is always kept: it is the grid's second axis, and it carries the seasons.
        inputs = [
            name for name in dict.fromkeys([WIND, DENSITY, *self._selected]) if name in usable
        ]
        first, second = (as_records(frame, inputs) for frame in frames)
        found, fitted = self._fit(first, second, self._kernels.get(tuple(inputs)))
        self._kernels[tuple(inputs)] = found.kernel
        return found, fitted | {"inputs": inputs}

    @abstractmethod
    def _fit(self, first: WeatherRecords, second: WeatherRecords, kernel: Kernel | None) -> Fitted:
        """Raises `InsufficientDataError` if the records are too few."""


class CurveComparer(Comparer):
    def _fit(self, first: WeatherRecords, second: WeatherRecords, kernel: Kernel | None) -> Fitted:
        found = compare_power_curves(first, second, kernel)
        grid = {
            "wind_speed_ms": found.grid[:, 0],
            "first_kw": found.first,
            "second_kw": found.second,
            "band_kw": found.band,
            "weight": found.weight,
            "first_share": found.first_share,
            "second_share": found.second_share,
        }
        powers = [records.with_power().power for records in (first, second)]
        fitted: dict[str, object] = {
            "grid": pd.DataFrame(grid).to_dict("records"),
            "mean_powers_kw": [power.mean() for power in powers],
            "matched_pct": 100 * sum(found.matched_counts) / sum(map(len, powers)),
        }
        return found, fitted


class EnergyComparer(Comparer):
    def _fit(self, first: WeatherRecords, second: WeatherRecords, kernel: Kernel | None) -> Fitted:
        found = decompose_energy(
            first,
            second,
            cut_in_ms=self.turbine["cut_in_ms"],
            cut_out_ms=self.turbine["cut_out_ms"],
            rated_ms=self.turbine["rated_ms"],
            trimming="lowest_wind" if round(self.settings["trim_lowest_winds"]) else "evenly",
            kernel=kernel,
        )
        energies = [
            {
                "is_second": bool(index),
                "observed_kwh": observed.sum() / RECORDS_PER_HOUR,
                "first_model_kwh": modelled[:, 0].sum() / RECORDS_PER_HOUR,
                "second_model_kwh": modelled[:, 1].sum() / RECORDS_PER_HOUR,
            }
            for index, (observed, modelled) in enumerate(
                zip(found.observed, found.modelled, strict=True)
            )
        ]
        return found, {"energies": energies}
