import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._warehouse.context import Dbt
from bladewatch._warehouse.weekly.pair_vintages import fit_pair_vintages


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    dbt.config(materialized="cached")
    return fit_pair_vintages(dbt.ref("int_steady_hours"), dbt.ref("int_watches"))
