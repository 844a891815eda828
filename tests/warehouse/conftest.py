import handmade
import pytest
from farms import build, write_farm


@pytest.fixture(scope="session")
def made(tmp_path_factory):
    """The handmade farm, built in an awkwardly named folder on a machine far from UTC."""
    root = tmp_path_factory.mktemp("made") / "O'Neill's [farm] #1 ø"
    write_farm(root, handmade.files(), handmade.CONFIG)
    built = build(root, TZ="America/New_York")
    assert built.exit_status == 0, built.record["errors"]
    return built
