"""What the published results say that no earlier build's record has said."""

import json
from datetime import date, timedelta

import duckdb

from bladewatch._build.record import write_json
from bladewatch._farm.folder import FarmFolder

# `subject` tells a finding from the others of its kind, without what is revised as data come.
_FINDINGS = """
    select 'change' as kind, turbine_id, null as study_id, explanation as message,
        concat_ws(' ', detected_at, ended_at is null) as subject
    from performance_changes
    union all
    select 'verdict', null, study_id, explanation, verdict from study_verdicts
    union all
    select kind, turbine_id, study_id, explanation, ''
    from attention_items where kind in ('worth_a_look', 'wear', 'farm_wear', 'not_watched')
    union all
    select 'repair_due', turbine_id, null, explanation, coalesce(last_repaired_on::varchar, '')
    from blade_plan where action = 'repair'
    union all
    select 'unlogged_update', turbine_id, null,
        format('The controller changed in the week of {}.', week_start::date), week_start::varchar
    from controller_updates where is_certain and not is_logged
    union all
    select 'unlogged_limit', turbine_id, null, explanation,
        concat_ws(' ', pattern, started_at::date, ended_at::date)
    from operating_limits where needs_attention
    union all
    select 'maintenance_effect', null, null,
        format('{}: {}, by the {} of {}.', category, verdict, measure, performance_index),
        concat_ws(' ', category, verdict, measure, performance_index)
    from event_category_tests where verdict in ('gain', 'loss')
    union all
    select 'data', turbine_id, null, message,
        -- New again for another file, a later month or ten times as many rows.
        concat_ws(
            ' ', kind, started_at, regexp_extract(message, '^[^:,]*/[^:,]*:'),
            list_max(regexp_extract_all(message, '[0-9]{4}-[0-9]{2}')),
            regexp_replace(message, '[0-9]', '0', 'g')
        )
    from data_findings
    order by all
"""

# A judgement: a limit is dated to within this, so a start that moves by less is the same start.
_LIMIT_DATING = timedelta(days=7)

_Key = tuple[str, str | None, str | None, str]


def _is_same_limit(one: _Key, other: _Key) -> bool:
    """As data come, a limit's end moves on, and its start or its pattern may be revised."""
    if one[0] != "unlogged_limit" or one[:3] != other[:3]:
        return False
    patterns, firsts, lasts = zip(one[3].split(), other[3].split(), strict=True)
    earlier, later = sorted(map(date.fromisoformat, firsts))
    is_alike = patterns[0] == patterns[1] or later - earlier <= _LIMIT_DATING
    return is_alike and max(firsts) <= min(lasts)


class News:
    def __init__(self, farm: FarmFolder) -> None:
        self._path = farm.reported
        with duckdb.connect(farm.results, read_only=True) as results:
            rows = results.sql(_FINDINGS).to_arrow_table().to_pylist()
        keys: list[_Key] = [
            (row["kind"], row["turbine_id"], row["study_id"], row.pop("subject")) for row in rows
        ]
        try:
            known = {tuple(key) for key in json.loads(self._path.read_text(encoding="utf-8"))}
        except (OSError, ValueError):
            known = set()
        limits = sorted(key for key in known if key[0] == "unlogged_limit")
        self.findings = [
            row
            for row, key in zip(rows, keys, strict=True)
            if key not in known and not any(_is_same_limit(key, old) for old in limits)
        ]
        # A limit at the edge of what is found may drop out for a night, and is no news on return.
        self._keys = keys + [
            old for old in limits if not any(_is_same_limit(key, old) for key in keys)
        ]

    def mark_reported(self) -> None:
        """Called once a record has them, so that a kill may repeat a finding but never lose one."""
        write_json(self._path, self._keys)
