import compileall
import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

# Test files already run side by side, and idle BLAS threads spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# Playwright holds an event loop from its first use on, beside which Dask does not start. So the
# tests of clusters go first. The longest files follow, so that all workers end together.
_FIRST_FILES = (
    "tests/evaluate/test_cluster.py",
    "tests/test_docs.py",
    "tests/search/test_fronts.py",
    "tests/workbench/test_page.py",
    "tests/cli/test_crashes.py",
)
_NAMES = ("chromium", "chromium-browser", "google-chrome")


def pytest_configure(config):
    """Compile the package to bytecode, as an install from a wheel does.

    Where PYTHONDONTWRITEBYTECODE is set, each command that a test starts would compile it anew.
    """
    is_worker = hasattr(config, "workerinput")
    if not is_worker:
        compileall.compile_dir(config.rootpath / "redalloc", quiet=2)


def _missing(reason):
    if os.environ.get("REDALLOC_REQUIRE_BROWSER"):
        pytest.fail(f"REDALLOC_REQUIRE_BROWSER is set, but {reason}", pytrace=False)
    pytest.skip(f"browser test: {reason}")


@pytest.fixture(scope="session")
def browser():
    """A real Chromium, without WebGL."""
    executable = next(filter(None, map(shutil.which, _NAMES)), None)
    if executable is None:
        _missing("there is no chromium on PATH")
    try:
        from playwright.sync_api import Error, sync_playwright
    except ImportError:
        _missing("playwright is not installed")
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(
                executable_path=executable, args=["--disable-3d-apis", "--disable-gpu"]
            )
        except Error as error:
            _missing(f"{executable} does not start: {error.message.splitlines()[0]}")
        yield chromium
        chromium.close()


def pytest_collection_modifyitems(items):
    places = {path: place for place, path in enumerate(_FIRST_FILES)}
    items.sort(key=lambda item: places.get(item.nodeid.partition("::")[0], len(places)))
