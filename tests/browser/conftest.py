import contextlib
import functools

import pytest

from tests import lab_server
from tests.chromium import browser, new_page, screenshot  # noqa: F401


@pytest.fixture(scope="session")
def servers(tmp_path_factory):
    """Start each application once, when it is first asked for."""
    with contextlib.ExitStack() as running:

        @functools.cache
        def serve(app):
            scratch = tmp_path_factory.mktemp(app)
            command = lab_server.OPEN
            if app == "notebook":
                (scratch / "course").mkdir()
                command = ("notebook", "--allow-root", "--ip=127.0.0.1")
            lab = lab_server.lab(scratch / "course", scratch, lab_server.free_port(), command)
            return running.enter_context(lab) | {"app": app}

        yield serve


@pytest.fixture
def server(request, browser, servers):  # noqa: F811
    """JupyterLab from `simcourse open`, or with the parameter "notebook" a plain Notebook 7."""
    return servers(getattr(request, "param", "lab"))


@pytest.fixture
def page(server, new_page):  # noqa: F811
    page = new_page()
    yield page
    page.close()
    # Presenting is a saved setting, which the next page would start in.
    lab_server.request(server, "lab/api/settings/jupyterlab-slideshow:plugin", "PUT", {"raw": "{}"})
    for session in lab_server.request(server, "api/sessions"):
        lab_server.request(server, f"api/sessions/{session['id']}", "DELETE")
    assert page.online == []
