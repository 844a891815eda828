"""The power of a trial against its number of pairs, and the size of one on this farm."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise, product

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._incremental.splitting import fit_whole
from bladewatch._warehouse.studies.cases.cases import read_cases
from bladewatch._warehouse.studies.cases.trial_designs import PLANNING_MONTHS
from bladewatch._warehouse.studies.verdicts.judge import Assumptions, error_columns, read_weekly
from bladewatch.methods import Design, MeasuredError, pairs_needed, trial_power
from bladewatch.methods._statistics.durations import WHOLE_DAYS_PER_YEAR
from bladewatch.methods._statistics.levels import TEST_POWER
from bladewatch.methods._studies.verdicts.evidence import WeeklyResult

# The rows of the tables. Judgements: the sizes that blade work has, and the fleets that could try
# it.
_EFFECTS_PCT = (0.5, 1, 2, 3, 4, 5)
_PLANNED_EFFECTS_PCT = (0.5, 1, 2, 3)
_PAIR_COUNTS = (*range(2, 21), 25, 30, 40, 50, 75, 100)
# The customary power, and that of Maniaci et al. (2023).
_PLANNED_POWERS = (TEST_POWER, 0.9)
# Trials may read exactly zero, and a test needs a positive spread.
_MIN_SPREAD_PCT = 1e-6
_SCHEMA = pa.schema(
    dict.fromkeys(("study_id", "method"), pa.string())
    | dict.fromkeys(("spread_pct", "effect_pct"), pa.float64())
    | {"pair_count": pa.int64()}
    | dict.fromkeys(("one_sided_power", "two_sided_power"), pa.float64())
)
_PLAN_SCHEMA = pa.schema(
    dict.fromkeys(("months", "pair_count", "blade_repair_pair_count"), pa.int64())
    | dict.fromkeys(("effect_pct", "power", "spread_pct", "independent_trials"), pa.float64())
    | {"blade_repair_spread_pct": pa.float64(), "leans_on_prior": pa.bool_()}
)


def plan_trials(
    cases: DuckDBPyRelation, weekly: DuckDBPyRelation, assumptions: Assumptions
) -> pa.Table:
    """Pairs needed for each length of trial, from this farm's no-change trials of that length."""
    return fit_whole(_trial_plans, cases, weekly, assumptions)


def _trial_plans(
    cases: DuckDBPyRelation, weekly: DuckDBPyRelation, assumptions: Assumptions
) -> pa.Table:
    """Work that may move the anemometers may move all alike, which no number of pairs averages
    away. So only a blade repair is planned with them."""
    found, rows = read_weekly(weekly), []
    for months in PLANNING_MONTHS:
        cases_of_length = read_cases(cases.filter(f"planning_months = {months}"))
        trials = [(c.design, found[c.case_id]) for c in cases_of_length if c.case_id in found]
        days = [
            date.min + timedelta(round(share * months * WHOLE_DAYS_PER_YEAR / 12))
            for share in (0, 1, 2)
        ]
        before, after = [(first + timedelta(1), last) for first, last in pairwise(days)]
        pair = Design("test", ("control",), before, after)
        error = _pair_error(pair, trials, assumptions, None)
        repair = _pair_error(pair, trials, assumptions, assumptions.allowances_pct["blade_repair"])
        spread, repair_spread = (max(each.error_pct, _MIN_SPREAD_PCT) for each in (error, repair))
        rows += [
            {"months": months, "effect_pct": effect, "power": power}
            | {"pair_count": pairs_needed(effect, spread, power)}
            | {"blade_repair_pair_count": pairs_needed(effect, repair_spread, power)}
            | {"spread_pct": spread, "blade_repair_spread_pct": repair_spread}
            | error_columns(error)
            for effect, power in product(_PLANNED_EFFECTS_PCT, _PLANNED_POWERS)
        ]
    return pa.Table.from_pylist(rows, schema=_PLAN_SCHEMA)


def _pair_error(
    pair: Design,
    trials: list[tuple[Design, WeeklyResult]],
    assumptions: Assumptions,
    allowance_pct: float | None,
) -> MeasuredError:
    """As for a verdict: the weekly model's error, or the trials' if that is larger."""
    model = assumptions.model
    read = [(design, *each) for design, weekly in trials if (each := weekly.read(allowance_pct))]
    readings = [(design, change) for design, change, _, _ in read]
    measured = model.measure(pair, readings)
    if not read:
        return measured
    seen_pct = measured.error_pct
    if not assumptions.has_stated_prior:
        squares = [(error / d.prior_error_pct(model.prior_pct)) ** 2 for d, _, error, _ in read]
        share = float(np.mean(squares)) ** 0.5
        modelled_pct = share * pair.prior_error_pct(model.prior_pct)
        seen_pct = max(model.measure(pair, readings, share).error_pct, modelled_pct)
    unseen_pct = np.mean([unseen for *_, unseen in read])
    return replace(measured, error_pct=float(np.hypot(seen_pct, unseen_pct)))


def tabulate_power(site_averages: DuckDBPyRelation, settings: Mapping[str, float]) -> pa.Table:
    return fit_whole(_power_table, site_averages, settings)


def _power_table(site_averages: DuckDBPyRelation, settings: Mapping[str, float]) -> pa.Table:
    measured = site_averages.filter("spread_pct > 0").select("study_id, method, spread_pct")
    spreads = [(None, None, settings["stated_pair_spread_pct"]), *measured.fetchall()]
    rows = [
        (
            *(study_id, method, spread, effect, count),
            *(trial_power(effect, spread, count, two_sided=both) for both in (False, True)),
        )
        for (study_id, method, spread), effect, count in product(
            spreads, _EFFECTS_PCT, _PAIR_COUNTS
        )
    ]
    return pa.Table.from_pylist([dict(zip(_SCHEMA.names, r, strict=True)) for r in rows], _SCHEMA)
