"""A build's last screen: what needs attention and what it is worth, the verdicts, and what next."""

import math
import os
import shlex
import subprocess
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from bladewatch._farm.folder import FarmFolder
from bladewatch._project import PROJECT_DIR
from bladewatch._results import open_results

# A terminal's usual height, and the width of this project's text.
_SCREEN_LINES = 24
_SCREEN_COLUMNS = 100
# A judgement: room for a study that is named after its work and date. A longer name is cut.
_NAME_COLUMNS = 40
# A judgement: enough for about nine changes. They come after what needs attention.
_CHANGE_LINES = 3

# The screen reads the report's own queries, so that both have the same words and sums.
_SOURCES = PROJECT_DIR / "reports" / "sources"

_Row = dict[str, Any]


@dataclass(frozen=True)
class _Listing:
    """Entries, the most important first. Each is a headline and its grounds."""

    title: str
    table: str
    entries: list[tuple[str, str]]

    def lines(self, most: int, is_explained: bool) -> list[str]:
        lines = _wrapped(self.title)
        for headline, grounds in self.entries[:most]:
            lines += _wrapped(headline, indent=2)
            if is_explained:
                lines += _wrapped(grounds, indent=4, hanging=0)
        if len(self.entries) > most:
            lines.append(f"  and {len(self.entries) - most:,} more in the table {self.table}")
        return lines


def summarise(farm: FarmFolder) -> list[str]:
    """As much as fits a screen. The grounds go first, and then the entries that matter least."""
    with open_results(farm) as results:
        results.execute((_SOURCES / "macros.sql").read_text(encoding="utf-8"))
        [whole] = _source(results, "farm")
        attention, verdicts = _attention(results, whole), _verdicts(results)
        blades, notes = _blades(results), [*_changes(results), *_findings(results)]
    steps = [f"Next: bladewatch report {_argument(farm.root)} --serve", f"Results: {farm.results}"]

    def screens() -> Iterator[list[str]]:
        sizes = [(_SCREEN_LINES, True, True), (_SCREEN_LINES, False, True)]
        sizes += [(most, False, False) for most in range(_SCREEN_LINES, 0, -1)]
        for most, explains_attention, explains_verdicts in sizes:
            parts = [
                [*attention.lines(most, explains_attention), *blades],
                verdicts.lines(most, explains_verdicts),
                [*notes, *steps],
            ]
            yield [*_heading(whole), *(line for part in parts for line in ["", *part])]

    for screen in screens():
        # A path is never cut, so the terminal may have to wrap it.
        if sum(math.ceil(len(line) / _SCREEN_COLUMNS) or 1 for line in screen) <= _SCREEN_LINES:
            break
    return screen


def _heading(farm: _Row) -> list[str]:
    facts = [_counted(farm["turbine_count"], "turbine")]
    if farm["recorded_count"] < farm["turbine_count"]:
        facts[0] += f" ({farm['recorded_count']} with records)"
    if farm["first_day"]:
        facts.append(f"{farm['first_day']:%Y-%m-%d} to {farm['last_day']:%Y-%m-%d}")
    if farm["record_count"]:
        facts.append(f"{farm['record_count']:,} records")
        facts.append(f"{farm['normal_pct']:.0f} % in normal operation")
    return _wrapped(f"{_name(farm['name'])}: {', '.join(facts)}.")


def _attention(results: DuckDBPyConnection, farm: _Row) -> _Listing:
    entries = []
    for item in _source(results, "attention", order="priority"):
        finding = ", ".join(filter(None, [item["headline"].lower(), _worth(item)]))
        subject = _name(item["turbine_id"] or "Farm")
        entries.append((f"{subject}: {finding}. {item['next_step']}", item["explanation"]))
    if not farm["watched_count"]:
        title = f"No turbine is watched for changes yet. {farm['unwatched_reason'] or ''}"
    elif entries:
        title = "What needs attention"
    else:
        title = f"Nothing needs attention on {_counted(farm['watched_count'], 'watched turbine')}."
    return _Listing(title, "attention_items", entries)


def _worth(item: _Row) -> str | None:
    best, upper = item["annual_loss_mwh"], item["annual_loss_upper_mwh"]
    if best is None:
        return None if upper is None else f"up to {upper:,.0f} MWh a year"
    span = "within a year" if item["kind"] == "unlogged_limit" else "a year"
    if item["annual_loss_value"] is None:
        return f"{best:,.0f} MWh {span}"
    return f"{_money(item['annual_loss_value'], item['currency'])} ({best:,.0f} MWh) {span}"


def _blades(results: DuckDBPyConnection) -> list[str]:
    # An earlier release's results have no plan.
    if ("blade_plan",) not in results.sql("show tables").fetchall():
        return []
    [total] = _source(results, "blade_totals")
    work = [
        f"{action} {_counted(count, 'turbine')}"
        for action in ("repair", "inspect")
        if (count := total[f"{action}_count"])
    ]
    if not (work or total["worn_count"]):
        return []
    cost = ""
    if total["worn_count"]:
        lost = f"{total['annual_loss_mwh']:,.0f} MWh"
        if (value := total["annual_loss_value"]) is not None:
            # A forecast, so it has two digits, as in the report.
            lost = f"{_money(float(f'{value:.2g}'), total['currency'])} ({lost})"
        cost = f" Wear costs about {lost} a year."
    return _wrapped(f"Blade plan: {', '.join(work) or 'no work is due'}.{cost} See blade_plan.")


def _verdicts(results: DuckDBPyConnection) -> _Listing:
    entries = []
    order = "verdict not in ('Gain', 'Loss'), changed_on desc, study_id"
    for study in _source(results, "studies", order):
        facts = [study["verdict"].lower()]
        if study["uplift_pct"] is not None:
            facts.append(f"{study['uplift_pct']:+z.1f} % ({study['interval_text']})")
        if study["verdict"] in ("Gain", "Loss") and study["annual_gain_mwh"] is not None:
            worth = f"{study['annual_gain_mwh']:+,.0f} MWh"
            if study["annual_value"] is not None:
                worth = f"{_money(study['annual_value'], study['currency'], '+')} ({worth})"
            facts.append(f"{worth} a year")
        entries.append((f"{_name(study['study_id'])}: {', '.join(facts)}", study["explanation"]))
    if not entries:
        return _Listing("There are no studies. Add one to farm.yml.", "study_verdicts", [])
    return _Listing(
        "Verdicts: the change in energy, and its 90 % interval", "study_verdicts", entries
    )


def _changes(results: DuckDBPyConnection) -> list[str]:
    changes = results.sql(
        """
        select turbine_id, shape, likely_cause from performance_changes
        order by ended_at is not null, annual_loss_upper_mwh desc, turbine_id, detected_at
        """
    ).fetchall()
    return _run_on(
        f"{_counted(len(changes), 'change')} in performance_changes:",
        [f"{_name(turbine)}: {shape}, {cause}" for turbine, shape, cause in changes],
        _CHANGE_LINES,
    )


def _findings(results: DuckDBPyConnection) -> list[str]:
    kinds = results.sql(
        "select kind, count(*) from data_findings group by kind order by count(*) desc, kind"
    ).fetchall()
    return _run_on(
        f"{_counted(sum(count for _, count in kinds), 'note')} in data_findings:",
        [kind.replace("_", " ") for kind, _ in kinds],
        most_lines=1,
    )


def _run_on(lead: str, phrases: list[str], most_lines: int) -> list[str]:
    """As many of the phrases as the lines hold, none of them broken."""
    if not phrases:
        return []
    lines, more = [lead], " ..."
    for phrase in phrases:
        if len(f"{lines[-1]} {phrase};{more}") <= _SCREEN_COLUMNS:
            lines[-1] += f" {phrase};"
        elif len(lines) < most_lines:
            lines.append(f"  {phrase};")
        else:
            return [*lines[:-1], lines[-1] + more]
    return [*lines[:-1], lines[-1].removesuffix(";") + "."]


def _source(results: DuckDBPyConnection, name: str, order: str = "all") -> list[_Row]:
    query = (_SOURCES / "results" / f"{name}.sql").read_text(encoding="utf-8")
    rows = results.sql(query).order(order)
    return [dict(zip(rows.columns, row, strict=True)) for row in rows.fetchall()]


def _wrapped(text: str, indent: int = 0, hanging: int = 2) -> list[str]:
    return textwrap.wrap(
        text,
        _SCREEN_COLUMNS,
        initial_indent=" " * indent,
        subsequent_indent=" " * (indent + hanging),
        break_on_hyphens=False,
    )


def _name(text: str) -> str:
    return text if len(text) <= _NAME_COLUMNS else text[:_NAME_COLUMNS].rstrip() + "..."


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _money(value: float, currency: str | None, sign: str = "-") -> str:
    return f"{value:{sign},.0f} {_name(currency or '')}".rstrip()


def _argument(folder: Path) -> str:
    """The folder as it can be typed into a command here."""
    here = Path.cwd()
    text = str(folder.relative_to(here) if folder.is_relative_to(here) else folder)
    if text.startswith("-"):
        text = f".{os.sep}{text}"
    return subprocess.list2cmdline([text]) if os.name == "nt" else shlex.quote(text)
