"""Judge each test turbine, and pool those of a study. A row's `kind` says which."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import pyarrow as pa
from duckdb import DuckDBPyRelation

from bladewatch._warehouse.studies.cases.cases import read_cases
from bladewatch._warehouse.studies.verdicts.judge import (
    Assumptions,
    Judge,
    Judgement,
    Row,
    by_case,
    error_columns,
    read_weekly,
)
from bladewatch.methods import Combination, pool_turbines

_ERROR = dict.fromkeys(
    ("standard_error_pct", "margin_pct", "detectable_pct", "independent_trials"), pa.float64()
) | {"leans_on_prior": pa.bool_()}
_METHOD = dict.fromkeys(("method", "set_aside_reason"), pa.string()) | dict.fromkeys(
    ("uplift_pct", "weight"), pa.float64()
)
_FIGURES = (
    *("uplift_pct", "covered_uplift_pct", "prior_share"),
    *("anemometer_weight", "anemometer_allowance_pct"),
    *("without_anemometer_pct", "without_anemometer_margin_pct"),
)
_TEXTS = ("kind", "study_id", "turbine_id", "objection", "anemometer_objection")
_SCHEMA = pa.schema(
    dict.fromkeys(_TEXTS, pa.string())
    | {"case_id": pa.int64(), "is_modelled": pa.bool_()}
    | dict.fromkeys(_FIGURES, pa.float64())
    | _ERROR
    | {
        "methods": pa.list_(pa.struct(_METHOD | _ERROR)),
        "readings": pa.list_(pa.struct({"trial_id": pa.int64(), "reading_pct": pa.float64()})),
    }
)


def combine_estimates(
    cases: DuckDBPyRelation,
    estimates: DuckDBPyRelation,
    weekly: DuckDBPyRelation,
    doubts: DuckDBPyRelation,
    energies: DuckDBPyRelation,
    assumptions: Assumptions,
) -> pa.Table:
    every = {case.case_id: case for case in read_cases(cases)}
    judge = Judge(
        assumptions,
        by_case(estimates.order("method")),
        {case_id: rows[0] for case_id, rows in by_case(doubts).items()},
        read_weekly(weekly),
    )
    trials = defaultdict(list)
    served = cases.filter("planted_pct = 0").select("unnest(study_case_ids), case_id")
    for case_id, trial_id in sorted(served.fetchall()):
        trials[case_id].append(every[trial_id])
    energy = by_case(energies)
    rows, studies = list[Row](), defaultdict(list)
    for case_id, case in sorted(every.items()):
        if case.is_trial:
            continue
        judged = judge.judge(case, trials[case_id])
        row = case.key | {"kind": "turbine", "objection": judged.objection}
        row["methods"] = judged.methods
        if judged.found:
            [own] = energy[case_id]
            covered = {"covered_uplift_pct": judged.found.uplift_pct}
            judged = _over_all_winds(judged, own["limit_factor"])
            row |= covered | judged.details | _pooled([(judged, own["after_mwh"])])
            studies[case.study_id].append((judged, own["after_mwh"]))
        rows.append(row)
    rows += [{"kind": "study", "study_id": name} | _pooled(each) for name, each in studies.items()]
    return pa.Table.from_pylist(rows, schema=_SCHEMA)


def _over_all_winds(judged: Judgement, limit_factor: float) -> Judgement:
    """The margin is not narrowed with the change, since the winds left out were not measured."""

    def carried(found: Combination | None) -> Combination | None:
        return found and replace(found, uplift_pct=limit_factor * found.uplift_pct)

    return replace(
        judged, found=carried(judged.found), without_anemometer=carried(judged.without_anemometer)
    )


def _pooled(turbines: Sequence[tuple[Judgement, float]]) -> Row:
    """Each comes with its energy after. One that never read its anemometer is itself the reading
    without it."""
    found = [(each.design, each.found) for each, _ in turbines if each.found]
    unchanged_mwh = [
        mwh / (1 + each.uplift_pct / 100)
        for (_, each), (_, mwh) in zip(found, turbines, strict=True)
    ]
    uplift_pct, error = pool_turbines(found, unchanged_mwh)
    row = {"uplift_pct": uplift_pct} | error_columns(error)
    without = [
        (each.design, reading)
        for each, _ in turbines
        if (reading := each.without_anemometer if each.details["anemometer_weight"] else each.found)
    ]
    if len(without) == len(found) and any(each.without_anemometer for each, _ in turbines):
        other_pct, other = pool_turbines(without, unchanged_mwh)
        row["without_anemometer_pct"] = other_pct
        row["without_anemometer_margin_pct"] = other.margin_pct
    return row
