"""What a fit reads must come out the same to the last bit, however many threads add it up."""

import duckdb
import pytest

from bladewatch._incremental.digests import rows_digest


@pytest.mark.parametrize(
    "name",
    [
        "int_study_bins",
        "int_logistic_bins",
        "int_difference_bins",
        "int_control_curves",
        "int_pairs",
        "int_signal_weeks",
        "int_neighbour_weeks",
        "int_schedule_weeks",
        "long_term_wind",
    ],
)
def test_four_threads_give_the_bits_that_one_gave(real, name):
    model = real.models[name].model
    with duckdb.connect(real.root / "output" / "warehouse.duckdb", read_only=True) as con:
        con.execute("set threads = 4")
        assert rows_digest(con.sql(model.code)) == rows_digest(con.table(model.relation))
