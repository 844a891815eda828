import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._farm.folder import FarmFolder
from bladewatch._warehouse.context import Dbt
from bladewatch._warehouse.landing.farm_tables import grades_table


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    dbt.config(materialized="cached")
    return grades_table(FarmFolder.from_environment())
