import os
from pathlib import Path

import matplotlib
import pytest
from imitation import serving
from samples import cointegrated

ROOT = Path(__file__).parents[1]
MIRROR = Path(os.environ.get("HETCOINT_MIRROR") or ROOT.parent / "shared" / "data").resolve()

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def _isolated(monkeypatch):
    """No test reaches a publisher, or reads a mirror that it did not ask for."""
    monkeypatch.setenv("HETCOINT_OFFLINE", "1")
    monkeypatch.delenv("HETCOINT_MIRROR", raising=False)


@pytest.fixture(scope="session")
def mirror():
    if not (MIRROR / "UnsmFB_70-09.txt").exists():
        pytest.skip("the papers' data are not here; set HETCOINT_MIRROR")
    return MIRROR


@pytest.fixture
def frame():
    return cointegrated()


@pytest.fixture
def server(monkeypatch, tmp_path):
    monkeypatch.delenv("HETCOINT_OFFLINE")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with serving(tmp_path) as running:
        yield running
