import csv
import gzip
import http.server
import io
import os
import socket
import threading
from pathlib import Path

import pytest

from localpath.cli import main
from localpath.errors import log_once

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session", autouse=True)
def quick_start():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(ROOT / "tests/quick_start"), prepend=os.pathsep)
        yield


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        stop = pytest.fail if os.environ.get("LOCALPATH_REQUIRE_SHARED") else pytest.skip
        stop("../shared, with the paper's networks and the reference values, is absent")
    return folder


@pytest.fixture
def command(capsys):
    """Run the command with --csv, and return its rows and its standard error."""

    def run(*arguments, code=0):
        assert main([*map(str, arguments), *["--csv"] * (arguments[0] != "split")]) == code
        out, err = capsys.readouterr()
        return list(csv.DictReader(io.StringIO(out))), err

    return run


@pytest.fixture
def closed_port():
    with socket.socket() as bound:
        bound.bind(("127.0.0.1", 0))
        yield bound.getsockname()[1]


@pytest.fixture
def server():
    """A loopback server of one edge list, whose path says how it behaves."""
    body = (ROOT / "examples/friends.csv").read_bytes()
    requests, files, redirects, replies = [], {}, {}, {}

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(kind := self.path.split("/")[1])
            busy = 503 if requests.count("busy") == 1 else 200
            private = 200 if self.headers["Authorization"] == "Basic YW5uOnMzY3JldA==" else 401
            statuses = {"moved": 302, "absent": 404, "busy": busy, "private": private}
            status, headers = statuses.get(kind, 302 if kind in redirects else 200), {}
            if replies.get(kind):
                status, headers = replies[kind].pop(0)
            self.send_response(status)
            self.send_header("Location", redirects.get(kind, "/plain/friends.csv"))
            for name, value in headers.items():
                self.send_header(name, value)
            page = b"\n<!-- a portal -->\n<!DOCTYPE html><p>Sign in</p>"
            sent = {"page": page, "gzip": gzip.compress(body, mtime=0), **files}.get(kind, body)
            if kind == "gzip":
                self.send_header("Content-Encoding", "gzip")
            self.send_header("Content-Length", str(2**40 if kind == "huge" else len(sent)))
            self.end_headers()
            self.wfile.write(body[:100] if kind == "cut" else sent)

        def do_CONNECT(self):
            requests.append("tunnel")
            self.send_error(403)

        def log_message(self, *arguments):
            pass

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        running.url = lambda kind: f"http://127.0.0.1:{running.server_port}/{kind}/friends.csv"
        running.body, running.requests, running.files = body, requests, files
        # By kind: where to redirect, and the status and headers of the next few replies.
        running.redirects, running.replies = redirects, replies
        yield running
        running.shutdown()


@pytest.fixture(autouse=True)
def fresh_warnings():
    log_once.cache_clear()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "shared" in item.fixturenames or item.path.parent == ROOT / "tests/workflow":
            item.add_marker("slow")
