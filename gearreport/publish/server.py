"""The site on loopback, rebuilt when a study is saved and reloaded in the browser."""

import os
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from html import escape
from http import HTTPStatus
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from itertools import chain
from pathlib import Path
from typing import Any

from ..errors import GearreportError
from ..studies.discovery import discover
from .config import SiteConfig
from .site import build_site
from .tree import Rendered

HOST = "127.0.0.1"
_WATCHED = {".toml", ".csv", ".txt", ".tsv", ".dxf", ".md", ".yml", ".yaml"}
_RELOAD = """<script>setInterval(() => fetch("/.build").then((r) => r.text()).then(
(build) => build === "%s" || location.reload(), () => {}), 500)</script>"""


class Server(ThreadingHTTPServer):
    build = "0"
    trouble = ""  # why there is no site at all


class Handler(SimpleHTTPRequestHandler):
    server: Server

    def do_GET(self) -> None:
        # A page elsewhere could point a name of its own at this address, and read the designs.
        if self.headers.get("Host", "").rsplit(":", 1)[0] not in (HOST, "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN)
            return
        build, path = self.server.build, Path(self.translate_path(self.path))
        page = path / "index.html" if self.path.partition("?")[0].endswith("/") else path
        if self.path == "/.build":
            self._send(build.encode())
        elif page.suffix != ".html":
            super().do_GET()
        elif self.server.trouble or not page.is_file():
            message = escape(self.server.trouble or "There is no such page.")
            body = (
                f'<!doctype html><title>gearreport</title><pre>{message}</pre><a href="/">Home</a>'
            )
            self._send(
                (body + _RELOAD % build).encode(),
                HTTPStatus.OK if self.server.trouble else HTTPStatus.NOT_FOUND,
            )
        else:
            self._send(page.read_bytes() + (_RELOAD % build).encode())

    def _send(self, body: bytes, status: HTTPStatus = HTTPStatus.OK) -> None:
        self.send_response(status)
        self.send_header("Content-Type", "text/html; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-store")
        super().end_headers()

    def handle(self) -> None:
        with suppress(ConnectionError, FileNotFoundError):
            super().handle()

    def log_message(self, format: str, *args: Any) -> None:
        """Requests are not worth the terminal's space."""


def _watched(folder: Path) -> Iterator[Path]:
    for at, folders, files in os.walk(folder):
        folders[:] = [n for n in folders if n[0] != "." and not Path(at, n, "pyvenv.cfg").exists()]
        yield from (Path(at, name) for name in files if Path(name).suffix.lower() in _WATCHED)


def _state(paths: Sequence[Path]) -> list[tuple[Path, int, int]]:
    """When each file that may feed the site was last saved."""
    folders = [path if path.is_dir() else path.parent for path in paths]
    folders = folders or [Path("studies" if Path("studies").is_dir() else "")]
    with suppress(GearreportError):
        folders += filter(None, [SiteConfig.here().docs])
    state = []
    for path in chain(map(Path, ("mkdocs.yml", "mkdocs.yaml")), *map(_watched, folders)):
        with suppress(OSError):
            state.append((path, path.stat().st_mtime_ns, path.stat().st_size))
    return sorted(state)


def serve(paths: Sequence[Path], port: int, tell: Callable[[Rendered | str], None]) -> None:
    """Runs until interrupted."""
    with tempfile.TemporaryDirectory(prefix="gearreport-") as scratch:
        site = Path(scratch, "site")
        try:
            server = Server((HOST, port), partial(Handler, directory=str(site)))
        except OSError as error:
            raise GearreportError(
                f"--port: cannot listen on {port}: {error.strerror}; choose another"
            ) from None
        seen = None
        with server:
            while True:
                if (state := _state(paths)) == seen:
                    time.sleep(0.3)
                    continue
                try:
                    tell(build_site(discover(paths), site))
                    server.trouble = ""
                except GearreportError as error:
                    server.trouble = str(error)
                    tell(server.trouble)
                server.build = str(time.time_ns())
                if seen is None:
                    threading.Thread(target=server.serve_forever, daemon=True).start()
                    tell(f"Serving on http://{HOST}:{server.server_port}/ (Ctrl+C stops it)")
                seen = state
