"""A simulated farm's tables, and the farm folder they are written to."""

import os
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import yaml

from bladewatch.simulation._changes import Erosion, RainErosion
from bladewatch.simulation._scenario import Economics, Period, Scenario, Study
from bladewatch.simulation._truth import Truth
from bladewatch.simulation._turbines.one_hertz import Sampler

_SOURCE_FOLDERS = ("scada", "alarms", "curtailment", "maintenance", "era5", "mast", "power_curves")


@dataclass(frozen=True, eq=False, repr=False)
class SimulatedFarm:
    """What `simulate` returns. Each frame has the columns of the farm folder's source of that name.

    Times are naive UTC and mark the start of their interval.
    """

    scenario: Scenario
    turbines: pd.DataFrame
    scada: pd.DataFrame
    alarms: pd.DataFrame
    curtailment: pd.DataFrame
    maintenance: pd.DataFrame
    era5: pd.DataFrame
    mast: pd.DataFrame
    power_curves: pd.DataFrame
    truth: Truth
    _samplers: dict[str, Sampler] = field(default_factory=dict)
    toggles: pd.DataFrame = field(default_factory=pd.DataFrame)

    def one_hertz_samples(self, turbine_id: str) -> pd.DataFrame:
        """One turbine's samples for the days in `Scenario.one_hertz`, made on each call."""
        if turbine_id not in self._samplers:
            raise ValueError(
                f"There are no 1 Hz samples of {turbine_id}. "
                "Set Scenario.one_hertz, and name a turbine of the farm."
            )
        return pd.concat(self._samplers[turbine_id].days(), ignore_index=True)

    def write(self, folder: str | os.PathLike[str]) -> None:
        """Write a farm folder, with the truth in `truth/`.

        Raises:
            FileExistsError: The folder holds a farm already. Its files would be lost or mixed in.
        """
        root = Path(folder)
        for name in ("farm.yml", "turbines.csv", "truth", "toggles", *_SOURCE_FOLDERS):
            path = root / name
            if path.is_file() or any(path.glob("*")):
                raise FileExistsError(f"{path} exists. Remove it, or write to another folder.")
        for name in ("truth", *_SOURCE_FOLDERS):
            (root / name).mkdir(parents=True, exist_ok=True)

        _write_csv(self.turbines, root / "turbines.csv")
        for name in ("alarms", "curtailment", "maintenance", "era5", "power_curves"):
            _write_csv(getattr(self, name), root / name / f"{name}.csv")
        if len(self.toggles):
            (root / "toggles").mkdir(exist_ok=True)
            _write_csv(self.toggles, root / "toggles" / "toggles.csv")
        is_wanted = {
            "jumps": self.scenario.jumps_per_year > 0,
            "toggled_energy": len(self.truth.toggled_energy) > 0,
            "blade_loss": any(
                isinstance(change, Erosion | RainErosion) for change in self.scenario.changes
            ),
        }
        for name, table in vars(self.truth).items():
            if is_wanted.get(name, True):
                _write_csv(table, root / "truth" / f"{name}.csv")
        _write_years(self.scada, root / "scada")
        _write_years(self.mast, root / "mast")
        for turbine_id, sampler in self._samplers.items():
            _write_samples(sampler, root / "scada" / f"1hz_{turbine_id}.parquet")
        settings = {
            "name": self.scenario.name,
            "timezone": "UTC",
            **_economics_settings(self.scenario.economics),
            "studies": [_study_settings(study, self.scenario) for study in self.scenario.studies],
        }
        text = yaml.dump(settings, Dumper=_PlainDumper, sort_keys=False, default_flow_style=None)
        (root / "farm.yml").write_text(text, encoding="utf-8")


class _PlainDumper(yaml.SafeDumper):
    """Spells out a date that occurs twice, since people edit this file."""

    def ignore_aliases(self, data: object) -> bool:
        return True


def _economics_settings(economics: Economics | None) -> dict[str, object]:
    if economics is None:
        return {}
    costs = {category: float(cost) for category, cost in economics.cost_per_turbine.items()}
    settings = {
        "currency": economics.currency,
        "price_per_mwh": float(economics.price_per_mwh),
        "cost_per_turbine": costs,
    }
    return {"economics": {key: value for key, value in settings.items() if value}}


def _study_settings(study: Study, scenario: Scenario) -> dict[str, object]:
    def days(period: Period) -> dict[str, object]:
        return {"from": period[0], "to": period[1]}

    settings: dict[str, object] = {"id": study.id, "test": list(study.test)}
    settings["controls"] = list(study.controls)
    if study.toggle:
        update = scenario._update_of(study, study.toggle)
        state: dict[str, object] = {"source": update.given_as}
        if update.given_as == "schedule":
            state = {"minutes": update.minutes}
        settings["toggle"] = {**days(study.toggle), **state}
    elif study.before and study.after:
        settings |= {"before": days(study.before), "after": days(study.after)}
    else:
        work = {turbine_id: days(period) for turbine_id, period in study.work.items()}
        settings |= {"work": work, "window_days": study.window_days}
    settings |= {
        "further_periods": {name: days(period) for name, period in study.further_periods.items()},
        "window_lengths": study.window_lengths,
        "turbine_pairs": study.turbine_pairs,
        "cost_per_turbine": float(study.cost_per_turbine or 0),
    }
    return {key: value for key, value in settings.items() if value}


def _write_csv(table: pd.DataFrame, path: Path) -> None:
    table.to_csv(path, index=False, date_format="%Y-%m-%d %H:%M:%S", lineterminator="\n")


def _write_years(table: pd.DataFrame, folder: Path) -> None:
    years = table["timestamp"].dt.year
    for year in years.unique():
        table[years == year].to_parquet(folder / f"{year}.parquet", index=False)


def _write_samples(sampler: Sampler, path: Path) -> None:
    days = (pa.Table.from_pandas(day, preserve_index=False) for day in sampler.days())
    first = next(days)
    with pq.ParquetWriter(path, first.schema) as writer:
        writer.write_table(first)
        for day in days:
            writer.write_table(day)
