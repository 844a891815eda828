"""How restless a site is: the sizes in which the simulated sites differ.

Each is a standard deviation, and a share of wind speed unless it says otherwise. They were set with
`benchmarks/records/simulator_noise.py`, which should be run after touching one.
"""

import math
from dataclasses import dataclass, replace

from bladewatch.simulation._scenario import Scenario


@dataclass(frozen=True, kw_only=True)
class Character:
    vane_drift_deg: float
    soiling: float
    """Multiplies the dirt that settles on the blades."""
    surface_wear: float
    """A share of the power coefficient."""
    anemometer_ageing: float
    flow_distortion: float
    """At one nacelle, from day to day."""
    stability_response: float
    """How the anemometers differ in their response to stability."""
    upflow: float
    """How an anemometer's gain differs by direction."""
    vegetation: float
    local_flow: float
    season: float
    """How far one spot's speed-up swings with the year, as trees come into leaf."""
    correlation_km: float
    terrain: float = 0.0


_SITES = {
    # A little harder than La Haute Borne, whose steps it has as smooth drift on every turbine.
    "default": Character(
        vane_drift_deg=2.5,
        soiling=1.0,
        surface_wear=0.006,
        anemometer_ageing=0.0058,
        flow_distortion=0.0035,
        stability_response=0.003,
        upflow=0.005,
        vegetation=0.005,
        local_flow=0.013,
        season=0.0,
        correlation_km=math.inf,
    ),
    # As Kelmarsh's turbines 2, 3 and 6 in 2020.
    "quiet": Character(
        vane_drift_deg=1.0,
        soiling=0.3,
        surface_wear=0.0015,
        anemometer_ageing=0.001,
        flow_distortion=0.0042,
        stability_response=0.0015,
        upflow=0.005,
        vegetation=0.002,
        local_flow=0.008,
        season=0.0065,
        correlation_km=10.0,
    ),
}


def site_character(scenario: Scenario) -> Character:
    site = _SITES[scenario.site]
    return replace(
        site,
        correlation_km=scenario.correlation_km or site.correlation_km,
        terrain=scenario.terrain_pct / 100,
    )
