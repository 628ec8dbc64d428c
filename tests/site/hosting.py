"""Host a site on this machine, for the benchmark and the tests."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

# Intercepting requests would also switch the browser's cache off.
NO_NETWORK = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
SUB_PATH = "/some/course/"


class Host(ThreadingHTTPServer):
    """A plain server of files under a sub-path, with no compression and no advice on caching."""

    request_queue_size = 64

    def __init__(self, folder: Path) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.folder = folder
        self.url = f"http://127.0.0.1:{self.server_port}{SUB_PATH}"
        self.sent: list[tuple[str, int]] = []  # each file, and its size
        self.not_found: list[str] = []


class _Handler(SimpleHTTPRequestHandler):
    server: Host

    def translate_path(self, path: str) -> str:
        self.directory = str(self.server.folder)
        inside = path.startswith(SUB_PATH)
        return super().translate_path(path.removeprefix(SUB_PATH)) if inside else ""

    def copyfile(self, source: Any, outputfile: Any) -> None:
        with suppress(ConnectionError):  # the page was closed
            super().copyfile(source, outputfile)
        self.server.sent.append((self.path, source.tell()))

    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        if code == 404 and self.path != "/favicon.ico":  # which a browser tries unasked
            self.server.not_found.append(self.path)

    def log_message(self, format: str, *args: Any) -> None:
        pass


@contextmanager
def hosted(folder: Path) -> Iterator[Host]:
    with Host(folder) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        try:
            yield host
        finally:
            host.shutdown()
