"""`fleet.duckdb`: the farms' findings side by side, and their maintenance pooled."""

import tempfile
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa

from bladewatch._errors import FarmError
from bladewatch._farm.folder import FarmFolder
from bladewatch._fleet import plan, pooling
from bladewatch._results import (
    STORAGE_VERSION,
    Comments,
    describe,
    move_into_place,
    open_results,
    read_comments,
)

_COLLECTED = (
    "attention_items",
    "event_category_tests",
    "event_impacts",
    "performance_changes",
    "study_verdicts",
    "turbine_verdicts",
    "turbines",
)
# An earlier release's results lack these.
_COLLECTED_IF_PRESENT = (
    "availability",
    "blade_forecasts",
    "blade_plan",
    "downtime_by_alarm",
    "downtime_by_party",
    "energy_losses",
    "operating_limits",
    "potential_errors",
    "study_checks",
    "toggle_estimates",
    "turbine_health",
)
_FARM_ID = "The name of the farm's folder."
_FARMS = {
    None: "One row per farm that was named.",
    "farm_id": _FARM_ID,
    "name": "Its name in farm.yml.",
    "status": "`published`, or `failed`. A farm that failed is here with its last good results.",
    "error": "Why it failed.",
    "published_at": "When its results were published, UTC. Null if it has none.",
}
_FARMS_SCHEMA = pa.schema(
    (name, pa.timestamp("us") if name == "published_at" else pa.string()) for name in _FARMS if name
)


def check_names(farms: Sequence[FarmFolder]) -> None:
    for name, count in Counter(farm.root.name for farm in farms).items():
        if count > 1:
            raise FarmError(f"{count} farms have a folder called {name}, which is their id.")


def write_fleet(path: Path, errors: Mapping[FarmFolder, str | None]) -> list[dict[str, Any]]:
    """Replaces the file whole. Returns the rows of its table `farms`."""
    collected: dict[str, list[pa.Table]] = defaultdict(list)
    comments: Comments = {"farms": _FARMS}
    farms = [
        _collect(farm, errors[farm], collected, comments)
        for farm in sorted(errors, key=lambda farm: farm.root.name)
    ]
    with tempfile.TemporaryDirectory(prefix=".draft-", dir=path.parent) as folder:
        draft = Path(folder, path.name)
        with duckdb.connect(
            draft, config={"storage_compatibility_version": STORAGE_VERSION}
        ) as con:
            con.from_arrow(pa.Table.from_pylist(farms, _FARMS_SCHEMA)).create("farms")
            if collected:
                for name, tables in collected.items():
                    rows = con.from_arrow(pa.concat_tables(tables, promote_options="default"))
                    if name == "blade_plan":
                        rows = plan.rank_together(rows)
                        comments[name] |= plan.DESCRIPTIONS
                    rows.create(name)
                con.from_arrow(pooling.pool_events(con.table("event_impacts"))).create(
                    "pooled_event_tests"
                )
                comments["pooled_event_tests"] = pooling.DESCRIPTIONS
            describe(con, "main", comments)
        move_into_place(draft, path)
    return farms


def _collect(
    farm: FarmFolder, error: str | None, collected: dict[str, list[pa.Table]], comments: Comments
) -> dict[str, Any]:
    row: dict[str, Any] = {"farm_id": farm.root.name}
    try:
        with open_results(farm) as results:
            query = "select name, published_at from farm cross join build_info"
            row |= results.sql(query).to_arrow_table().to_pylist()[0]
            present = {name for (name,) in results.sql("show tables").fetchall()}
            tables = {
                name: results.sql(
                    f"select ? as farm_id, * from {name}", params=[row["farm_id"]]
                ).to_arrow_table()
                for name in (*_COLLECTED, *sorted(present.intersection(_COLLECTED_IF_PRESENT)))
            }
            described = read_comments(results, "results", "main")
    except FarmError as unreadable:
        error = error or str(unreadable)
    else:
        for name, table in tables.items():
            collected[name].append(table)
            comments[name] = described[name] | {"farm_id": _FARM_ID}
    return row | {"status": "failed" if error else "published", "error": error}
