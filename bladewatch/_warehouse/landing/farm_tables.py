"""A farm's `farm.yml`, and what became of its files, as tables."""

from dataclasses import asdict

import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._build.running import RunningBuild
from bladewatch._farm.folder import FarmFolder
from bladewatch._farm.loading import load_config
from bladewatch._farm.studies import Study, Toggle
from bladewatch.readers._landing import land, landed_turbines
from bladewatch.readers._store import known_files

STUDY_SCHEMA = pa.schema(
    {
        "study_id": pa.string(),
        "turbine_id": pa.string(),
        "before_first_day": pa.date32(),
        "before_last_day": pa.date32(),
        "after_first_day": pa.date32(),
        "after_last_day": pa.date32(),
        "origin": pa.string(),
        "has_work_dates": pa.bool_(),
        "category": pa.string(),
        "cost_per_turbine": pa.float64(),
        "price_per_mwh": pa.float64(),
        "controls": pa.list_(pa.string()),
        "methods": pa.list_(pa.string()),
        "further_periods": pa.list_(
            pa.struct({"period": pa.string(), "first_day": pa.date32(), "last_day": pa.date32()})
        ),
        "window_lengths": pa.bool_(),
        "turbine_pairs": pa.bool_(),
        "expected_losses": pa.list_(
            pa.struct(dict.fromkeys(("wind_speed_ms", "loss_pct"), pa.float64()))
        ),
    }
)
TOGGLE_SCHEMA = pa.schema(
    dict.fromkeys(("study_id", "turbine_id", "source", "category"), pa.string())
    | dict.fromkeys(("first_day", "last_day"), pa.date32())
    | dict.fromkeys(
        ("settling_minutes", "wanted_margin_pct", "cost_per_turbine", "price_per_mwh"), pa.float64()
    )
    | {"is_switched": pa.bool_(), "minutes": pa.int64(), "controls": pa.list_(pa.string())}
)


def landing_table(session: DuckDBPyConnection, farm: FarmFolder) -> pa.Table:
    """Land the farm's files. One row per file, or per fault of the farm as a whole."""
    outcomes = land(session, farm, load_config(farm))
    hashes = {path: content for path, (_, content, _) in known_files(session).items()}
    RunningBuild.current.record.inputs |= {
        "file_count": len(hashes),
        "changed_files": [
            {"path": each.path, "outcome": each.outcome, "sha256": hashes.get(each.path)}
            for each in outcomes
            if each.outcome in ("parsed", "removed")
        ],
    }
    rows = [asdict(each) | {"stops_build": each.outcome == "failed"} for each in outcomes]
    texts = dict.fromkeys(("path", "outcome", "message"), pa.string())
    return pa.Table.from_pylist(rows, schema=pa.schema(texts | {"stops_build": pa.bool_()}))


def details_table(farm: FarmFolder) -> pa.Table:
    config = load_config(farm)
    row = config.economics.model_dump() | {
        "name": config.name or farm.root.name,
        "timezone": config.timezone or "UTC",
        "costs_per_turbine": list(config.economics.cost_per_turbine.items()),
        "remaining_years": config.economics.years_left,
    }
    cost = pa.struct({"category": pa.string(), "cost": pa.float64()})
    texts = dict.fromkeys(("name", "timezone", "currency"), pa.string())
    money = {"price_per_mwh": pa.float64(), "costs_per_turbine": pa.list_(cost)}
    terms = dict.fromkeys(("discount_rate_pct", "repair_days", "remaining_years"), pa.float64())
    schema = pa.schema(texts | money | terms | {"end_of_life": pa.date32()})
    return pa.Table.from_pylist([row], schema=schema)


def grades_table(farm: FarmFolder) -> pa.Table:
    """One row per grade of the scale, best first."""
    blades = load_config(farm).blades
    places = range(len(blades.grades))
    return pa.table(
        {
            "grade": pa.array(places, pa.float64()),
            "label": pa.array(blades.grades, pa.string()),
            "stated_loss_pct": pa.array(map(blades.stated_losses_pct.get, places), pa.float64()),
        }
    )


def settings_table(farm: FarmFolder) -> pa.Table:
    config = load_config(farm)
    settings = config.all_settings()
    is_stated = [name in config.settings for name in settings]
    return pa.table({"name": [*settings], "value": [*settings.values()], "is_stated": is_stated})


def words_table(farm: FarmFolder) -> pa.Table:
    """The user's own words for maintenance categories, and for alarms' meanings and parties."""
    config = load_config(farm)
    lists = {("maintenance", name): words for name, words in config.maintenance_keywords.items()}
    meanings = config.alarms.model_dump()
    lists |= {("responsibility", p): words for p, words in meanings.pop("responsibility").items()}
    lists |= {("alarms", meaning): words for meaning, words in meanings.items()}
    rows = [
        {"source": source, "meaning": meaning, "word": word}
        for (source, meaning), words in lists.items()
        for word in words
    ]
    schema = pa.schema(dict.fromkeys(("source", "meaning", "word"), pa.string()))
    return pa.Table.from_pylist(rows, schema=schema)


def spans_table(session: DuckDBPyConnection, farm: FarmFolder) -> pa.Table:
    """One row per turbine and entry of `exclude` or `clock_shifts`."""
    config = load_config(farm)
    turbines = landed_turbines(session, config)
    schema = pa.schema(
        dict.fromkeys(("purpose", "turbine_id"), pa.string())
        | dict.fromkeys(("started_at", "ended_at"), pa.timestamp("us"))
        | {"minutes": pa.int64()}
    )
    rows = [
        (purpose, turbine_id, span.start, span.end, getattr(span, "minutes", None))
        for purpose, spans in config.spans.items()
        for span in spans
        for turbine_id in set(map(turbines.get, span.turbines)) or turbines.ids
    ]
    return pa.Table.from_pylist([dict(zip(schema.names, row, strict=True)) for row in rows], schema)


def verified_table(session: DuckDBPyConnection, farm: FarmFolder) -> pa.Table:
    config = load_config(farm)
    names = sorted({str(landed_turbines(session, config).get(n)) for n in config.verify_charts})
    return pa.table({"turbine_id": pa.array(names, pa.string())})


def studies_table(session: DuckDBPyConnection, farm: FarmFolder) -> pa.Table:
    """One row per study and test turbine. `controls` is null where they are to be chosen."""
    config = load_config(farm)
    turbines = landed_turbines(session, config)

    def row(study: Study, name: str) -> dict[str, object]:
        controls = study.controls_of(name)
        days = {
            f"{period}_{end}_day": day
            for period, window in study.windows(name).items()
            for end, day in zip(("first", "last"), window, strict=True)
        }
        return days | {
            "study_id": study.id,
            "turbine_id": turbines.get(name),
            "origin": "farm.yml",
            "has_work_dates": bool(study.work),
            "category": study.category,
            "cost_per_turbine": study.cost_per_turbine,
            "price_per_mwh": study.price_per_mwh,
            "controls": None if controls is None else [*map(turbines.get, controls)],
            "methods": sorted(set(study.methods)),
            "further_periods": [
                {"period": label, "first_day": period.first, "last_day": period.last}
                for label, period in study.further_periods.items()
            ],
            "window_lengths": study.window_lengths,
            "turbine_pairs": study.turbine_pairs,
            "expected_losses": sorted(study.expected_loss_pct.items()),
        }

    studies = [study for study in config.studies if not study.toggle]
    rows = [row(study, name) for study in studies for name in study.test_turbines]
    return pa.Table.from_pylist(rows, schema=STUDY_SCHEMA)


def toggles_table(session: DuckDBPyConnection, farm: FarmFolder) -> pa.Table:
    """One row per toggle study and turbine of its `test` or `group`."""
    config = load_config(farm)
    turbines = landed_turbines(session, config)

    def row(study: Study, toggle: Toggle, name: str) -> dict[str, object]:
        controls = study.controls_of(name)
        return {
            "study_id": study.id,
            "turbine_id": turbines.get(name),
            "is_switched": name not in study.group,
            "first_day": toggle.first,
            "last_day": toggle.last,
            "minutes": toggle.minutes,
            "source": "schedule" if toggle.minutes else toggle.source,
            "settling_minutes": toggle.settling_minutes,
            "wanted_margin_pct": toggle.margin_pct,
            "category": study.category,
            "cost_per_turbine": study.cost_per_turbine,
            "price_per_mwh": study.price_per_mwh,
            "controls": None if controls is None else [*map(turbines.get, controls)],
        }

    rows = [
        row(study, study.toggle, name)
        for study in config.studies
        if study.toggle
        for name in study.test_turbines + study.group
    ]
    return pa.Table.from_pylist(rows, schema=TOGGLE_SCHEMA)
