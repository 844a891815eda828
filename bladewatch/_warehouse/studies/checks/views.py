"""A case's records as residuals: against its neighbours' power, and against its own curve."""

from contextlib import suppress
from dataclasses import fields

import numpy as np
import pandas as pd

from bladewatch._warehouse.studies.cases.cases import Case
from bladewatch._warehouse.studies.neighbour_records import SLOT, NeighbourSource
from bladewatch._warehouse.studies.study_records import MIN_INPUT_COVERAGE
from bladewatch.methods import InsufficientDataError, neighbour_model
from bladewatch.methods._studies.checks.contrasts import Residuals
from bladewatch.methods._weekly.pair_weeks import power_curve_at

NEIGHBOURS, OWN_CURVE = "neighbours", "own_curve"


def read_views(case: Case, source: NeighbourSource) -> tuple[dict[str, Residuals], str]:
    """Those that the data allow, the own curve first, and the reason if one is missing."""
    views, reason = {}, ""
    for name, read in [(OWN_CURVE, _own_curve), *[(NEIGHBOURS, _neighbours)] * bool(case.controls)]:
        try:
            rows = read(case, source)
        except InsufficientDataError as error:
            reason = str(error)
            continue
        rows["day"] = (rows.index - pd.Timestamp(case.before_first_day)) / pd.Timedelta(days=1)
        views[name] = Residuals(*(rows[field.name].to_numpy() for field in fields(Residuals)))
    return views, reason


def own_curve_load(rows: pd.DataFrame) -> pd.Series:
    """What the curve of both periods together gives in each record's wind."""
    winds, loads = rows[["reference_wind_ms", "load"]].to_numpy(float).T
    return pd.Series(power_curve_at(winds, loads), rows.index)


def _neighbours(case: Case, source: NeighbourSource) -> pd.DataFrame:
    gathered = source.gather(case)
    records, found = gathered.records, neighbour_model(gathered.records)
    rows = pd.DataFrame(
        {
            "is_after": records.is_after,
            "block": records.block,
            "weight": found.weight,
            "expected": found.expected_load,
            "residual": records.load - found.expected_load,
            "direction_deg": records.direction_deg if records.direction_deg.any() else np.nan,
        },
        gathered.wind_ms.index.get_level_values(0),
    )
    return rows[rows["weight"] > 0].copy()


def _own_curve(case: Case, source: NeighbourSource) -> pd.DataFrame:
    """Net of the controls' own curves, which share the weather's effect on a curve."""
    test = _against_curve(source.turbine(case, case.turbine_id), source)
    controls = []
    for name in case.controls:
        with suppress(InsufficientDataError):
            controls.append(_against_curve(source.turbine(case, name), source).reindex(test.index))

    def across(values: list[pd.Series]) -> pd.Series:
        return pd.concat(values, axis=1, ignore_index=True).mean(axis=1)

    residual, witnesses = test["residual"], [test]
    if controls:
        residual = residual - across([rows["residual"] for rows in controls])
        # Its own direction moves with a turned nacelle.
        directions = across([rows["direction_deg"] for rows in controls])
        if directions[residual.notna()].notna().mean() >= MIN_INPUT_COVERAGE:
            witnesses = controls
    angles = [np.radians(rows["direction_deg"]) for rows in witnesses]
    rows = (
        test[["is_after", "block", "expected"]]
        .assign(
            residual=residual,
            east=across([np.sin(each) for each in angles]),
            north=across([np.cos(each) for each in angles]),
        )
        .dropna(subset="residual")
    )
    source.require_hours(rows)
    slots = rows.groupby(rows.index.floor(SLOT))
    means = slots.mean()
    return means.assign(
        is_after=means["is_after"] > 0,
        block=means["block"].round().astype(int),
        weight=slots.size().astype(float),
        direction_deg=np.degrees(np.arctan2(means["east"], means["north"])) % 360,
    )


def _against_curve(rows: pd.DataFrame, source: NeighbourSource) -> pd.DataFrame:
    if len(rows) and rows["reference_wind_ms"].isna().all():
        raise InsufficientDataError("This needs wind_speed_ms, or a control.")
    rows = rows.dropna(subset="reference_wind_ms")
    source.require_hours(rows)
    expected = own_curve_load(rows)
    return rows.assign(expected=expected, residual=rows["load"] - expected)
