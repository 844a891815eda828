import pandas as pd
import pytest

from bladewatch.simulation import Scenario, SimulatedFarm, simulate


@pytest.fixture(scope="package")
def healthy_farm() -> SimulatedFarm:
    return simulate(Scenario(turbine_count=4, days=731))


@pytest.fixture(scope="package")
def healthy_scada(healthy_farm: SimulatedFarm) -> pd.DataFrame:
    return healthy_farm.scada.dropna()
