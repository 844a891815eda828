import os

import pytest
from farms import Landing, write_farm
from hypothesis import settings

pytest_plugins = ["shared_farms"]

# The tests run side by side, so each build keeps to one core. test_nightly.py uses them all.
os.environ["BLADEWATCH_CORES"] = "1"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def landed(tmp_path_factory):
    """Lands a new farm of the given files, which has the turbines T1 and T2 unless they say."""

    def land_files(files, config="timezone: UTC\n"):
        return Landing(write_farm(tmp_path_factory.mktemp("farm"), files, config))

    return land_files
