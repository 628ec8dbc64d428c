"""Drive the system's own Firefox and WebKitGTK, which Playwright cannot.

Each speaks a standard protocol, of which a visit needs three commands. Both get a proxy on this
machine that serves nothing, so that neither reaches another host.
"""

import json
import os
import shutil
import signal
import subprocess
import time
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection

import pytest
import websocket

from tests.lab_server import free_port

PATIENCE = 300  # seconds


def until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while True:
        with suppress(ConnectionRefusedError, FileNotFoundError):  # it is still starting
            if found := condition():
                return found
        assert time.monotonic() < deadline, f"Waited in vain for {what}"
        time.sleep(0.25)


def _program(*names):
    if found := next(filter(None, map(shutil.which, names)), None):
        return found
    stop = pytest.fail if os.environ.get("SIMCOURSE_REQUIRE_BROWSER") else pytest.skip
    stop(f"{names[0]} was not found. Debian has firefox-esr, webkit2gtk-driver and xvfb.")


@contextmanager
def _running(command, home):
    folders = ["HOME", "TMPDIR", *(f"XDG_{kind}_HOME" for kind in ("CACHE", "CONFIG", "DATA"))]
    env = {k: v for k, v in os.environ.items() if not k.lower().endswith("_proxy")}
    env |= dict.fromkeys(folders, str(home))
    env["WEBKIT_DISABLE_COMPOSITING_MODE"] = "1"  # which, with no graphics card, takes a whole core
    process = subprocess.Popen(command, env=env, start_new_session=True)
    try:
        yield
    finally:
        os.killpg(process.pid, signal.SIGTERM)  # the group is the browser's own
        process.wait()


class Browser:
    def wait_for(self, expression):
        """Return its value once that is true. Until then it may also throw."""
        guarded = f"(() => {{ try {{ return {expression}; }} catch {{}} }})() || null"
        return until(lambda: self.evaluate(guarded), expression)

    def press(self, *keys):
        strokes = [("keyDown", key) for key in keys] + [("keyUp", key) for key in keys[::-1]]
        actions = [{"type": kind, "value": key} for kind, key in strokes]
        self.act([{"type": "key", "id": "keyboard", "actions": actions}])


class Firefox(Browser):
    """By WebDriver BiDi, which Firefox speaks with no driver."""

    def __init__(self, socket):
        self.socket = socket
        self.send("session.new", capabilities={})
        self.tab = {"context": self.send("browsingContext.create", type="tab")["context"]}

    def send(self, method, **params):
        self.socket.send(json.dumps({"id": 1, "method": method, "params": params}))
        reply = json.loads(self.socket.recv())
        assert reply["type"] == "success", reply
        return reply["result"]

    def goto(self, url):
        self.send("browsingContext.navigate", url=url, wait="complete", **self.tab)

    def evaluate(self, code):
        reply = self.send("script.evaluate", expression=code, target=self.tab, awaitPromise=False)
        assert reply["type"] == "success", reply
        return reply["result"].get("value")

    def act(self, actions):
        self.send("input.performActions", actions=actions, **self.tab)


class WebKit(Browser):
    """By WebDriver."""

    def __init__(self, port, capabilities):
        self.port, self.session = port, "/session"
        wanted = {"alwaysMatch": capabilities}
        self.session += "/" + self.send("", capabilities=wanted)["sessionId"]

    def send(self, command, **body):
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)) as driver:
            driver.request("POST", self.session + command, json.dumps(body).encode())
            reply = driver.getresponse()
            value = json.load(reply)["value"]
        assert reply.status == 200, value
        return value

    def goto(self, url):
        self.send("/url", url=url)

    def evaluate(self, code):
        return self.send("/execute/sync", script=f"return {code}", args=[])

    def act(self, actions):
        self.send("/actions", actions=actions)


@contextmanager
def firefox(home, proxy_port):
    program, port = _program("firefox-esr", "firefox"), free_port()
    settings = {"type": 1, "failover_direct": False, "allow_bypass": False}
    for scheme in "http", "ssl":
        settings |= {scheme: "127.0.0.1", f"{scheme}_port": proxy_port}
    settings = {f"network.proxy.{name}": value for name, value in settings.items()}
    settings |= {"network.dns.disabled": True, "network.trr.mode": 5}
    lines = [f'user_pref("{name}", {json.dumps(value)});\n' for name, value in settings.items()]
    (home / "user.js").write_text("".join(lines))
    command = [program, "--headless", "--no-remote", "--profile", home]
    with _running([*command, f"--remote-debugging-port={port}"], home):
        until((home / "WebDriverBiDiServer.json").read_text, "Firefox to start")
        socket = websocket.create_connection(
            f"ws://127.0.0.1:{port}/session", PATIENCE, suppress_origin=True, http_no_proxy=["*"]
        )
        with closing(socket):
            yield Firefox(socket)


@contextmanager
def webkit(home, proxy_port):
    driver, screen, port = _program("WebKitWebDriver"), _program("xvfb-run"), free_port()
    proxy = dict.fromkeys(["httpProxy", "sslProxy"], f"127.0.0.1:{proxy_port}")
    capabilities = {"proxy": {"proxyType": "manual", "noProxy": ["127.0.0.1"], **proxy}}
    with _running([screen, "--auto-servernum", driver, f"--port={port}"], home):
        yield until(lambda: WebKit(port, capabilities), "WebKit to start")
