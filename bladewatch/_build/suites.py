"""Run one layer's Great Expectations suite on its tables."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import yaml
from duckdb import ColumnExpression, ConstantExpression, DuckDBPyRelation

from bladewatch._build.met_history import MetHistory
from bladewatch._build.validation import Unmet, find_unmet
from bladewatch._incremental.processes import Standby
from bladewatch._project import PROJECT_DIR

_EXAMPLES = 3
_COLUMN_ARGUMENTS = ("column", "column_A", "column_B", "column_list")


@dataclass
class Check:
    """One expectation on one table, and how it fared over all of the table's batches."""

    table_name: str
    expectation: str
    arguments: dict[str, Any]
    rule: str
    meaning: str
    is_critical: bool
    status: str = "passed"  # or warned, failed, crashed
    unexpected_count: int = 0
    examples: list[str] = field(default_factory=list)

    @property
    def columns(self) -> list[str]:
        named = (self.arguments.get(key, []) for key in _COLUMN_ARGUMENTS)
        return [name for names in named for name in ([names] if isinstance(names, str) else names)]

    @property
    def condition_columns(self) -> list[str]:
        return [*self.arguments.get("where", {}), *self.arguments.get("unless", {})]

    @property
    def stops_build(self) -> bool:
        return self.status in ("failed", "crashed")

    @property
    def message(self) -> str | None:
        if self.status == "passed":
            return None
        place = ", column ".join(filter(None, [self.table_name, " and ".join(self.columns)]))
        if self.status == "crashed":
            return f"{place}: {self.expectation} could not run. {self.examples[0]}"
        count = f" Rows affected: {self.unexpected_count:,}." if self.unexpected_count else ""
        examples = "".join(f"\n  for example {row}" for row in self.examples[:_EXAMPLES])
        return f"{place}: {self.meaning}{count}{examples}"


def read_suite(layer: str) -> dict[str, Any]:
    text = (PROJECT_DIR / "expectations" / f"{layer}.yml").read_text(encoding="utf-8")
    return dict(yaml.safe_load(text))


def run_suite(
    layer: str, tables: Mapping[str, DuckDBPyRelation], history: MetHistory | None = None
) -> list[Check]:
    """Every expectation of `expectations/<layer>.yml`, with its outcome."""
    outcomes, running, history = [], deque[_Validation](), history or MetHistory()
    for name, entry in read_suite(layer).items():
        checks = [_check(name, dict(written)) for written in entry["expectations"]]
        time = entry.get("split_by", "")
        for batch in _batches(tables[name], entry.get("batch_by")):
            parts = history.parts(name, _narrowed(batch, checks, [time]), time)
            unmet = [(key, _validate(_narrowed(rows, checks).df(), checks)) for key, rows in parts]
            running.append(_Validation(batch, checks, entry.get("show", []), unmet))
            # The next batch is fetched while this one is validated.
            if len(running) > 1:
                running.popleft().note_unmet(history)
        outcomes += checks
    for last in running:
        last.note_unmet(history)
    return outcomes


@dataclass(frozen=True)
class _Validation:
    batch: DuckDBPyRelation
    checks: list[Check]
    shown: list[str]
    unmet: list[tuple[str | None, Future[dict[int, Unmet]]]]

    def note_unmet(self, history: MetHistory) -> None:
        """What any part leaves unmet is judged on the whole batch. Only that gets counts and
        examples, which cost more than verdicts."""
        places = set[int]()
        for key, unmet in self.unmet:
            places.update(unmet.result())
            if key and not unmet.result():
                history.add(key)
        if doubted := [self.checks[place] for place in sorted(places)]:
            frame = _narrowed(self.batch, doubted, self.shown).df()
            # Examples must not depend on the order of building.
            frame = frame.sort_values(list(frame.columns), ignore_index=True)
            for place, result in _validate(frame, doubted, _EXAMPLES).result().items():
                _note(doubted[place], result, frame, self.shown)


def _validate(
    frame: pd.DataFrame, checks: list[Check], examples: int = 0
) -> Future[dict[int, Unmet]]:
    expectations = [(check.expectation, check.arguments) for check in checks]
    return Standby.submit(find_unmet, frame, expectations, examples)


def _check(table_name: str, written: dict[str, Any]) -> Check:
    expectation, meaning = written.pop("type"), written.pop("meaning").strip()
    rule = written.pop("rule", meaning.split(". ")[0].removesuffix(".") + ".")
    is_critical = written.pop("severity", "critical") == "critical"
    return Check(table_name, expectation, written, rule, meaning, is_critical)


def _batches(table: DuckDBPyRelation, batch_by: str | None) -> Iterator[DuckDBPyRelation]:
    """The table in pieces that fit in memory. An empty table is one empty piece."""
    keys = table.select(batch_by).distinct().order(batch_by).fetchall() if batch_by else []
    for (key,) in keys:
        column = ColumnExpression(str(batch_by))
        yield table.filter(column.isnull() if key is None else column == ConstantExpression(key))
    if not keys:
        yield table


def _narrowed(
    rows: DuckDBPyRelation, checks: list[Check], shown: Sequence[str] = ()
) -> DuckDBPyRelation:
    needed = {*shown, *(name for c in checks for name in c.columns + c.condition_columns)}
    return rows.select(*[name for name in rows.columns if name in needed] or rows.columns[:1])


def _note(check: Check, result: Unmet, frame: pd.DataFrame, shown: list[str]) -> None:
    """Add one batch's unmet expectation to its check."""
    if result.crash is not None:
        check.status, check.examples = "crashed", [result.crash]
    if check.status == "crashed":
        return
    check.status = "failed" if check.is_critical else "warned"
    check.unexpected_count += result.row_count
    rows = frame.loc[result.example_rows]
    check.examples += [
        ", ".join(f"{name}={_plain(value)}" for name, value in row.items())
        for row in rows[list(dict.fromkeys(shown + check.columns))].to_dict("records")
    ]


def _plain(value: object) -> str:
    if pd.isna(value):
        return "null"
    return f"{value:.8g}" if isinstance(value, float) else str(value)
