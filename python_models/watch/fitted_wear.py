import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._warehouse.context import Dbt
from bladewatch._warehouse.watch.wear import fit_wear


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    dbt.config(materialized="cached")
    return fit_wear(
        dbt.ref("int_watch_residuals"),
        dbt.ref("int_watches"),
        dbt.ref("int_lasting_work"),
        dbt.ref("fitted_changes"),
    )
