"""From the cells of `raw` to the view `typed`: house columns in house units, and clock times.

Beside the values, each row of `typed` has `problem` if it cannot be read, or `skip` if it can but
has no place in the warehouse. Each time column `t` comes with `t_offset_s` and `t_has_time`.
An optional column `c` whose cell cannot be read has the reason in `c_fault`.
"""

import re
from dataclasses import dataclass, field

import pyarrow as pa
from duckdb import DuckDBPyConnection

from bladewatch._farm.source_options import SourceOptions
from bladewatch._signals import Signal, sources
from bladewatch._sql import literal
from bladewatch.readers._tables.columns import Column, Part, family
from bladewatch.readers._tables.layout import Layout
from bladewatch.readers._tables.turbines import Turbines
from bladewatch.readers._values.cells import as_text, is_blank
from bladewatch.readers._values.numbers import as_number, decimal_sign, is_measured
from bladewatch.readers._values.stamps import read_stamps
from bladewatch.readers._values.switches import as_state_number

OTHER_HEADER = "a header with its columns in another order; split the file here"

_WHOLE_FARM = ("all", "all turbines", "farm", "wind farm", "park", "site", "*", "-")
_TOTALS = ("total", "totals", "sum", "grand total")
# Text that is often a whole number, which pandas writes as 7.0 if its column has a gap.
_NUMBERED = ("code", "severity", "station_id", "erosion_grade")


class Typist:
    """Writes the SQL for one loaded table."""

    def __init__(
        self,
        con: DuckDBPyConnection,
        layout: Layout,
        options: SourceOptions,
        turbines: Turbines,
        tag_join: str = "",
    ) -> None:
        self._con, self._layout, self._options = con, layout, options
        self._signals = sources()[layout.source]
        self._rows = f"raw {tag_join}"
        self._tag_join = tag_join
        cells = list(dict.fromkeys(column.cell for column in layout.columns))
        stored = con.sql(f"select {', '.join(cells)} from {self._rows}").types
        self._types = dict(zip(cells, map(str, stored), strict=True))

        name, setting = layout.table.name, f"sources.{layout.source}"
        numbers = {
            column.cell: column.header
            for column in self._of_type("number")
            if self._types[column.cell] == "VARCHAR" and column.indexes
        }
        self._decimal = options.decimal or decimal_sign(
            con, name, numbers, layout.table.delimiter, f"{setting}.decimal"
        )
        self.fallible: set[str] = set()  # the columns that have a `_fault`
        self._stretched = {family(name) for each in options.stretches for name in each.units}
        times = {column.cell: self._types[column.cell] for column in self._of_type("time")}
        self._stamps = read_stamps(con, name, times, options, setting)
        self._names_turbines = "turbine_id" in layout.names and layout.source != "turbines"
        if self._names_turbines:
            self._look_up_turbines(turbines)

    def create_view(self) -> None:
        selects = " union all by name ".join(self._select(part) for part in self._layout.parts)
        self._con.execute(f"create temp view typed_cells as {selects}")

    def _of_type(self, kind: str) -> list[Column]:
        parts = self._layout.parts
        return [part[name] for part in parts for name in part if self._signals[name].type == kind]

    def _look_up_turbines(self, turbines: Turbines) -> None:
        """Make `turbine_names`: each spelling in the file, and the turbine that it means."""
        spellings = set()
        for part in self._layout.parts:
            column = part["turbine_id"]
            rows = f"from {self._rows}" if column.indexes or self._tag_join else ""
            text = as_text("cell", self._types[column.cell])
            spellings |= set(
                self._con.execute(
                    f"select cell::varchar, {text} "
                    f"from (select distinct {column.cell} as cell {rows})"
                ).fetchall()
            )
        if self._layout.source in ("curtailment", "toggles"):
            spellings = {
                (cell, text)
                for cell, text in spellings
                if text and (turbines.get(text) or text.lower() not in _WHOLE_FARM)
            }
        found = [{"cell": c, "text": t, "id": turbines.get(t)} for c, t in spellings if t]
        schema = pa.schema(dict.fromkeys(("cell", "text", "id"), pa.string()))
        self._con.register("found_names", pa.Table.from_pylist(found, schema=schema))
        self._con.execute("create or replace temp table turbine_names as from found_names")
        self._con.unregister("found_names")

    def _select(self, part: Part) -> str:
        query = _Query(joins=[self._tag_join])
        for name, column in part.items():
            signal = self._signals[name]
            if name == "turbine_id" and self._names_turbines:
                self._turbine(query, signal, column)
            elif signal.type == "time":
                self._time(query, signal, column)
            elif signal.type == "number":
                self._number(query, signal, column)
            elif signal.type == "switch":
                self._switch(query, signal, column)
            else:
                text = _where(column.applies, as_text(column.cell, self._types[column.cell]))
                if name in _NUMBERED:
                    text = f"regexp_replace({text}, '^(\\d+)\\.0+$', '\\1')"
                if name == "turbine_id":  # Of the turbine table itself.
                    query.skips.append(_where(f"lower({text}) in {_TOTALS}", "'a row of totals'"))
                query.add(signal, text, is_required=signal.is_required)

        # These two explain a row that would otherwise look unreadable.
        explanations = ["null::varchar"]
        if self._tag_join:
            query.values.append("tags.tag")
            explanations.append(
                _where("problem is null and tags.name is null", "'its tag is not used'")
            )
        texts = {c.cell: c.header for c in part.values() if re.fullmatch(r"c\d+", c.cell)}
        if len(texts) > 1 and all(self._types[cell] == "VARCHAR" for cell in texts):
            cells = [f"trim({cell}, '# ')" for cell in texts]
            headers = [literal(header.strip("# ")) for header in texts.values()]
            same = " and ".join(map("{} = {}".format, cells, headers))
            explanations.insert(0, _where(same, "'the header again'"))
            # In a row that cannot be read anyway, two cells that name columns are a new header.
            named = " + ".join(f"({cell} in ({', '.join(headers)}))::integer" for cell in cells)
            problem = f"coalesce({', '.join(query.problems)})"
            is_header = f"{problem} is not null and {named} > 1"
            query.problems = [_where(is_header, literal(OTHER_HEADER)), problem]
        explained = f"coalesce({', '.join(explanations)})"
        indexes = sorted({index for column in part.values() for index in column.indexes})
        used = ", ".join(f"c{index}" for index in indexes)
        return f"""
            select
                line,
                if({explained} is null, coalesce({", ".join(query.problems)}), null) as problem,
                coalesce({", ".join([explained, *query.skips])}) as skip,
                coalesce(content, concat_ws(' | ', {used})) as content,
                {", ".join(query.values)}
            from (
                select {", ".join(query.readings)}
                from raw {" ".join(stamp.join for stamp in self._stamps.values())}
            ) {" ".join(query.joins)}
        """

    def _is_blank(self, column: Column) -> str:
        if self._types[column.cell] == "VARCHAR":
            return is_blank(column.cell, self._options.missing_values)
        return f"coalesce({column.cell}::varchar in ('nan', '-nan'), true)"

    def _turbine(self, query: "_Query", signal: Signal, column: Column) -> None:
        query.joins.append(
            f"left join turbine_names as names on names.cell = {column.cell}::varchar"
        )
        query.values.append("names.id as turbine_id")
        unknown = """'turbine "' || names.text || '" is not in the turbine table'"""
        query.skips.append(_where("names.id is null", unknown))
        if signal.is_required:
            query.problems.append(_where("names.text is null", "'no turbine'"))

    def _number(self, query: "_Query", signal: Signal, column: Column) -> None:
        stored_type, read = self._types[column.cell], f"{signal.name}_as_read"
        decimal = self._decimal if column.indexes else "."
        query.readings.append(f"{as_number(column.cell, stored_type, decimal)} as {read}")
        if stored_type == "VARCHAR":
            unreadable = f"{read} is null and not {self._is_blank(column)}"
            fault = _where(column.applies, _fault(unreadable, column, "is not a number"))
            # A long table's row has no other cell, and a reading belongs to its height.
            is_whole_row = signal.is_required or bool(column.applies) or signal.name == "height_m"
            self._blame(query, signal, fault, is_whole_row)
        value = read
        if (column.scale, column.offset) != ("1.0", "0.0"):
            # Rounding lets 0.3 MW and 300 kW be the same number.
            value = f"round({read} * {column.scale}::double + {column.offset}::double, 9)"
        value = _where(
            column.applies, _where(is_measured(read, self._options.missing_values), value)
        )
        if family(signal.name) in self._stretched:
            query.values.append(
                f"{_where(f'{value} is not null', read)} as {signal.name}_as_written"
            )
        # A SCADA row without power is a record of a gap.
        query.add(signal, value, is_required=signal.is_required and self._layout.source != "scada")

    def _switch(self, query: "_Query", signal: Signal, column: Column) -> None:
        """The share of the time for which it is on, or NaN for a word that is not understood.

        Such a row is kept, since it ends the state before it.
        """
        read = f"{signal.name}_as_read"
        query.readings.append(f"{as_state_number(column.cell)} as {read}")
        missing = self._options.missing_values
        is_empty = (
            f"{is_blank(f'{column.cell}::varchar', missing)} "
            f"or ({read} is not null and not ({is_measured(read, missing)}))"
        )
        value = f"case when {is_empty} then null when {read} between 0 and 1 then {read} "
        value = _where(column.applies, value + "else 'nan'::double end")
        fault = _fault(f"isnan({value})", column, "is not on or off, 1 or 0, true or false")
        self._blame(query, signal, fault, is_whole_row=False)
        query.add(signal, value, is_required=False)

    def _blame(self, query: "_Query", signal: Signal, fault: str, is_whole_row: bool) -> None:
        if is_whole_row:
            query.problems.append(fault)
        else:
            self.fallible.add(signal.name)
            query.values.append(f"{fault} as {signal.name}_fault")

    def _time(self, query: "_Query", signal: Signal, column: Column) -> None:
        stamp, name, read = self._stamps[column.cell], signal.name, f"{signal.name}_as_read"
        query.readings += [
            f"{stamp.clock} as {read}",
            f"({stamp.offset_s})::integer as {name}_offset_s",
            f"{stamp.has_time_of_day} as {name}_has_time",
        ]
        query.values += [f"{name}_offset_s", f"{name}_has_time"]
        unreadable = f"{read} is null and not {self._is_blank(column)}"
        self._blame(query, signal, _fault(unreadable, column, "is not a time"), signal.is_required)
        # Databases write 1900, 1970 or 9999 for an event that has not ended.
        first_year = 1940 if self._layout.source == "era5" else 1980
        in_range = f"{read} >= timestamp '{first_year}-01-01' and {read} < timestamp '2100-01-01'"
        if signal.is_required:
            query.problems.append(
                _fault(f"not ({in_range})", column, f"is not in {first_year} to 2099")
            )
        query.add(signal, _where(in_range, read), is_required=signal.is_required)


@dataclass
class _Query:
    """The pieces of one part's select. `readings` are parsed once, in a subquery."""

    joins: list[str]
    readings: list[str] = field(default_factory=lambda: ["raw.*"])
    values: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=lambda: ["problem"])
    skips: list[str] = field(default_factory=list)

    def add(self, signal: Signal, value: str, is_required: bool) -> None:
        self.values.append(f"{value} as {signal.name}")
        if is_required:
            self.problems.append(_where(f"{value} is null", f"'no {signal.name}'"))


def _where(condition: str, value: str) -> str:
    return f"case when {condition} then {value} end" if condition else value


def _fault(condition: str, column: Column, what: str) -> str:
    before, after = literal(f'{column.header}: "'), literal(f'" {what}')
    return _where(condition, f"{before} || left({column.cell}::varchar, 60) || {after}")
