"""The power of a trial against its number of pairs."""

from collections.abc import Mapping
from itertools import product

import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch.methods import trial_power

_EFFECTS_PCT = (0.5, 1, 2, 3, 4, 5)
_PAIR_COUNTS = (*range(2, 21), 25, 30, 40, 50, 75, 100)
_SCHEMA = pa.schema(
    dict.fromkeys(("study_id", "method"), pa.string())
    | dict.fromkeys(("spread_pct", "effect_pct"), pa.float64())
    | {"pair_count": pa.int64()}
    | dict.fromkeys(("one_sided_power", "two_sided_power"), pa.float64())
)


def tabulate_power(site_averages: DuckDBPyRelation, settings: Mapping[str, float]) -> pa.Table:
    measured = site_averages.filter("spread_pct > 0").select("study_id, method, spread_pct")
    spreads = [(None, None, settings["stated_pair_spread_pct"]), *measured.fetchall()]
    rows = [
        (
            *(study_id, method, spread, effect, count),
            *(trial_power(effect, spread, count, two_sided=both) for both in (False, True)),
        )
        for (study_id, method, spread), effect, count in product(
            spreads, _EFFECTS_PCT, _PAIR_COUNTS
        )
    ]
    return pa.Table.from_pylist([dict(zip(_SCHEMA.names, r, strict=True)) for r in rows], _SCHEMA)
