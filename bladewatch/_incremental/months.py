"""Build a model month by month, and only the months whose inputs have changed.

The model is ordinary SQL. Each of its inputs that has a time column is cut down to the months that
are built and the model's `Reach` round them, so a month's rows must follow from those alone.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from duckdb import CatalogException, DuckDBPyConnection

from bladewatch._incremental.digests import columns_of, digest, span_digests
from bladewatch._incremental.ledger import Entry, Ledger, time_column, with_plain_names
from bladewatch._incremental.models import Model, create, discard
from bladewatch._incremental.progress import Progress
from bladewatch._sql import transaction

# What one query takes on. It bounds the memory of a first build.
_BATCH_ROWS = 2_000_000


def _shifted(month: datetime, months: int) -> datetime:
    year, index = divmod(12 * month.year + month.month - 1 + months, 12)
    return datetime(year, index + 1, 1)


@dataclass(frozen=True)
class Reach:
    """What a month's rows depend on besides that month. `margin_days` lie on both sides."""

    lookback_months: int = 0
    margin_days: int = 0

    @property
    def ages(self) -> range:
        """By how many months each month that is read is older."""
        beside = self.margin_days > 0
        return range(-beside, self.lookback_months + beside + 1)

    def span(self, first: datetime, end: datetime) -> tuple[datetime, datetime]:
        margin = timedelta(self.margin_days)
        return _shifted(first, -self.lookback_months) - margin, end + margin


@dataclass(frozen=True)
class _Wanted:
    inputs: str
    row_count: int


def build_months(
    con: DuckDBPyConnection,
    ledger: Ledger,
    model: Model,
    inputs: str,
    reach: Reach,
    batch_rows: int = _BATCH_ROWS,
) -> int:
    """Returns the number of months that were built."""
    timed = {name: column for name in model.parents if (column := time_column(con, name))}
    ledger.forget(con, model.relation, keep_months=True)
    _prepare_table(con, ledger, model)
    wanted = _wanted(con, ledger, model, timed, reach)
    entries = ledger.months(con, model.relation)
    # A month that has lost all its inputs is built once more, which empties it.
    wanted |= dict.fromkeys(entries.keys() - wanted.keys(), _Wanted("", 0))
    stale = {
        month: each
        for month, each in sorted(wanted.items())
        if month not in entries or entries[month].inputs != each.inputs
    }
    own_column = time_column(con, model.relation)
    with Progress(model.relation.split(".")[-1], len(stale), "months") as progress:
        for months in _batches(stale, batch_rows):
            first, end = months[0], _shifted(months[-1], 1)
            within = f"{own_column} >= '{first}' and {own_column} < '{end}'"
            query = _cut_down(model, timed, *reach.span(first, end))
            with transaction(con):
                con.execute(f"delete from {model.relation} where {within}")
                con.execute(f"insert into {model.relation} {query} where {within}")
                rows = con.table(model.relation).filter(within)
                made = span_digests(rows, f"date_trunc('month', {own_column})")
                new = {m: Entry(stale[m].inputs, *made.get(m, ("", 0))) for m in months}
                ledger.enter_months(con, model.relation, new)
            entries |= new
            progress.advance(len(months))
    content = [(month, each.content) for month, each in sorted(entries.items()) if each.row_count]
    columns = columns_of(con.table(model.relation))
    ledger.enter(con, model.relation, Entry(inputs, digest(columns, content)))
    return len(stale)


def _prepare_table(con: DuckDBPyConnection, ledger: Ledger, model: Model) -> None:
    """Start afresh if the table is missing, has other columns, or was not built by month."""
    try:
        fits = columns_of(con.table(model.relation)) == columns_of(con.sql(model.code))
    except CatalogException:
        fits = False
    if not (fits and ledger.months(con, model.relation)):
        discard(con, ledger, model)
        create(con, model, f"select * from (\n{model.code}\n) limit 0")


def _wanted(
    con: DuckDBPyConnection, ledger: Ledger, model: Model, timed: dict[str, str], reach: Reach
) -> dict[datetime, _Wanted]:
    timeless = [ledger.content(con, name) for name in model.parents if name not in timed]
    shared = digest(model.definition, reach, timeless)
    parts = [ledger.monthly_content(con, name, column) for name, column in timed.items()]
    ages = reach.ages
    return {
        month: _Wanted(
            digest(shared, [[part.get(_shifted(month, -age)) for age in ages] for part in parts]),
            max(part.get(month, ("", 0))[1] for part in parts),
        )
        for month in {_shifted(each, age) for each in set().union(*parts) for age in ages}
    }


def _batches(stale: dict[datetime, _Wanted], batch_rows: int) -> Iterator[list[datetime]]:
    batch: list[datetime] = []
    for month, wanted in stale.items():
        row_count = wanted.row_count + sum(stale[each].row_count for each in batch)
        if batch and (month != _shifted(batch[-1], 1) or row_count > batch_rows):
            yield batch
            batch = []
        batch.append(month)
    if batch:
        yield batch


def _cut_down(model: Model, timed: dict[str, str], first: datetime, end: datetime) -> str:
    stand_ins = ", ".join(
        f"{name.split('.')[-1]} as not materialized "
        f"(from {name} where {column} >= '{first}' and {column} < '{end}')"
        for name, column in timed.items()
    )
    return f"with {stand_ins} select * from (\n{with_plain_names(model.code, list(timed))}\n)"
