"""The change in a turbine's power where its controller, and not its blades, sets it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from bladewatch.methods._statistics.normal import MAD_PER_SIGMA

# A judgement: a calm site seldom holds rated power for ten minutes, so the knee is used too, down
# to bins in which the turbine usually has this load.
_KNEE_LOAD = 0.88
# A judgement: half an hour in each period, in bins that both periods have.
_MIN_RECORDS = 3
# La Haute Borne and Kelmarsh: at one pitch, records scatter by 0.3 % on the plateau and by 2.5 % in
# the knee. A judgement: the latter counts as one more record of each bin.
_PLATEAU_SCATTER, _KNEE_SCATTER = 0.003, 0.025
# benchmarks/studies/study_checks.py: a storm's turbulence moves all its records by this share of
# their scatter, so it is days that must be many.
_STORM_SHARE = 0.7


@dataclass(frozen=True)
class Witness:
    """A signal that tells full load without the turbine's power.

    A change at part load reaches none of the power from `clear_load`, and all of it `fade` lower.
    """

    bin_width: float
    clear_load: float
    fade: float


# Judgements. At one pitch, better blades hardly change the power, so the fade is that of a planted
# effect. At one wind they move the whole knee, which reaches nearer to rated power.
BY_PITCH = Witness(bin_width=1, clear_load=0.98, fade=0.18)
BY_WIND = Witness(bin_width=0.5, clear_load=1, fade=0.06)


@dataclass(frozen=True)
class FullLoadChange:
    """`reach` is the share of a change at part load that could show here too."""

    change_pct: float
    error_pct: float
    reach: float


def full_load_changes(
    load: pd.Series, is_after: pd.Series, signal: pd.Series, witness: Witness
) -> Iterator[FullLoadChange]:
    """Medians in bins of the signal: of the highest bins only, and then of ever more of the knee.

    The series are indexed by time.
    """
    if is_after.nunique() < 2:
        return
    places = signal // witness.bin_width
    (before, before_days), (after, after_days) = (
        _bins(load[side], places[side]) for side in (~is_after, is_after)
    )
    before, after = before.align(after, join="inner", axis=0)
    is_high = (np.maximum(before["load"], after["load"]) >= _KNEE_LOAD) & (before["load"] > 0)
    before, after = before[is_high], after[is_high]
    ratio = (after["load"] / before["load"]).to_numpy()
    reach = np.clip((witness.clear_load - before["load"].to_numpy()) / witness.fade, 0, 1)
    scatters, counts = (np.array([before[name], after[name]]) for name in ("scatter", "count"))
    precision = 1 / (scatters**2 / counts).sum(axis=0)
    # For each period, the share of each bin's records that fell on each day.
    shares = [
        days.loc[before.index].to_numpy() / count[:, None]
        for days, count in zip((before_days, after_days), counts, strict=True)
    ]
    for lowest in range(len(ratio)):
        if counts[:, lowest:].sum(axis=1).min() >= _MIN_RECORDS:
            kept = precision * (np.arange(len(ratio)) >= lowest)
            weight = kept / kept.sum()
            storms = sum(
                ((_STORM_SHARE * (weight * scatter) @ share) ** 2).sum()
                for scatter, share in zip(scatters, shares, strict=True)
            )
            error = (1 / kept.sum() + storms) ** 0.5
            yield FullLoadChange(100 * (weight @ ratio - 1), 100 * error, weight @ reach)


def _bins(load: pd.Series, places: pd.Series) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each bin's figures, and its records by day."""
    groups = load.groupby(places)
    count = groups.size()
    seen = (load - groups.transform("median")).abs().groupby(places).median() / MAD_PER_SIGMA
    scatter = np.sqrt(((count - 1) * seen.clip(_PLATEAU_SCATTER) ** 2 + _KNEE_SCATTER**2) / count)
    days = load.groupby([places, load.index.normalize()]).size().unstack(fill_value=0)
    return pd.DataFrame({"load": groups.median(), "count": count, "scatter": scatter}), days
