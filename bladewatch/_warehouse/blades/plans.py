"""Each turbine's forecast and advice, and what each grade costs."""

from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from bladewatch._incremental.splitting import fit_whole
from bladewatch._warehouse.blades.worn_farm import Inputs, WornFarm, read_farm
from bladewatch.methods._blades.advice import Money, Prices, Signs, advise, loss_probability
from bladewatch.methods._blades.forecast import NOW, Forecast, summarise
from bladewatch.methods._blades.grades import loss_bins
from bladewatch.methods._blades.money import Terms
from bladewatch.methods._statistics.durations import WEEKS_PER_YEAR

# The forecast's step and reach, in months.
_STEP_MONTHS, _AHEAD_MONTHS = 3, 36
_LOSS = dict.fromkeys(("loss_pct", "lower_pct", "upper_pct"), pa.float64())
_SCHEMA = pa.schema(
    dict.fromkeys(("turbine_id", "action", "reason"), pa.string())
    | dict.fromkeys(("loss_probability", "exposure", *Money._fields), pa.float64())
    | {
        "planned_at": pa.timestamp("us"),
        "best_year": pa.int64(),
        "forecast": pa.list_(pa.struct({"months_ahead": pa.int64()} | _LOSS)),
        "grades": pa.list_(pa.struct({"grade": pa.float64()} | _LOSS)),
        "has_learnt_table": pa.bool_(),
    }
)


def fit_plans(inputs: Inputs, terms: DuckDBPyRelation) -> pa.Table:
    """A row per turbine with weeks enough, and one without a turbine for the grades."""
    return fit_whole(_blade_plans, terms, *inputs)


def _blade_plans(terms: DuckDBPyRelation, *tables: DuckDBPyRelation) -> pa.Table:
    farm = read_farm(Inputs(*tables))
    if not farm.turbines:
        return _SCHEMA.empty_table()
    listed = {row["turbine_id"]: row for row in terms.to_arrow_table().to_pylist()}
    chances = np.array([farm.scale.chances(each, farm.scale.grades) for each in farm.draws.tables])
    rows = [_plan(farm, name, listed[name], chances) for name in farm.turbines]
    losses = np.array([farm.scale.losses(table) for table in farm.draws.tables])
    rows.append(
        {
            "grades": _listed("grade", farm.scale.grades, losses),
            "has_learnt_table": farm.has_learnt_table,
        }
    )
    return pa.Table.from_pylist(rows, _SCHEMA)


def _plan(
    farm: WornFarm, name: str, terms: dict[str, Any], chances: NDArray[np.float64]
) -> dict[str, object]:
    """`chances` are by draw, grade and bin of the loss."""
    forecast, prices = farm.forecast(name), None
    if terms["repair_cost"] is not None:
        money = Terms(**{key: terms[key] for key in Terms.__dataclass_fields__})
        prices = Prices(money, terms["inspection_cost"])
    grades = chances[np.arange(len(chances)), :, loss_bins(forecast.seen(NOW)[:, 0])]
    witness = partial(farm.without_anemometers.forecast, name)
    months = _months(forecast)
    signs = Signs(terms["is_suspect"], terms["is_diagnosed"], farm.scale.best, grades)
    advice = advise(forecast, witness, signs, prices)
    return (advice.money._asdict() if advice.money else {}) | {
        "turbine_id": name,
        "action": advice.action,
        "reason": advice.reason,
        "planned_at": farm.calendar.start(farm.calendar.week_count),
        "loss_probability": loss_probability(forecast),
        "exposure": forecast.blades.exposure,
        "forecast": _listed("months_ahead", months, forecast.unrepaired(months / 12)),
    }


def _months(forecast: Forecast) -> NDArray[np.int64]:
    """From the last repair, or from its first records."""
    blades = forecast.blades
    first = blades.repairs[-1][1] + 1 if blades.repairs else blades.first_week
    steps = int((len(blades.ages) - 1 - first) / WEEKS_PER_YEAR * 12) // _STEP_MONTHS
    return np.arange(-steps * _STEP_MONTHS, _AHEAD_MONTHS + 1, _STEP_MONTHS)


def _listed(key: str, keys: NDArray[Any], draws: NDArray[np.float64]) -> list[dict[str, object]]:
    return [
        {key: each} | dict(zip(_LOSS, figures, strict=True))
        for each, figures in zip(keys.tolist(), summarise(draws).T.tolist(), strict=True)
    ]
