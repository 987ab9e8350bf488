import gc
import os
import shutil
from functools import cache
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import spancores as sc

# Seeded, and without deadlines because the first call of a kernel compiles it.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile("quick", settings.get_profile("seeded"), max_examples=15)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=100)
settings.load_profile("seeded")

# These need WebKit and Firefox, so they run only when named, as `make browsers` does.
collect_ignore = ["other_browsers"]

REAL_DATA = os.environ.get("SPANCORES_DATA")


def pytest_configure(config):
    """Give each worker cores of its own. Threads that hand work to each other then seldom wait."""
    worker = getattr(config, "workerinput", None)
    if worker and hasattr(os, "sched_setaffinity"):
        cores, number = sorted(os.sched_getaffinity(0)), int(worker["workerid"].removeprefix("gw"))
        os.sched_setaffinity(0, cores[number :: worker["workercount"]] or cores)


def pytest_itemcollected(item):
    if {"chromium", "real_data"} & set(item.fixturenames):
        item.add_marker("slow")


def pytest_collection_finish():
    gc.freeze()  # Or every search for garbage would go through all the libraries' objects.
    gc.set_threshold(50_000)


def pytest_sessionfinish(session):
    """In CI everything must run, so a skip fails the run."""
    skipped = session.config.pluginmanager.get_plugin("terminalreporter").stats.get("skipped")
    if os.environ.get("CI") and skipped:
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture(scope="session", autouse=True)
def private_folders(tmp_path_factory):
    """Keep the tests out of the user's own cache and data folders."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPANCORES_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture(scope="session", autouse=True)
def catalogue_read_once():
    """Hundreds of tests and examples load the same few records, and nothing changes one."""
    from spancores.datasets import catalogue
    from spancores_dashboard.state import sources

    read, read_once = catalogue.read, cache(catalogue.read)

    def once_if_listed(source, people, options):  # A user's files come as a list.
        return (read_once if isinstance(source, Path) else read)(source, people, options)

    with pytest.MonkeyPatch.context() as patch:
        for module in (catalogue, sources):
            patch.setattr(module, "read", once_if_listed)
        yield


@pytest.fixture(scope="session")
def real_data():
    """The folder that holds the published SocioPatterns files."""
    if not REAL_DATA or not (Path(REAL_DATA) / "primaryschool.csv.gz").exists():
        pytest.skip(
            "needs the published data: run `spancores datasets --download all`, "
            "and set SPANCORES_DATA to the folder that it names"
        )
    return Path(REAL_DATA).resolve()


@pytest.fixture(scope="session")
def chromium():
    """The path of a browser."""
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    path = os.environ.get("BROWSER_PATH") or next(filter(None, map(shutil.which, names)), None)
    if not path:
        pytest.skip("needs Chromium: `apt install chromium`, or set BROWSER_PATH to any Chrome")
    return path


@pytest.fixture(scope="session")
def headless_shell(chromium):
    """Chromium's headless shell starts sooner and builds no toolbars. Without one, Chromium."""
    return os.environ.get("BROWSER_PATH") or shutil.which("chromium-headless-shell") or chromium


@pytest.fixture
def figure_browser(headless_shell, monkeypatch):
    """Has the commands draw their figures in that."""
    monkeypatch.setenv("BROWSER_PATH", headless_shell)


@pytest.fixture(scope="session")
def inputs():
    """The folder of small files in the forms that users bring."""
    return Path(__file__).parent / "engine" / "reading" / "inputs"


@pytest.fixture(scope="session")
def demo():
    """The span-cores of the demo school at 5-minute windows."""
    return sc.decompose(sc.load("demo-school").to_graph("5m"))


@pytest.fixture(scope="session")
def primary_school(real_data):
    """Primary School at 5-minute windows."""
    return sc.load("primary-school").to_graph("5m")
