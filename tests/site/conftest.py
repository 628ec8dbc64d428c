import io
import os
import time
from collections import defaultdict
from contextlib import redirect_stdout, suppress
from importlib.util import find_spec
from pathlib import Path
from unittest import mock

import pytest

from simcourse.site import building, explorer_frames
from tests.chromium import QUIET, TIMEOUT, find_chromium, screenshot  # noqa: F401
from tests.site.hosting import NO_NETWORK, hosted
from tests.site.student import leave_python_out


def pytest_collection_modifyitems(items):
    """Start the longest file first, or one worker would finish it while the others stood idle."""
    items.sort(key=lambda item: item.path.name != "test_lite.py")


@pytest.fixture(scope="session")
def pyodide():
    if not (folder := os.environ.get("SIMCOURSE_PYODIDE")):
        pytest.skip("Set SIMCOURSE_PYODIDE to a copy of Pyodide 0.27.7 to test the web edition.")
    if not find_spec("jupyterlite_core"):
        pytest.fail("Install the extra `site`, as `python course.py test` now would.")
    return Path(folder)


def built(folder, **options):
    with redirect_stdout(printed := io.StringIO()):
        building.build(folder, **{"source": None, "solutions": False, "pyodide": None} | options)
    assert [line for line in printed.getvalue().splitlines() if "Building" not in line] == []
    # With no advice from the server, a browser trusts its cache for a tenth of a file's age.
    last_month = time.time() - 30 * 86400
    for path in folder.rglob("*"):
        os.utime(path, (last_month, last_month))
    return folder


def built_once(tmp_path_factory, name, **options):
    """Build a site for all the workers, unless one of them has."""
    base = tmp_path_factory.getbasetemp()
    shared = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / name
    if not shared.exists():
        own = built(tmp_path_factory.mktemp("built") / name, **options)
        with suppress(OSError):  # another worker was first
            own.rename(shared)
    return shared


@pytest.fixture(scope="session")
def default_site(pyodide, tmp_path_factory):
    """No solutions, and Pyodide from its official address. Copy it before you change it."""
    return built_once(tmp_path_factory, "my site é")


@pytest.fixture(scope="session")
def bundled_site(pyodide, tmp_path_factory):
    """With the solutions and its own Pyodide, but no frames. Copy it before you change it."""
    with mock.patch.object(explorer_frames, "draw", return_value=defaultdict(dict)):
        return built_once(tmp_path_factory, "bundled site é", solutions=True, pyodide=pyodide)


@pytest.fixture(scope="module")
def host(bundled_site):
    """The site with no Python. A file that needs another has a `host` of its own."""
    with hosted(bundled_site) as host:
        leave_python_out(host)
        yield host


@pytest.fixture(scope="module")
def visitor(pyodide, tmp_path_factory):
    """A browser with a real profile and cache, and no network. `outside` lists what it tried."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        context = playwright.chromium.launch_persistent_context(
            tmp_path_factory.mktemp("profile"),
            executable_path=find_chromium()
            or pytest.fail("No Chromium, Chrome or Edge was found."),
            args=QUIET + NO_NETWORK,
            viewport={"width": 1280, "height": 720},
        )
        context.set_default_timeout(TIMEOUT)
        context.outside = []

        def note(request):
            if not request.url.removeprefix("blob:").startswith(("http://127.0.0.1:", "data:")):
                context.outside.append(request.url)

        context.on("request", note)
        yield context
        context.close()


@pytest.fixture
def page(visitor, host):
    page = visitor.new_page()
    page.on("dialog", lambda dialog: dialog.accept())  # "Leave this page?"
    host.not_found.clear()
    visitor.outside.clear()
    yield page
    page.close()
    assert visitor.outside == []
