"""A physical, seeded wind farm with planted changes whose true effect is known."""

from bladewatch.simulation._changes import (
    AnemometerShift,
    BladeInspection,
    BladeRepair,
    Change,
    ChangedSurroundings,
    ControllerUpdate,
    ElectricalLoss,
    Erosion,
    GearboxLoss,
    MeterError,
    RainErosion,
    ToggledControllerUpdate,
    VaneError,
    VortexGenerators,
)
from bladewatch.simulation._default import default_scenario
from bladewatch.simulation._farm import SimulatedFarm
from bladewatch.simulation._noise import NoiseFigures, measure_noise
from bladewatch.simulation._scenario import Economics, Scenario, Study
from bladewatch.simulation._simulate import simulate
from bladewatch.simulation._truth import Truth

__all__ = [
    "AnemometerShift",
    "BladeInspection",
    "BladeRepair",
    "Change",
    "ChangedSurroundings",
    "ControllerUpdate",
    "Economics",
    "ElectricalLoss",
    "Erosion",
    "GearboxLoss",
    "MeterError",
    "NoiseFigures",
    "RainErosion",
    "Scenario",
    "SimulatedFarm",
    "Study",
    "ToggledControllerUpdate",
    "Truth",
    "VaneError",
    "VortexGenerators",
    "default_scenario",
    "measure_noise",
    "simulate",
]
