"""Long tables, in which each row names its signal in a tag and holds one value."""

from dataclasses import replace

import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._errors import FarmError
from bladewatch._farm.source_options import SourceOptions
from bladewatch._signals import sources
from bladewatch._sql import literal
from bladewatch.readers._formats.limits import MAX_TAGS
from bladewatch.readers._tables.columns import Column, convert
from bladewatch.readers._tables.headers import HeaderMatcher
from bladewatch.readers._tables.layout import Layout
from bladewatch.readers._tables.turbines import Turbines

_SCHEMA = pa.schema(
    {
        "tag": pa.string(),
        "unit": pa.string(),
        "turbine": pa.string(),
        "name": pa.string(),
        "rank": pa.int64(),
        "scale": pa.float64(),
        "shift": pa.float64(),
    }
)


def resolve_tags(
    con: DuckDBPyConnection, layout: Layout, options: SourceOptions, turbines: Turbines
) -> tuple[Layout, str, list[str]]:
    """The layout with a column per signal, the SQL join that it needs, and the tags not used."""
    [part] = layout.parts
    tag = f"{part['tag'].cell}::varchar"
    unit = f"coalesce({part['unit'].cell}::varchar, '')" if "unit" in part else "''"
    found = con.execute(
        f"select distinct {tag}, {unit} from raw where {tag} is not null order by all "
        f"limit {MAX_TAGS + 1}"
    ).fetchall()
    if len(found) > MAX_TAGS:
        raise FarmError(f"{layout.table.name} is over the limit of {MAX_TAGS:,} different tags.")

    matcher, signals = HeaderMatcher(layout.source, options), sources()[layout.source]
    rows, matches = [], {}
    for text, stated_unit in found:
        turbine_id, header = None, text
        if matcher.match(text) is None:
            turbine_id, header = turbines.split(text) or (None, text)
        match = matcher.match(header)
        if (
            match is None
            or signals[match.name].type not in ("number", "text", "switch")
            or match.name in part
        ):
            continue
        try:
            written = stated_unit or match.unit
            to_house = convert(signals[match.name], header, written, options, match.usual_unit)
        except ValueError as error:
            raise FarmError(f"{layout.table.name}: {error} Mend or unmap that tag.") from None
        matches[match.name] = match
        values = (
            text,
            stated_unit,
            turbine_id,
            match.name,
            match.rank,
            to_house.scale,
            to_house.offset,
        )
        rows.append(dict(zip(_SCHEMA.names, values, strict=True)))
    con.register("tag_rows", pa.Table.from_pylist(rows, schema=_SCHEMA))
    con.execute(
        "create or replace temp table tags as from tag_rows "
        "qualify rank = min(rank) over (partition by turbine, name)"
    )
    con.unregister("tag_rows")
    used = {text for (text,) in con.execute("select tag from tags").fetchall()}

    columns = {name: part[name] for name in part if name not in ("tag", "value", "unit")}
    if "turbine_id" not in columns:
        columns["turbine_id"] = Column(part["tag"].header, "tags.turbine")
    elif not columns["turbine_id"].indexes:  # A tag knows better than the name of its file.
        named = columns["turbine_id"]
        columns["turbine_id"] = replace(named, cell=f"coalesce(tags.turbine, {named.cell})")
    for name, match in matches.items():
        columns[name] = replace(
            part["value"],
            match=match,
            scale="tags.scale",
            offset="tags.shift",
            applies=f"tags.name = {literal(name)}",
        )
    join = f"left join tags on tags.tag = {tag} and tags.unit = {unit}"
    return replace(layout, parts=[columns]), join, sorted({text for text, _ in found} - used)
