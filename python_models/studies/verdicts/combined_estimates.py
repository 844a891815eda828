import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._warehouse.context import Dbt
from bladewatch._warehouse.studies.verdicts.judge import Assumptions
from bladewatch._warehouse.studies.verdicts.verdicts import combine_estimates


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    dbt.config(materialized="cached")
    return combine_estimates(
        dbt.ref("int_cases"),
        dbt.ref("int_case_estimates"),
        dbt.ref("weekly_readings"),
        dbt.ref("int_case_doubts"),
        dbt.ref("int_case_energy"),
        Assumptions.read(dbt.ref("farm_settings"), dbt.ref("event_categories")),
    )
