"""The change in a turbine's power where its controller, and not its blades, sets it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from bladewatch.methods._statistics.normal import MAD_PER_SIGMA

# Judgements: a calm site seldom holds rated power for ten minutes, so ever lower parts of the knee
# are offered too.
_LOWEST_LOADS = (1.0, 0.99, 0.98, 0.96, 0.94, 0.91, 0.88)
# A judgement: half an hour in each period, in bins that both periods have.
_MIN_RECORDS = 3
# La Haute Borne and Kelmarsh, at one pitch: records scatter by 0.3 % on the plateau, and by about
# 0.4 of their distance from it below. A bin with few records is not believed to be quieter.
_PLATEAU_SCATTER, _KNEE_SCATTER = 0.003, 0.4
# A judgement: records of one storm are not independent, and a median is noisier than a mean.
_ERROR_FACTOR = 1.5


@dataclass(frozen=True)
class Witness:
    """A signal that tells full load without the turbine's power.

    A change at part load reaches none of the power from `clear_load`, and all of it `fade` lower.
    """

    bin_width: float
    clear_load: float
    fade: float


@dataclass(frozen=True)
class FullLoadChange:
    """`reach` is the share of a change at part load that could show here too."""

    change_pct: float
    error_pct: float
    reach: float


def full_load_changes(
    load: pd.Series, is_after: pd.Series, signal: pd.Series, witness: Witness
) -> Iterator[FullLoadChange]:
    """Medians in bins of the signal, from only the highest bins to those of the whole knee."""
    keys = [is_after, signal // witness.bin_width]
    groups = load.groupby(keys)
    spread = (load - groups.transform("median")).abs().groupby(keys).median() / MAD_PER_SIGMA
    bins = pd.DataFrame({"load": groups.median(), "count": groups.size(), "spread": spread})
    if bins.index.get_level_values(0).nunique() < 2:
        return
    before, after = bins.xs(False).align(bins.xs(True), join="inner", axis=0)
    level = np.maximum(before["load"], after["load"])
    least = _PLATEAU_SCATTER + _KNEE_SCATTER * (1 - level).clip(lower=0)
    variance = sum(
        np.maximum(each["spread"], least) ** 2 / each["count"] for each in (before, after)
    )
    reach = ((witness.clear_load - before["load"]) / witness.fade).clip(0, 1)
    for lowest in _LOWEST_LOADS:
        kept = (level >= lowest) & (before["load"] > 0)
        if min(before["count"][kept].sum(), after["count"][kept].sum()) >= _MIN_RECORDS:
            weight = 1 / variance[kept]
            yield FullLoadChange(
                100 * (np.average((after["load"] / before["load"])[kept], weights=weight) - 1),
                100 * _ERROR_FACTOR / weight.sum() ** 0.5,
                np.average(reach[kept], weights=weight),
            )
