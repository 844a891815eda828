"""One test turbine's verdict, from its methods, its weekly model and its trials."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np
from duckdb import DuckDBPyRelation

from bladewatch._warehouse.studies.cases.cases import Case
from bladewatch.methods import Combination, Design, ErrorModel, MeasuredError, MethodResult, Trial
from bladewatch.methods._statistics.levels import INTERVAL_SIGMAS
from bladewatch.methods._studies.verdicts.combination import WEEKLY_VIEWS
from bladewatch.methods._studies.verdicts.evidence import Evidence, WeeklyResult, doubt_anemometer

Row = dict[str, Any]

# More likely than not.
_KNOCKED_PROBABILITY = 0.5
_KNOCKED = (
    "At the change, its own power curve and its power against the controls part by {:.1f} points, "
    "so its anemometer has probably moved."
)


@dataclass(frozen=True)
class Assumptions:
    """What stands in where the farm's records cannot tell."""

    model: ErrorModel
    has_stated_prior: bool
    allowances_pct: Mapping[str, float]

    @classmethod
    def read(cls, settings: DuckDBPyRelation, categories: DuckDBPyRelation) -> "Assumptions":
        """An allowance that farm.yml states holds for every kind of work."""
        values = dict(settings.select("name, value").fetchall())
        stated = {name for (name,) in settings.filter("is_stated").select("name").fetchall()}
        names = "prior_error_pct", "min_independent_trials", "unseen_anemometer_shift_pct"
        allowances = dict(categories.select("category, anemometer_shift_pct").fetchall())
        if names[2] in stated:
            allowances = dict.fromkeys(allowances, values[names[2]])
        return cls(ErrorModel(*(values[name] for name in names)), names[0] in stated, allowances)


@dataclass(frozen=True)
class Judgement:
    """`without_anemometer` is given only if `found` leans on it."""

    design: Design
    methods: list[Row]
    objection: str | None = None
    found: Combination | None = None
    without_anemometer: Combination | None = None
    details: Row = field(default_factory=dict)


def error_columns(error: MeasuredError) -> Row:
    return {
        "standard_error_pct": error.error_pct,
        "margin_pct": error.margin_pct,
        "detectable_pct": error.detectable_pct,
        "independent_trials": error.independent_trials,
        "leans_on_prior": error.leans_on_prior,
    }


def by_case(table: DuckDBPyRelation) -> dict[int, list[Row]]:
    grouped = defaultdict(list)
    for row in table.to_arrow_table().to_pylist():
        grouped[row["case_id"]].append(row)
    return grouped


def read_weekly(readings: DuckDBPyRelation) -> dict[int, WeeklyResult]:
    """A view that is missing may have come back as null."""
    names = [each.name for each in fields(WeeklyResult)]
    found = {}
    for case_id, *lists in readings.select("case_id", *names).fetchall():
        changes, offsets, covariance, shares = (np.array(each, float) for each in lists)
        found[case_id] = WeeklyResult(changes, offsets, covariance.reshape(4, 4), shares)
    return found


@dataclass(frozen=True)
class Judge:
    assumptions: Assumptions
    estimates: Mapping[int, list[Row]]
    doubts: Mapping[int, Row]
    weekly: Mapping[int, WeeklyResult]

    def judge(self, case: Case, trial_cases: list[Case]) -> Judgement:
        design, doubt, results = self._design(case), self.doubts[case.case_id], self._results(case)
        allowance_pct = max(self.assumptions.allowances_pct[name] for name in doubt["categories"])
        # A study of one method rests on that method alone.
        joins, weekly = len(case.methods) > 1, self.weekly.get(case.case_id)
        anemometer = doubt_anemometer(allowance_pct, weekly)
        moved = doubt["anemometer_objection"]
        if weekly and not moved and anemometer.knock_probability > _KNOCKED_PROBABILITY:
            moved = _KNOCKED.format(np.ptp(weekly.changes_pct))

        every = self._evidence(case, results, joins)
        kept = every.without_anemometer() if moved else every
        trials = self._trials(trial_cases, results, joins)
        model = replace(self.assumptions.model, anemometer_pct=anemometer.shift_pct)

        def combine(evidence: Evidence, undecided_pct: float = 0) -> Combination:
            modelled = evidence.covariance
            if modelled is None or self.assumptions.has_stated_prior:
                return model.combine(design, evidence.results, [*trials.values()])
            modelled = modelled + undecided_pct**2
            return model.combine(design, evidence.results, [*trials.values()], modelled)

        objection = doubt["objection"]
        if not (objection or kept.results):
            objection = moved if results else self._skips(case)
        found = None if objection else combine(kept, 0 if moved else anemometer.undecided_pct)
        if found and found.disagreement:
            objection = "The methods disagree by more than their errors allow: {} and {}.".format(
                *(f"{n} gives {kept.results[n].uplift_pct:+.1f} %" for n in found.disagreement)
            )
            found = None

        methods = [
            error_columns(_own_error(model, design, name, every, trials.values()))
            | {"method": name, "uplift_pct": result.uplift_pct}
            | {"weight": found.weights.get(name, 0) if found else None}
            | {"set_aside_reason": None if name in kept.results else moved}
            for name, result in every.results.items()
        ]
        if not found:
            return Judgement(design, methods, objection)
        leaning = sum(w * kept.results[n].trusts_anemometer for n, w in found.weights.items())
        others = kept.without_anemometer()
        is_modelled = kept.covariance is not None and not self.assumptions.has_stated_prior
        details = {
            "is_modelled": is_modelled,
            "anemometer_weight": leaning,
            "anemometer_allowance_pct": allowance_pct,
            "anemometer_objection": moved,
            "prior_share": _prior_share(model, found, leaning, weekly if is_modelled else None),
            "readings": list(zip(trials, found.trial_errors_pct, strict=True)),
        }
        without = combine(others) if leaning and others.results else None
        return Judgement(design, methods, None, found, without, details)

    def _design(self, case: Case) -> Design:
        """With the controls that some method could use, and the days that had data."""
        used = {name for row in self._rows(case) for name in row["controls"]}
        days = self.doubts[case.case_id]["before_days"], self.doubts[case.case_id]["after_days"]
        return replace(case.design, controls=tuple(sorted(used)), days_with_data=days)

    def _evidence(self, case: Case, results: Mapping[str, MethodResult], joins: bool) -> Evidence:
        usual_pct = self._design(case).prior_error_pct(ErrorModel.prior_pct)
        return Evidence.gather(results, self.weekly.get(case.case_id), usual_pct, joins=joins)

    def _trials(self, cases: list[Case], methods: Iterable[str], joins: bool) -> dict[int, Trial]:
        trials = {}
        for case in cases:
            if ran := {n: each for n, each in self._results(case).items() if n in methods}:
                results = self._evidence(case, ran, joins).results
                trials[case.case_id] = Trial(
                    self._design(case),
                    {name: each.uplift_pct for name, each in results.items()},
                    self.doubts[case.case_id]["anemometer_objection"] is not None,
                )
        return trials

    def _rows(self, case: Case) -> list[Row]:
        return [row for row in self.estimates[case.case_id] if row["status"] == "ok"]

    def _results(self, case: Case) -> dict[str, MethodResult]:
        """A bootstrap's margin is taken as a normal one, which errs wide with few blocks."""
        return {
            row["method"]: MethodResult(
                row["uplift_pct"],
                (row["upper_pct"] - row["lower_pct"]) / 2 / INTERVAL_SIGMAS,
                row["wind_source"] == "nacelle",
            )
            for row in self._rows(case)
        }

    def _skips(self, case: Case) -> str:
        """The reason of the method that needs least."""
        reasons = {row["method"]: row["reason"] for row in self.estimates[case.case_id]}
        preferred = ["neighbour_model"] * bool(case.controls) + ["iec_binning", *reasons]
        return str(next(reasons[name] for name in preferred if name in reasons))


def _own_error(
    model: ErrorModel, design: Design, name: str, evidence: Evidence, trials: Iterable[Trial]
) -> MeasuredError:
    readings = [(each.design, each.errors_pct[name]) for each in trials if name in each.errors_pct]
    if name not in WEEKLY_VIEWS or evidence.covariance is None:
        return model.measure(design, readings)
    modelled_pct = evidence.covariance.diagonal()[list(evidence.results).index(name)] ** 0.5
    error = model.measure(design, readings, modelled_pct / design.prior_error_pct(model.prior_pct))
    return replace(error, error_pct=max(error.error_pct, modelled_pct))


def _prior_share(
    model: ErrorModel, found: Combination, leaning: float, weekly: WeeklyResult | None
) -> float:
    """The share of the verdict's variance that is assumed: the allowance for the anemometer, and
    of the rest, as much as neither the farm's weeks nor its trials have settled."""
    error = found.error
    unsettled = max(1 - error.independent_trials / model.min_trials, 0)
    if weekly:
        unsettled *= np.nansum(weekly.prior_shares * [leaning, 1 - leaning])
    allowed = (found.anemometer_pct / error.error_pct) ** 2 if error.error_pct else 0
    return float(allowed + (1 - allowed) * unsettled)
