import gc
import os
import sys
from unittest import mock

import pytest
from hypothesis import HealthCheck, settings

os.environ["MPLBACKEND"] = "agg"  # a test opens no window
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers already fill the cores
# Otherwise each of the many processes that the tests start would compile the package anew.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.register_profile("long", settings.get_profile("seeded"), max_examples=600)


def pytest_addoption(parser):
    parser.addoption("--long", action="store_true", help="Run only the random tests, in depth.")


def pytest_configure(config):
    is_long = config.getoption("--long")
    settings.load_profile("long" if is_long else "seeded")
    if is_long and not config.option.markexpr:
        config.option.markexpr = "hypothesis or seeded"


def pytest_xdist_auto_num_workers():
    """One more than there are cores, since many tests wait for the app or for a process."""
    return min((os.cpu_count() or 1) + 1, 8)


def pytest_collection_finish():
    """What is imported by now stays, and need not be searched for garbage again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(autouse=True, scope="session")
def _without_waiting_for_the_disk():
    """Flushing guards against a loss of power, which no test can stage."""
    with mock.patch("os.fsync", lambda descriptor: None):
        yield


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
