import os
from functools import partial

import duckdb
import pytest

from bladewatch._errors import FarmError
from bladewatch._incremental import fits
from bladewatch._incremental.fits import Fits, Workshop, run_fits
from bladewatch._incremental.processes import LocalPool, Standby
from bladewatch._incremental.workers import Workers


def scaled_sum(rows, factor):
    return rows.aggregate(f"{factor} * sum(x)::double as total").to_arrow_table()


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.setattr(Fits, "workshop", Workshop(tmp_path))

    def run_each(*cases):
        asked = [partial(scaled_sum, duckdb.sql(f"select unnest({xs}) as x"), k) for xs, k in cases]
        totals = [table["total"][0].as_py() for table in run_fits("sums", asked)]
        return totals, Fits.workshop.counts["sums"]["made"]

    return run_each


def test_a_fit_is_made_again_only_for_other_rows_settings_or_code(run, monkeypatch):
    assert run(([1, 2], 1), ([5], 1)) == ([3, 5], 2)
    assert run(([2, 1], 1), ([5], 2), ([6], 1)) == ([3, 10, 6], 2)
    monkeypatch.setattr(fits, "code_digest", lambda: "a later version")
    assert run(([2, 1], 1)) == ([3], 1)


def test_a_damaged_fit_is_made_again_and_an_unused_one_is_deleted(run, tmp_path):
    run(([1], 1), ([2], 1))
    for path in (tmp_path / "sums").iterdir():
        path.write_bytes(path.read_bytes()[:40])
    assert run(([1], 1)) == ([1], 1)
    assert len(list((tmp_path / "sums").iterdir())) == 1


def test_a_worker_with_other_code_refuses():
    with pytest.raises(FarmError, match="another version"):
        fits._run("other code", scaled_sum, [])


@pytest.mark.parametrize("has_standby", [True, False])
def test_a_pool_of_two_has_two_processes_with_the_standby_and_outlives_an_error(has_standby):
    if has_standby:
        Standby.start(os.getpid)
    pool = LocalPool(2)
    try:
        with pytest.raises(ValueError, match="seven"):
            pool.submit(int, "seven").result()
        used = {each.result() for each in [pool.submit(os.getpid) for _ in range(8)]}
        assert len(used - {os.getpid()}) in ({2} if has_standby else {1, 2})
        assert (Standby.submit(os.getpid).result() in used) == has_standby
    finally:
        Standby.close()
        pool.shutdown()


def test_a_scheduler_address_that_is_none_is_a_plain_error():
    with pytest.raises(FarmError, match="bogus://127"):
        Workers(scheduler="bogus://127.0.0.1:1")
