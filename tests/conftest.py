import os

import pytest
from hypothesis import HealthCheck, settings

os.environ["QT_QPA_PLATFORM"] = "offscreen"

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Every test has per-user data of its own, and an English system."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("KUNYEDESK_HOME", str(folder))
    monkeypatch.setenv("LANGUAGE", "en")
    return folder
