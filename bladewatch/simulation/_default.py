"""The example farm."""

from datetime import date

from bladewatch.simulation._changes import (
    AnemometerShift,
    BladeRepair,
    ControllerUpdate,
    ElectricalLoss,
    Erosion,
    GearboxLoss,
    ToggledControllerUpdate,
    VortexGenerators,
)
from bladewatch.simulation._scenario import Scenario, Study

_HEALTHY = ("T01", "T06", "T08")


def default_scenario(seed: int = 0) -> Scenario:
    """Eight turbines from 2020 to 2023, with one change of each kind and five studies.

    T01, T06 and T08 stay healthy. No change falls inside the windows of a study of another.
    """
    changes = (
        Erosion("T02", date(2020, 9, 1), loss_pct=6.0, ramp_days=365),
        BladeRepair("T02", date(2022, 7, 11), work_days=5),
        VortexGenerators("T03", date(2021, 5, 17), work_days=3),
        VortexGenerators("T05", date(2021, 8, 23), work_days=3),
        ControllerUpdate("T04", date(2021, 3, 16), work_days=1),
        ElectricalLoss("T04", date(2023, 2, 6), loss_pct=3.0),
        AnemometerShift("T05", date(2022, 11, 1), shift_pct=3.0, ramp_days=240),
        GearboxLoss("T07", date(2022, 2, 14), loss_pct=4.0, ramp_days=45, end=date(2023, 5, 12)),
        ToggledControllerUpdate(
            "T03", date(2023, 9, 1), end=date(2023, 11, 30), pitch_shift_deg=-1.5
        ),
    )
    studies = (
        Study(
            "erosion-repair",
            controls=_HEALTHY,
            work={"T02": (date(2022, 7, 11), date(2022, 7, 15))},
            further_periods={"new-blades": (date(2020, 1, 1), date(2020, 8, 31))},
            window_lengths=True,
        ),
        Study(
            "vortex-generators",
            controls=_HEALTHY,
            work={
                "T03": (date(2021, 5, 17), date(2021, 5, 19)),
                "T05": (date(2021, 8, 23), date(2021, 8, 25)),
            },
        ),
        Study(
            "controller-update",
            test=("T04",),
            controls=_HEALTHY,
            before=(date(2020, 3, 16), date(2021, 3, 15)),
            after=(date(2021, 3, 17), date(2022, 3, 16)),
            turbine_pairs=True,
        ),
        Study(
            "no-change",
            test=("T07",),
            controls=_HEALTHY,
            before=(date(2020, 1, 1), date(2020, 12, 31)),
            after=(date(2021, 1, 1), date(2021, 12, 31)),
        ),
        Study(
            "controller-toggle",
            test=("T03",),
            controls=_HEALTHY,
            toggle=(date(2023, 9, 1), date(2023, 11, 29)),
        ),
    )
    return Scenario(seed=seed, changes=changes, studies=studies)
