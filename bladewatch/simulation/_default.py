"""The example farm."""

from datetime import date

from bladewatch.simulation._changes import (
    AnemometerShift,
    BladeRepair,
    ControllerUpdate,
    ElectricalLoss,
    Erosion,
    GearboxLoss,
    RainErosion,
    ToggledControllerUpdate,
    VortexGenerators,
)
from bladewatch.simulation._scenario import Economics, Scenario, Study

_HEALTHY = ("T01", "T06", "T08")
# Round figures for a 2 MW turbine on land, and nobody's quotation.
_REPAIR_EUR, _INSPECTION_EUR, _VORTEX_GENERATORS_EUR, _UPDATE_EUR = 15_000, 400, 9_000, 2_000
_ECONOMICS = Economics(
    currency="EUR",
    price_per_mwh=70,
    cost_per_turbine={"blade_repair": _REPAIR_EUR, "blade_inspection": _INSPECTION_EUR},
)


def default_scenario(seed: int = 0) -> Scenario:
    """Nine turbines from 2020 to 2023, with one change of each kind, five studies and prices.

    T01, T06 and T08 stay healthy. No change falls inside the windows of a study of another. T09
    stands apart, and is eroding when the records end.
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
        RainErosion("T09", date(2020, 1, 1), incubation_years=1.5, loss_pct_per_year=2.0),
    )
    studies = (
        Study(
            "erosion-repair",
            controls=_HEALTHY,
            work={"T02": (date(2022, 7, 11), date(2022, 7, 15))},
            further_periods={"new-blades": (date(2020, 1, 1), date(2020, 8, 31))},
            window_lengths=True,
            cost_per_turbine=_REPAIR_EUR,
        ),
        Study(
            "vortex-generators",
            controls=_HEALTHY,
            work={
                "T03": (date(2021, 5, 17), date(2021, 5, 19)),
                "T05": (date(2021, 8, 23), date(2021, 8, 25)),
            },
            cost_per_turbine=_VORTEX_GENERATORS_EUR,
        ),
        Study(
            "controller-update",
            test=("T04",),
            controls=_HEALTHY,
            before=(date(2020, 3, 16), date(2021, 3, 15)),
            after=(date(2021, 3, 17), date(2022, 3, 16)),
            turbine_pairs=True,
            cost_per_turbine=_UPDATE_EUR,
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
    return Scenario(
        seed=seed,
        turbine_count=9,
        distant_count=1,
        changes=changes,
        studies=studies,
        economics=_ECONOMICS,
    )
