"""Faults that show only when all of a farm's files have landed."""

from collections.abc import Iterator
from itertools import combinations

from duckdb import DuckDBPyConnection

from bladewatch._errors import FarmError
from bladewatch._farm.schema import FarmConfig
from bladewatch.readers._store import SAMPLES, SCHEMA
from bladewatch.readers._tables.missing_columns import missing_column
from bladewatch.readers._tables.turbines import Turbines

# One missing mapping fails every table in the same way.
_TABLES_NAMED = 3


def farm_faults(con: DuckDBPyConnection, config: FarmConfig, turbines: Turbines) -> Iterator[str]:
    yield from _unknown_study_turbines(config, turbines)
    yield from _unknown_listed_turbines(config, turbines)
    yield from _overlapping_clock_shifts(config, turbines)
    yield from _sources_of_strangers(con, turbines)
    yield from _tables_without_power(con)


def _unknown_study_turbines(config: FarmConfig, turbines: Turbines) -> Iterator[str]:
    for index, study in enumerate(config.studies):
        tests = "test" if study.test else "work" if study.work else "pairs"
        try:
            groups = [
                [
                    turbines.require(name, f"studies[{index}].{tests}")
                    for name in study.test_turbines
                ]
                + [turbines.require(name, f"studies[{index}].toggle.group") for name in study.group]
                + [
                    turbines.require(name, f"studies[{index}].{key}")
                    for name in study.controls_of(test) or []
                ]
                for test in study.test_turbines
                for key in ["pairs" if test in study.pairs else "controls"]
            ]
        except FarmError as error:
            yield str(error)
        else:
            if repeated := sorted({name for ids in groups for name in ids if ids.count(name) > 1}):
                yield f"farm.yml, studies[{index}]: {repeated[0]} is named more than once."


def _unknown_listed_turbines(config: FarmConfig, turbines: Turbines) -> Iterator[str]:
    lists = {
        f"{key}[{index}].turbines": span.turbines
        for key, spans in config.spans.items()
        for index, span in enumerate(spans)
    }
    for index, stretch in enumerate(config.options("scada").stretches):
        lists[f"sources.scada.stretches[{index}].turbines"] = stretch.turbines
    for key, names in (lists | {"verify_charts": config.verify_charts}).items():
        try:
            for name in names:
                turbines.require(name, key)
        except FarmError as error:
            yield str(error)


def _overlapping_clock_shifts(config: FarmConfig, turbines: Turbines) -> Iterator[str]:
    for (first, one), (second, other) in combinations(enumerate(config.clock_shifts), 2):
        ids = [set(map(turbines.get, each.turbines)) or set(turbines.ids) for each in (one, other)]
        if ids[0] & ids[1] and one.start < other.end and other.start < one.end:
            yield f"farm.yml, clock_shifts[{second}]: it overlaps clock_shifts[{first}]."


def _sources_of_strangers(con: DuckDBPyConnection, turbines: Turbines) -> Iterator[str]:
    """A source none of whose rows is about a listed turbine has its names wrong."""
    rows = con.execute(
        f"""
        with strangers as (
            select source_file, count(*) as row_count, min(reason) as reason
            from {SCHEMA}.rows_set_aside where reason like 'turbine "%' group by all
        )
        select min(source_file) filter (reason is not null), arg_min(reason, source_file)
        from {SCHEMA}.file_tables left join strangers using (source_file)
        group by source having sum(row_count) = sum(rows_read) order by all
        """
    ).fetchall()
    for name, reason in rows:
        yield (
            f"{name}: {reason}, and neither is any other in this source. The table has "
            f"{', '.join(turbines.ids[:10])}. Give other names for them under turbine_aliases in "
            "farm.yml."
        )


def _tables_without_power(con: DuckDBPyConnection) -> Iterator[str]:
    """A SCADA table may lack power only if it adds signals to days for which another has it."""
    tables = con.execute(
        f"""
        select source_file, headers, vendor, 'power_kw' in signals
        from {SCHEMA}.file_tables where source = 'scada' and rows_read > 0 order by source_file
        """
    ).fetchall()
    if all(has_power for *_, has_power in tables):
        return
    is_anywhere = any(has_power for *_, has_power in tables)
    alone = con.execute(
        f"""
        with days as (
            select distinct source_file, turbine_id, timestamp::date as day from {SCHEMA}.scada
            union
            select distinct source_file, turbine_id, timestamp::date from {SCHEMA}.{SAMPLES}
        ),
        powered as (
            select distinct turbine_id, day, true as has_power
            from days join {SCHEMA}.file_tables using (source_file) where 'power_kw' in signals
        )
        select source_file from days left join powered using (turbine_id, day)
        group by all having count(has_power) < count(*) / 2
        """
    ).fetchall()
    # Siemens always spreads its signals, so a month without its power table is only a gap.
    faults = [
        str(missing_column(name, "scada", ["power_kw"], headers))
        for name, headers, vendor, _ in tables
        if (name,) in alone and not (vendor == "siemens" and is_anywhere)
    ]
    yield from faults[:_TABLES_NAMED]
