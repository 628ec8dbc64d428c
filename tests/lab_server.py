"""Run `simcourse open` as a user would, but with Jupyter's own files in a scratch folder."""

import contextlib
import json
import os
import socket
import subprocess
import sys
import time
import urllib.request

OPEN = ("helpers.cli", "open")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def request(server, path, method="GET", body=None, token=True):
    headers = {"Authorization": f"token {server['token']}"} if token else {}
    data = body and json.dumps(body).encode()
    call = urllib.request.Request(server["url"] + path, data, headers, method=method)
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
        call, timeout=30
    ) as reply:
        return json.loads(reply.read() or "null")


def start(folder, scratch, port, command=OPEN, python=sys.executable):
    """Start the command, with what it prints going to the file `log` in `scratch`."""
    places = {f"JUPYTER_{kind}_DIR": str(scratch / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    words = [python, "-m", *command, folder, "--no-browser", f"--port={port}"]
    cwd = None if python == sys.executable else scratch  # or another Python would find the course
    with (scratch / "log").open("w") as log:
        return subprocess.Popen(words, cwd=cwd, env=os.environ | places, stdout=log, stderr=log)


@contextlib.contextmanager
def lab(folder, scratch, port, command=OPEN, python=sys.executable):
    """Yield the server's own record of itself: its url, port, token and so on."""
    process = start(folder, scratch, port, command, python)
    server = None
    try:
        for _ in range(1200):
            with contextlib.suppress(StopIteration, ValueError, OSError):
                found = json.loads(next(scratch.glob("RUNTIME/*server-*.json")).read_text())
                request(found, "api/status")
                server = found
            if server or process.poll() is not None:
                break
            time.sleep(0.1)
        assert server, (scratch / "log").read_text("utf-8", "replace")
        yield server
    finally:
        with contextlib.suppress(OSError, subprocess.TimeoutExpired):
            if server:
                request(server, "api/shutdown", "POST")
                process.wait(30)
        process.kill()
        process.wait()
