"""What a farm's files already hold, as a build would read them."""

import shutil
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import duckdb
import pandas as pd
from duckdb import DuckDBPyConnection

from bladewatch._build.resources import Resources
from bladewatch._era5.dataset import SAME_POINT_DEG, GridPoint, plausible_ranges
from bladewatch._errors import FarmError
from bladewatch._farm.files import list_files
from bladewatch._farm.folder import FarmFolder
from bladewatch._farm.schema import FarmConfig
from bladewatch._sql import literal
from bladewatch.readers._landing import Outcome, land
from bladewatch.readers._store import SAMPLES, SCHEMA

# A wind's components are of use only in one row.
_OTHER_COMPONENT = {"u100": "v100", "v100": "u100", "u10": "v10", "v10": "u10"}


@dataclass(frozen=True)
class Holdings:
    point: GridPoint
    scada_days: tuple[date, date] | None  # the first and the last
    hours: pd.DataFrame  # by hour and variable, whether the farm has it
    remarks: list[str]


@dataclass(frozen=True)
class _BesideTheBuild(FarmFolder):
    """The farm's own files, with an output folder that no build touches."""

    work: Path

    @property
    def output(self) -> Path:
        return self.work


def read_holdings(farm: FarmFolder, config: FarmConfig, work: Path) -> Holdings:
    """The files are landed in `work` and kept there, so that a later run parses only new ones."""
    beside = _BesideTheBuild(farm.root, work)
    options = Resources.of(config.compute).duckdb_options | {"temp_directory": str(work / "spill")}
    with duckdb.connect(config={name: str(value) for name, value in options.items()}) as con:
        _attach(con, beside.warehouse)
        try:
            remarks = _unread_scada(farm, land(con, beside, config))
        finally:
            shutil.rmtree(beside.scratch, ignore_errors=True)
        _keep_only_ends_of_scada(con)
        site = _site(con)
        point = GridPoint.nearest(*site)
        # Of two values for an hour, a build takes the nearer point's.
        is_near = (
            f"{_distance_deg('latitude', 'longitude', site)} <= "
            f"{_distance_deg(point.latitude, point.longitude, site)} + {SAME_POINT_DEG}"
        )
        remarks += _other_points(con, is_near)
        return Holdings(point, _scada_days(con), _hours(con, is_near), remarks)


def _attach(con: DuckDBPyConnection, path: Path) -> None:
    attach = f"attach {literal(path)} as warehouse"
    try:
        con.execute(attach)
    except duckdb.Error:  # It holds nothing that the files do not.
        for file in (path, path.with_name(f"{path.name}.wal")):
            file.unlink(missing_ok=True)
        con.execute(attach)


def _unread_scada(farm: FarmFolder, outcomes: list[Outcome]) -> list[str]:
    """Raises `FarmError` for a file without which the site or the ERA5 in hand is unknown."""
    failed = {each.path: str(each.message) for each in outcomes if each.outcome == "failed"}
    turbines, era5, scada = (
        [file.name for file in list_files(farm.root, folder)]
        for folder in ("turbines", "era5", "scada")
    )
    for name in ("turbines.csv", *turbines, "farm.yml", *era5):
        if name in failed:
            raise FarmError(failed[name])
    return [
        f"{name} cannot be read, so its days are not counted. bladewatch init says why."
        for name in scada
        if name in failed
    ]


def _keep_only_ends_of_scada(con: DuckDBPyConnection) -> None:
    """Or the farm would store all its records a second time."""
    for table in (f"{SCHEMA}.scada", f"{SCHEMA}.{SAMPLES}"):
        con.execute(
            f"""
            delete from {table} as records
            using (
                select source_file, min(timestamp) as first_at, max(timestamp) as last_at
                from {table} group by all
            ) as ends
            where records.source_file = ends.source_file
                and timestamp > first_at and timestamp < last_at
            """
        )


def _site(con: DuckDBPyConnection) -> tuple[float, float]:
    [(latitude, longitude)] = con.execute(
        f"select median(latitude), median(longitude) from {SCHEMA}.turbines"
    ).fetchall()
    if latitude is None or longitude is None or abs(latitude) > 90 or abs(longitude) > 360:
        raise FarmError(
            "the turbine table does not say where the farm is. Give the turbines a latitude and a "
            "longitude, in degrees."
        )
    return latitude, longitude


def _distance_deg(latitude: object, longitude: object, site: tuple[float, float]) -> str:
    """SQL for the macro `distance_m`, in degrees."""
    east = f"(({longitude} - ({site[1]}) + 900) % 360 - 180) * cos(radians({latitude}))"
    return f"sqrt(pow({latitude} - ({site[0]}), 2) + pow({east}, 2))"


def _other_points(con: DuckDBPyConnection, is_near: str) -> list[str]:
    rows = con.execute(
        f"""
        select min(source_file), count(*), is_near
        from (select source_file, bool_or({is_near}) as is_near from {SCHEMA}.era5 group by all)
        where is_near is not true group by all order by 1
        """
    ).fetchall()
    return [
        f"{name}{f' and {count - 1} more' * (count > 1)}: "
        + (
            "no grid point is named. If it is not the nearest, move this out of the farm and run "
            "again, so that the weather is from one place."
            if is_near is None
            else "not of the nearest grid point, so a build will prefer what is downloaded."
        )
        for name, count, is_near in rows
    ]


def _scada_days(con: DuckDBPyConnection) -> tuple[date, date] | None:
    """The last record is interpolated towards the hour after it."""
    [(first, last)] = con.execute(
        f"""
        select min(timestamp)::date, (max(timestamp) + interval 1 hour)::date
        from (select timestamp from {SCHEMA}.scada union select timestamp from {SCHEMA}.{SAMPLES})
        """
    ).fetchall()
    return (first, last) if first else None


def _hours(con: DuckDBPyConnection, is_near: str) -> pd.DataFrame:
    usable = {
        name: f"{name} between {low} and {high}" for name, (low, high) in plausible_ranges().items()
    }
    columns = [
        f"count(*) filter ({test} and {usable[_OTHER_COMPONENT.get(name, name)]}) > 0 as {name}"
        for name, test in usable.items()
    ]
    held = con.execute(
        f"""
        select date_trunc('hour', valid_time) as hour_start, {", ".join(columns)}
        from {SCHEMA}.era5 where ({is_near}) is not false group by all
        """
    )
    return held.df().set_index("hour_start")
