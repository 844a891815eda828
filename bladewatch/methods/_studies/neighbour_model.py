"""A turbine's power predicted from its neighbours', and from none of its own sensors."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from bladewatch.methods._statistics.bootstrap import sum_by_block
from bladewatch.methods._statistics.durations import RECORDS_PER_HOUR
from bladewatch.methods._statistics.estimates import InsufficientDataError
from bladewatch.methods._statistics.rounding import NEGLIGIBLE
from bladewatch.methods._statistics.splines import NO_KNOTS, TermsByDirection, hats, products
from bladewatch.methods._studies.changes import FittedChange

_Floats = NDArray[np.float64]
# Some inputs, the knots at which direction bends them, and their penalty.
_Part = tuple[_Floats, int, float]

# benchmarks/studies/verdicts.py and benchmarks/studies/la_haute_borne.py measure these values as a
# whole.

# A judgement: a turbine can run a little above its rated power.
_FULL_LOAD = 1.03
# Judgements: a wake needs a knot every 10 degrees, and terrain only one every 30.
_LOAD_KNOTS, _WAKE_KNOTS, _SECTOR_KNOTS = 10, 36, 12
# Penalties, in records. Judgements: a correction needs some data before it counts, while the curve
# and its straight part are only kept solvable.
_RIDGE, _CURVE_RIDGE, _LINE_RIDGE = 10, 1e-2, 1e-6
# A term's scale sets how much the ridge holds it back. Judgements: missing wakes and the controls'
# differences are small numbers that matter, and the weather by sector is mostly noise.
_WAKE_STATE_SCALE = 10
_CONTROL_SCALE, _CONTROL_BY_SECTOR_SCALE = 10, 5
_WEATHER_BY_SECTOR_SCALE = 0.3
# A judgement: the customary three sigma, so that one wild reading has no leverage.
_WEATHER_CLIP_SIGMAS = 3
# A judgement: the regression follows a small change in wakes well, and a large one only roughly.
_HALF_WEIGHT_WAKE_STATE = 0.2

# The cells in which the periods' weather is compared. Judgements: as fine as the model's knots.
_DIRECTION_CELL_DEG, _LOAD_CELLS = 10, 10
_DIRECTION_CELLS = 360 // _DIRECTION_CELL_DEG
# A judgement: a cell counts in full once each period has six hours in it.
_WELL_SEEN_RECORDS = 6 * RECORDS_PER_HOUR
# A judgement: less than the other methods ask, since thin cells count only in part here.
_MIN_SHARED_ENERGY = 0.7
# Judgements: a month is shared if one period has this much of the other's records in it, and the
# rest are dropped only if the shorter period keeps this much.
_MIN_MONTH_RATIO, _MIN_KEPT_SHARE = 0.15, 0.5
# A judgement: stops take less of a control's time than this, and an operating limit takes more.
_MUCH_MISSING = 0.1
# A single month is shared by any two periods that meet in the middle of one.
_MIN_SHARED_MONTHS = 2


@dataclass(frozen=True)
class NeighbourRecords:
    """Both periods, with a row per record, or per mean of `record_count` records.

    Attributes:
        is_after: Which period a row belongs to.
        load: The test turbine's power over its rated power.
        control_loads: A column per control, NaN while it is down. Every row needs one.
        direction_deg: From the controls or a mast. Zero throughout if there is none.
        weather: A column per input that changes within days, such as shear or the time of day.
            A slow one, such as air density, would take up part of a lasting change.
        wake_states: A column per turbine: how much wake it is spared because a neighbour stands.
            The whole wake of one at five diameters is 1.
        month: Of the year, from 1 to 12.
        block: The row's block of days.
    """

    is_after: NDArray[np.bool_]
    load: _Floats
    control_loads: _Floats
    direction_deg: _Floats
    weather: _Floats
    wake_states: _Floats
    month: NDArray[np.int64]
    block: NDArray[np.int64]
    record_count: _Floats


@dataclass(frozen=True)
class NeighbourChange:
    """`expected_load` is the mean of both periods' models, for each row. `weight` is what the row
    counted for. Both are zero if it was left out."""

    change: FittedChange
    expected_load: _Floats
    weight: _Floats


def neighbour_model(records: NeighbourRecords) -> NeighbourChange:
    """The change in the test turbine's energy against its controls, in the weather after.

    A ridge regression is fitted to each period and predicts the other. The result is the geometric
    mean of the two. Raises `InsufficientDataError` if the periods share too little weather.
    """
    kept = _in_shared_seasons(records)
    try:
        found = _compare(
            NeighbourRecords(*(getattr(records, f.name)[kept] for f in fields(records)))
        )
    except InsufficientDataError:
        return _compare(records)
    expected_load, weight = np.zeros((2, len(kept)))
    expected_load[kept], weight[kept] = found.expected_load, found.weight
    return NeighbourChange(found.change, expected_load, weight)


def _compare(records: NeighbourRecords) -> NeighbourChange:
    load, sides = records.load, (~records.is_after, records.is_after)
    controls = _fill_gaps(records.control_loads, records.direction_deg, records.is_after)
    level = controls.mean(axis=1)
    sector = (records.direction_deg % 360 // _DIRECTION_CELL_DEG).astype(int) % _DIRECTION_CELLS
    wake_state = records.wake_states.max(axis=1, initial=0)
    weight = records.record_count / (1 + (wake_state / _HALF_WEIGHT_WAKE_STATE) ** 2)
    weight = weight * _in_shared_weather(level, sector, weight, sides)
    terms, penalty = _terms(records.direction_deg, _all_parts(records, controls))
    weight = weight * _steadiness(load - terms @ _fit(terms, load, weight, penalty), level, sector)

    counts = [weight * side for side in sides]
    grams = [terms.gram(own) + penalty for own in counts]
    predictions = [
        terms @ np.linalg.solve(gram, terms.sums(own * load))
        for gram, own in zip(grams, counts, strict=True)
    ]
    # Each period is also predicted by the other's model, and then counts as the weather after.
    as_after = weight * _towards_after(level, weight, sides)
    targets = [as_after * side for side in sides]
    logs, pulls = [], []
    for this, other in ((0, 1), (1, 0)):
        target, predicted = targets[this], predictions[other]
        across = targets[other] @ predictions[this]
        if not min(target @ load, target @ predicted, across) > 0:
            raise InsufficientDataError("The turbine produced nothing in a period.")
        logs.append(np.log((target @ load) / (target @ predicted)))
        # A row acts twice: as what is predicted, and on the model that predicts the other period.
        as_target = target * (load / (target @ load) - predicted / (target @ predicted))
        leverage = terms @ np.linalg.solve(grams[this], terms.sums(targets[other])) / across
        pulls.append(as_target + counts[this] * leverage * (load - predictions[this]))
    ratio = float(np.exp((logs[1] - logs[0]) / 2))
    before, after = (
        sum_by_block(records.block[own > 0], sign * 50 * ratio * pull[own > 0])
        for sign, pull, own in zip((-1, 1), pulls, counts, strict=True)
    )
    change = FittedChange(100 * (ratio - 1), (before, after))
    return NeighbourChange(change, np.mean(predictions, axis=0), weight)


def _in_shared_seasons(records: NeighbourRecords) -> NDArray[np.bool_]:
    """The calendar months that both periods have, unless that is under half of the shorter."""
    counts = np.array(
        [
            np.bincount(records.month[side], records.record_count[side], 13)
            for side in (~records.is_after, records.is_after)
        ]
    )
    is_shared = counts.min(axis=0) > _MIN_MONTH_RATIO * counts.max(axis=0)
    shorter = counts[counts.sum(axis=1).argmin()]
    if (
        is_shared.sum() < _MIN_SHARED_MONTHS
        or shorter[is_shared].sum() < _MIN_KEPT_SHARE * shorter.sum()
    ):
        return np.ones(len(records.month), dtype=bool)
    return np.asarray(is_shared[records.month])


def _in_shared_weather(
    level: _Floats, sector: NDArray[np.int64], weight: _Floats, sides: tuple[NDArray[np.bool_], ...]
) -> _Floats:
    """From 0 to 1: a model says little of a direction or a load that its period hardly saw."""
    share = np.ones(len(level))
    for cell in (sector, _load_cell(level)):
        fewest = np.min(
            [np.bincount(cell[side], weight[side], _DIRECTION_CELLS) for side in sides], axis=0
        )
        share *= np.minimum(fewest / _WELL_SEEN_RECORDS, 1)[cell]
    energy = weight * level
    if not energy @ share > _MIN_SHARED_ENERGY * energy.sum():
        raise InsufficientDataError(
            "The two periods saw such different winds that those they share hold under "
            f"{_MIN_SHARED_ENERGY:.0%} of the energy."
        )
    return share


def _towards_after(
    level: _Floats, weight: _Floats, sides: tuple[NDArray[np.bool_], ...]
) -> _Floats:
    """Factors that give the period before the loads of the period after. An effect at part load
    is worth much less in a windy period than in a calm one."""
    cell = _load_cell(level)
    before, after = (
        np.bincount(cell[side], weight[side], _LOAD_CELLS) + NEGLIGIBLE for side in sides
    )
    return np.where(sides[1], 1, (after / before)[cell])


def _load_cell(level: _Floats) -> NDArray[np.int64]:
    return np.clip(_LOAD_CELLS * level, 0, _LOAD_CELLS - 1).astype(int)


def _usual_variance(level: _Floats) -> _Floats:
    """How a residual's variance goes with load, up to a factor. A judgement: it is greatest at
    half load, where the power curve is steep, and small but never zero at either end."""
    variance: _Floats = np.clip(level, 0.02, 0.9) * (1.1 - np.minimum(level, 1))
    return variance


def _steadiness(residual: _Floats, level: _Floats, sector: NDArray[np.int64]) -> _Floats:
    """Directions in which wakes make the prediction poorer than usual count for less."""
    usual = np.bincount(sector, _usual_variance(level))
    by_sector = np.bincount(sector, residual**2) / np.maximum(usual, NEGLIGIBLE) + NEGLIGIBLE
    variance = by_sector[sector]
    return np.asarray(np.minimum(np.median(variance) / variance, 1))


def _fill_gaps(loads: _Floats, direction_deg: _Floats, is_after: NDArray[np.bool_]) -> _Floats:
    """A control that is down gets what it usually makes, given the others and the direction."""
    filled, is_known = loads.copy(), np.isfinite(loads)
    for column in np.flatnonzero(~is_known.all(axis=0)):
        others = np.delete(loads, column, axis=1)
        counts = np.isfinite(others).sum(axis=1)
        parts, shapes = _curve_parts(np.nansum(others, axis=1) / np.maximum(counts, 1))
        known = is_known[:, column]
        if all(known[side].mean() < 1 - _MUCH_MISSING for side in (is_after, ~is_after)):
            # Or its own change would count only for the time in which it is there.
            parts.append((is_after[:, None] * shapes[:, :1], NO_KNOTS, _CURVE_RIDGE))
        terms, penalty = _terms(direction_deg, parts)
        model = _fit(terms, np.nan_to_num(loads[:, column]), 1.0 * (known & (counts > 0)), penalty)
        filled[~known, column] = (terms @ model)[~known]
    return filled


def _wind_shapes(share: _Floats) -> _Floats:
    """The shapes in which more or less wind changes power: most at half load, at low load and near
    rated. A judgement: each is zero at both ends, and its factor brings its peak near 1."""
    room = 1 - share
    return np.column_stack([4 * share * room, 3 * np.sqrt(share) * room**3, 12 * share**5 * room])


def _curve_parts(level: _Floats) -> tuple[list[_Part], _Floats]:
    """A curve in the controls' mean load, bent by direction. Also its shapes."""
    share = np.clip(level / _FULL_LOAD, 0, 1)
    shapes = _wind_shapes(share)
    parts = [
        (level[:, None], NO_KNOTS, _LINE_RIDGE),
        (hats(np.sqrt(share) * (_LOAD_KNOTS - 1), _LOAD_KNOTS), NO_KNOTS, _CURVE_RIDGE),
        (shapes, _WAKE_KNOTS, _RIDGE),
    ]
    return parts, shapes


def _all_parts(records: NeighbourRecords, controls: _Floats) -> list[_Part]:
    level = controls.mean(axis=1)
    curve, shapes = _curve_parts(level)
    weather = records.weather - records.weather.mean(axis=0)
    weather = np.clip(
        weather / np.maximum(weather.std(axis=0), NEGLIGIBLE),
        -_WEATHER_CLIP_SIGMAS,
        _WEATHER_CLIP_SIGMAS,
    )
    states, apart = _WAKE_STATE_SCALE * records.wake_states, controls - level[:, None]
    return [
        *curve,
        (products(shapes, np.hstack([weather, states])), NO_KNOTS, _RIDGE),
        (_WEATHER_BY_SECTOR_SCALE * shapes[:, :1] * weather, _SECTOR_KNOTS, _RIDGE),
        (_CONTROL_SCALE * apart, NO_KNOTS, _RIDGE),
        (_CONTROL_BY_SECTOR_SCALE * apart, _SECTOR_KNOTS, _RIDGE),
    ]


def _terms(direction_deg: _Floats, parts: list[_Part]) -> tuple[TermsByDirection, _Floats]:
    """With their penalty."""
    terms = TermsByDirection(direction_deg, [part[:2] for part in parts])
    return terms, np.diag(np.repeat([part[2] for part in parts], terms.widths))


def _fit(terms: TermsByDirection, target: _Floats, weight: _Floats, penalty: _Floats) -> _Floats:
    return np.asarray(np.linalg.solve(terms.gram(weight) + penalty, terms.sums(weight * target)))
