import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._warehouse.context import Dbt, read_settings
from bladewatch._warehouse.event_impacts import measure_events


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    return measure_events(
        dbt.ref("fitted_lifetimes"),
        dbt.ref("int_event_visits"),
        dbt.ref("int_lasting_work"),
        read_settings(dbt.ref("farm_settings")),
    )
