"""What a person wants to read when a build has published."""

import textwrap

from bladewatch._farm.folder import FarmFolder
from bladewatch._results import open_results

_FINDINGS_SHOWN = 12


def summarise(farm: FarmFolder) -> list[str]:
    with open_results(farm) as results:
        [(name, turbines, records, normal, first, last)] = results.sql(
            """
            select
                (select name from farm), count(distinct turbine_id), count(*),
                count_if(exclusion_reason is null),
                min(interval_start)::date, max(interval_start)::date
            from turbine_records
            """
        ).fetchall()
        verdicts = results.sql(
            "select study_id, verdict, explanation from study_verdicts order by study_id"
        ).fetchall()
        changes = results.sql(
            """
            select turbine_id, likely_cause, shape, explanation from performance_changes
            order by ended_at is not null, annual_loss_upper_mwh desc, turbine_id, detected_at
            """
        ).fetchall()
        [(watched, unwatched)] = results.sql(
            "select count_if(status = 'ok'), mode(reason order by reason) from turbine_watches"
        ).fetchall()
        looks = results.sql(
            "select turbine_id, explanation from attention_items where kind = 'worth_a_look' "
            "order by priority"
        ).fetchall()
        plans = []
        # An earlier release's results have no plan.
        if ("blade_plan",) in results.sql("show tables").fetchall():
            plans = results.sql(
                "select turbine_id, action, explanation from blade_plan where action <> 'none' "
                "order by priority"
            ).fetchall()
        findings = results.sql(
            "select turbine_id, kind, message from data_findings order by kind, turbine_id, message"
        ).fetchall()

    lines = [
        f"{name}: {turbines} turbine{'s' * (turbines != 1)}, {first} to {last}, "
        f"{records:,} records, {normal / records:.0%} in normal operation.",
        "",
        "Studies" if verdicts else "No studies are listed in farm.yml.",
    ]
    for study_id, verdict, explanation in verdicts:
        lines += _entry(f"{study_id}: {verdict.replace('_', ' ')}", explanation)
    if not watched:
        lines += ["", *textwrap.wrap(f"No turbine is watched for changes yet. {unwatched}", 96)]
    else:
        lines += [
            "",
            "Changes in performance" if changes else "No change in performance was found.",
        ]
    lines += _entries(
        [(f"{turbine}: {shape}, {cause}", text) for turbine, cause, shape, text in changes],
        "performance_changes",
    )
    advice = [(f"{turbine}: {action}", text) for turbine, action, text in plans]
    notes = [(f"{t or 'farm'}: {kind.replace('_', ' ')}", text) for t, kind, text in findings]
    for title, entries, table in (
        ("Worth a look", looks, "attention_items"),
        ("Blade plan", advice, "blade_plan"),
        ("About the data", notes, "data_findings"),
    ):
        if entries:
            lines += ["", title, *_entries(entries, table)]
    lines += ["", f"Results: {farm.results}"]
    return lines


def _entries(entries: list[tuple[str, str]], table: str) -> list[str]:
    lines = [line for entry in entries[:_FINDINGS_SHOWN] for line in _entry(*entry)]
    if len(entries) > _FINDINGS_SHOWN:
        lines.append(f"  and {len(entries) - _FINDINGS_SHOWN} more in the table {table}")
    return lines


def _entry(heading: str, text: str) -> list[str]:
    return [
        f"  {heading}",
        *(f"    {line}" for line in textwrap.wrap(text, 92, break_on_hyphens=False)),
    ]
