"""What a table's unread columns hold."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd
from duckdb import DuckDBPyConnection

from bladewatch._farm.source_options import SourceOptions
from bladewatch._units import split_unit
from bladewatch.readers._tables.headers import HeaderMatcher
from bladewatch.readers._tables.layout import Layout
from bladewatch.readers._tables.turbines import Turbines
from bladewatch.readers._tables.wide import turbines_and_signals
from bladewatch.readers._values.switches import STATE_WORDS

# A judgement: enough for quantiles, also of each of a long table's tags.
_ROWS = 20_000
# A judgement: a column is of a kind if so many of its filled cells are.
MOST = 0.8
# A judgement: a turbine that yaws is nearer the wind than this for half of the time.
_VANE_DEG = 30
_DATE = r"\d{1,4}[-/. ]\w{1,9}[-/. ,]+\d{1,4}|[A-Za-z]{3,9} \d\d?,? \d{4}"
_CLOCK = r"\d\d?:\d\d"


@dataclass(frozen=True)
class Profile:
    header: str
    cells: pd.Series  # the filled ones, as text
    stated_unit: str = ""

    @cached_property
    def unit(self) -> str:
        return self.stated_unit or split_unit(self.header)[1]

    @cached_property
    def numbers(self) -> pd.Series:
        """Empty unless the column is one of numbers."""
        numbers = pd.to_numeric(self.cells.str.replace(",", "."), errors="coerce").dropna()
        return numbers if len(numbers) >= MOST * len(self.cells) else numbers[:0]

    @property
    def is_about_zero(self) -> bool:
        """As the wind's angle to the nacelle is, and no bearing."""
        low, high = self.numbers.quantile([0.25, 0.75])
        return bool(-_VANE_DEG < low < 0 < high < _VANE_DEG)

    @cached_property
    def has_dates(self) -> bool:
        return bool(self.cells.str.contains(_DATE).mean() >= MOST)

    @cached_property
    def has_clocks(self) -> bool:
        return bool(self.cells.str.contains(_CLOCK).mean() >= MOST)

    @property
    def has_states(self) -> bool:
        """On and off, in words or as 1 and 0."""
        plain = self.cells.str.normalize("NFKD").str.replace(r"[^ -~]|[.,]0+$", "", regex=True)
        return bool(plain.str.lower().isin({*STATE_WORDS, "0", "1"}).mean() >= MOST)

    @cached_property
    def letters(self) -> float:
        """In an average cell."""
        return float(self.cells.str.count(r"[A-Za-zÀ-ÿ]").mean())


def column_profiles(con: DuckDBPyConnection, layout: Layout, indexes: list[int]) -> pd.DataFrame:
    """Some rows from all over the table, as text, with a column for each index."""
    layout.table.load(con, indexes)
    cells = ", ".join(f"trim(c{index}::varchar) as c{index}" for index in indexes)
    rows = con.sql(f"select {cells} from raw order by hash(line) limit {_ROWS}").df()
    return rows.astype("string").set_axis(indexes, axis="columns")


def filled(cells: pd.Series) -> pd.Series:
    return cells[~cells.fillna("").str.lower().isin(["", "-", "nan", "na", "n/a", "null"])]


def unread_headers(layout: Layout, options: SourceOptions, turbines: Turbines) -> dict[int, str]:
    """By index, as a mapping has to name them: a wide table's without their turbine, and once."""
    names, used = layout.table.heading.names, set(layout.indexes)
    if layout.source == "scada" and "turbine_id" not in {
        name for part in layout.parts for name, column in part.items() if column.indexes
    }:
        signals = turbines_and_signals(layout.table, turbines)
        names = [signal or name for name, (_, signal) in zip(names, signals, strict=True)]
    matcher = HeaderMatcher(layout.source, options)
    first = {
        name: index
        for index, name in reversed(list(enumerate(names)))
        if name and index not in used and not matcher.is_refused(name)
    }
    return {index: name for name, index in sorted(first.items(), key=lambda pair: pair[1])}


def tag_profiles(
    tags: pd.Series, values: pd.Series, matcher: HeaderMatcher, turbines: Turbines
) -> tuple[list[Profile], set[str]]:
    """A long table's unknown tags, and the house columns that its other tags give."""
    profiles, known = {}, set()
    for tag, cells in values.groupby(tags):
        name = str(tag) if matcher.match(str(tag)) else (turbines.split(str(tag)) or ("", tag))[1]
        if match := matcher.match(name):
            known.add(match.name)
        elif not matcher.is_refused(name):
            profiles[name] = Profile(name, filled(cells))
    return list(profiles.values()), known
