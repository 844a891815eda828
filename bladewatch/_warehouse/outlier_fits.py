"""Local outlier factors, per turbine and calendar month."""

from collections.abc import Mapping

import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._warehouse.per_turbine import each_turbine
from bladewatch.methods import outlier_factors

_SIGNALS = ["normalised_wind_speed_ms", "power_kw", "pitch_deg", "rotor_speed_rpm"]
_SCHEMA = pa.schema({"turbine_id": pa.string(), "interval_start": pa.timestamp("us")})


def find_outliers(records: DuckDBPyRelation, settings: Mapping[str, float]) -> pa.Table:
    operating = records.filter("is_operating and wind_speed_ms is not null").select(
        "turbine_id", "interval_start", "month_start", *_SIGNALS
    )
    found = [_SCHEMA.empty_table()]
    for _, own in each_turbine(operating, "interval_start"):
        for _, month in own.groupby("month_start"):
            factors = outlier_factors(month[_SIGNALS], round(settings["outlier_neighbours"]))
            outliers = month[factors > settings["max_outlier_factor"]]
            found.append(pa.Table.from_pandas(outliers, _SCHEMA).replace_schema_metadata())
    return pa.concat_tables(found)
