"""Open a farm's published results."""

from collections.abc import Iterator
from contextlib import contextmanager

import duckdb

from bladewatch._errors import FarmError
from bladewatch._farm.folder import FarmFolder

RESULTS_FORMAT = 1
# Analysts with older clients cannot open a later one.
STORAGE_VERSION = "v1.4.0"


@contextmanager
def open_results(farm: FarmFolder) -> Iterator[duckdb.DuckDBPyConnection]:
    if not farm.results.exists():
        raise FarmError(f"{farm.root} has no results yet. Run bladewatch build first.")
    try:
        with duckdb.connect(farm.results, read_only=True) as results:
            [(found,)] = results.sql("select format_version from build_info").fetchall()
            if found > RESULTS_FORMAT:
                raise FarmError(f"{farm.results} is from a later Bladewatch. Upgrade this one.")
            yield results
    except duckdb.Error as error:
        raise FarmError(
            f"{farm.results} is damaged or from another version. Run bladewatch build first.\n"
            + str(error).splitlines()[0]
        ) from None
