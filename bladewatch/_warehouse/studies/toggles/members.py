"""One turbine of a toggle study, with its controls, its placebos and its checks."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bladewatch._warehouse.studies.toggles import checks
from bladewatch._warehouse.studies.toggles.controls import Row, choose_controls
from bladewatch._warehouse.studies.toggles.farm_records import FarmRecords, Surroundings, Wake
from bladewatch._warehouse.studies.toggles.placebos import Placebo, campaign_placebos
from bladewatch.methods._statistics.durations import RECORDS_PER_HOUR, WHOLE_DAYS_PER_YEAR
from bladewatch.methods._studies.toggles.comparison import Comparison
from bladewatch.methods._studies.toggles.contrast import MIN_BLOCKS, block_switches, contrast
from bladewatch.methods._studies.toggles.long_term import long_term_weights
from bladewatch.methods._studies.toggles.switches import States

_Floats = NDArray[np.float64]

# As in int_toggle_climate. A judgement: a season has a day of records in most such bins.
WIND_BIN_MS = 2
_YEAR_HOURS = 24 * WHOLE_DAYS_PER_YEAR
# A judgement: a quantity that is known for less of the campaign cannot say what its weather was.
_MIN_KNOWN_SHARE = 0.8
_SOURCES = {"schedule": "schedule", "log": "log", "scada": "SCADA column"}


@dataclass(frozen=True)
class Member:
    """`design` is its row of `int_toggle_designs`, and `marks` those of `int_toggle_marks`, one for
    each record of `farm`."""

    design: Row
    farm: FarmRecords
    marks: pd.DataFrame
    wakes: Sequence[Wake]
    settings: Mapping[str, float]

    @property
    def name(self) -> str:
        return str(self.design["turbine_id"])

    @cached_property
    def candidates(self) -> list[Row]:
        return choose_controls(self.farm, self.name, self.design["candidates"], self.settings)

    @cached_property
    def controls(self) -> list[str]:
        return sorted(each["control_id"] for each in self.candidates if each["is_control"])

    @cached_property
    def around(self) -> Surroundings:
        return self.farm.surroundings(self.name, self.controls, self.wakes)

    @cached_property
    def comparison(self) -> Comparison:
        is_on = self._numbers("is_on")
        states = States(is_on, np.isfinite(is_on) & self.marks["unsettled"].isna().to_numpy())
        operation = self.farm.operation(self.name, self.around, sum(states.usual_spells()))
        return Comparison(operation, states)

    @cached_property
    def objection(self) -> str | None:
        """Why it has no result."""
        states, switches = self.comparison.states, self.comparison.switches
        if np.isnan(states.is_on).all():
            return (
                "No record has a state yet. It comes from `toggle.minutes`, from a log in toggles/ "
                "or from the SCADA column toggle_state. List a turbine that is not switched itself "
                "under `toggle.group`."
            )
        if len(states.spells()) == 1:
            return (
                f"The {_SOURCES[self.design['source']]} shows only one state. A gap in it is no "
                "state, so it must list both on and off."
            )
        power = np.nan_to_num(self.comparison.operation.power_kw) * states.is_settled
        on, off = (power[states.is_on == state].sum() > 0 for state in (1, 0))
        if on != off and len(states.spells()) >= MIN_BLOCKS * block_switches(switches.spell):
            return f"It made nothing with the setting {'off' if on else 'on'}."
        if contrast(self.comparison.sums()) is None:
            return (
                f"Only {len(switches.at)} switches have usable records on both sides. An interval "
                f"needs {MIN_BLOCKS * block_switches(switches.spell)} with wind."
            )
        return None

    @cached_property
    def placebos(self) -> list[Placebo]:
        if self.objection or not self.settings["trial_count"]:
            return []
        states = self.comparison.states
        return [*campaign_placebos(self.farm, self.name, self.controls, self.wakes, states)]

    @cached_property
    def allowance_pct(self) -> float:
        return checks.daily_allowance_pct(self.comparison.switches, self.around.loads.size > 0)

    @cached_property
    def weather(self) -> dict[str, _Floats]:
        """By which its result is split. ERA5 stands in for what the controls do not give."""
        wind, direction = self.around.wind_ms, self.around.direction_deg
        return {
            "wind_speed": wind if self._is_known(wind) else self._numbers("era5_ms"),
            "direction": direction if self._is_known(direction) else self._numbers("era5_deg"),
        }

    @cached_property
    def long_term_weight(self) -> _Floats | None:
        """None if nothing says how the campaign's wind differed from the long term's."""
        climate = pd.DataFrame(self.design["climate"], columns=["source", "bin", "frequency_pct"])
        own = climate[climate["source"].isin(f"turbine {name}" for name in self.controls)]
        speeds, sectors = (climate[climate["source"] == n] for n in ("era5_ms", "era5_deg"))
        wind = WIND_BIN_MS * np.round(self.around.wind_ms / WIND_BIN_MS)
        margins = [
            (bins, rows.groupby("bin")["frequency_pct"].sum().to_dict())
            for bins, rows in (
                (wind, own)
                if len(own) and self._is_known(wind)
                else (WIND_BIN_MS * np.round(self._numbers("era5_ms") / WIND_BIN_MS), speeds),
                (self._numbers("era5_sector_deg"), sectors),
            )
            if len(rows) and self._is_known(bins)
        ]
        return long_term_weights(margins, self._is_available) if margins else None

    def energy(self) -> Row:
        """What it made with the setting on, and what it would make in a year with it off."""
        comparison, counted = self.comparison, self._is_available
        power, is_on = comparison.operation.power_kw, comparison.states.is_on
        weight = np.ones(len(power)) if self.long_term_weight is None else self.long_term_weight
        off = counted & (is_on == 0)
        compared = np.unique(comparison.switches.record)
        return {
            "on_mwh": power[counted & (is_on == 1)].sum() / RECORDS_PER_HOUR / 1000,
            "annual_mwh": _YEAR_HOURS / 1000 * np.average(power[off], weights=weight[off]),
            "record_count": len(compared),
        }

    def counts(self) -> list[Row]:
        """Each record of the campaign once, by the first reason that applies."""
        comparison = self.comparison
        is_far = ~np.isin(np.arange(self.farm.count), comparison.switches.record)
        reasons = comparison.left_out | {"other_state_far": is_far}
        later = np.select([*reasons.values()], [*reasons], "compared")
        rows = self.marks.assign(outcome=self.marks["unsettled"].fillna(pd.Series(later)))
        rows["state"] = pd.Series(comparison.states.is_on).map({1: "on", 0: "off"}).fillna("none")
        counted = rows.dropna(subset="interval_start").groupby(["outcome", "state"]).size()
        return [*counted.reset_index(name="record_count").to_dict("records")]

    def findings(self) -> list[Row]:
        if self.objection:
            return []
        comparison = self.comparison
        found = {
            "day_cycle": checks.check_day_cycle(comparison.switches, self.allowance_pct),
            "weather": checks.check_weather(comparison, self.around),
            "stops": checks.check_stops(comparison),
            "limits": checks.check_limits(comparison),
            "placebos": checks.check_placebos(self.placebos),
            "controls": checks.check_controls(
                self.candidates, self.around, self.design["has_layout"]
            ),
            "sources": checks.check_sources(
                self._numbers("disagrees"), _SOURCES[self.design["source"]]
            ),
        }
        return [{"check_name": name} | asdict(finding) for name, finding in found.items()]

    @property
    def _is_available(self) -> NDArray[np.bool_]:
        """Calm records count towards a year, whether or not a control could serve in them."""
        own, left_out = self.comparison.operation, self.comparison.left_out
        is_down = left_out["stop"] & (own.is_windy | (self.farm.column(self.name, "is_alarm") == 1))
        has_state = np.isfinite(self.comparison.states.is_on)
        return np.asarray(has_state & ~(left_out["missing"] | is_down | left_out["limit"]))

    def _numbers(self, column: str) -> _Floats:
        return np.asarray(self.marks[column].to_numpy(float, na_value=np.nan))

    def _is_known(self, values: _Floats) -> bool:
        return bool(np.isfinite(values[self.comparison.is_usable]).mean() >= _MIN_KNOWN_SHARE)
