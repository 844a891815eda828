import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._warehouse.context import Dbt
from bladewatch._warehouse.studies.verdicts.judge import Assumptions
from bladewatch._warehouse.studies.verdicts.trial_planning import plan_trials


def model(dbt: Dbt, session: DuckDBPyConnection) -> pa.Table:
    dbt.config(materialized="cached")
    return plan_trials(
        dbt.ref("int_cases"),
        dbt.ref("weekly_readings"),
        Assumptions.read(dbt.ref("farm_settings"), dbt.ref("event_categories")),
    )
