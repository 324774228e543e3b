import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "standard",
    max_examples=60,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("quick", settings.get_profile("standard"), max_examples=6)
settings.register_profile(
    "long", settings.get_profile("standard"), max_examples=5000, derandomize=False
)


def pytest_configure(config):
    usual = "quick" if config.getoption("quick") else "standard"
    settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", usual))


@pytest.fixture(scope="session")
def public_data():
    folder = os.environ.get("EXACTCONE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("the public data are no part of the project; EXACTCONE_DATA names their folder")
    return Path(folder).resolve()
