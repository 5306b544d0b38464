import gzip
import hashlib
import http.server
import shutil
import socket
import ssl
import subprocess
import threading
import time
from email.utils import formatdate

import pytest

from localpath import LocalpathError
from localpath.study.downloads.fetching import fetch
from localpath.study.downloads.hosts import find_unreachable
from localpath.study.downloads.urls import credentials, hide_passwords


@pytest.mark.parametrize("kind", ["plain", "moved", "busy"])
def test_a_download_arrives(server, tmp_path, kind):
    checksum = hashlib.sha256(server.body).hexdigest().upper()
    fetch(server.url(kind), checksum, [tmp_path / "no/mirror"], tmp_path / "file", 5, retries=1)
    assert (tmp_path / "file").read_bytes() == server.body
    (tmp_path / "usual").touch()
    assert (tmp_path / "file").stat().st_mode == (tmp_path / "usual").stat().st_mode


@pytest.mark.parametrize(
    ("kind", "checksum", "cause"),
    [
        ("absent", None, "404"),
        ("busy", None, "503"),
        ("cut", None, "cut off"),
        ("page", None, "a web page"),
        ("huge", None, "limit"),
        ("plain", "0" * 64, "wrong checksum.*has SHA-256"),
    ],
)
def test_a_failed_download_leaves_nothing(server, tmp_path, kind, checksum, cause):
    with pytest.raises(LocalpathError, match=cause):
        fetch(server.url(kind), checksum, [], tmp_path / "file", 5, retries=0)
    assert not list(tmp_path.iterdir())


def test_a_mirror_comes_first_and_is_checked(server, tmp_path):
    (copy := tmp_path / "copy").write_text("1 2\n")
    fetch(server.url("plain"), None, [copy], tmp_path / "file", 5, 0)
    assert (tmp_path / "file").read_text() == "1 2\n" and not server.requests
    with pytest.raises(LocalpathError, match="wrong checksum"):
        fetch(server.url("plain"), "0" * 64, [copy], tmp_path / "other", 5, 0)


def test_only_a_silent_host_is_unreachable(server, closed_port):
    dead = f"http://127.0.0.1:{closed_port}/a.txt"
    assert find_unreachable([server.url("absent"), dead], 5) == {dead: "Connection refused"}


def test_a_missing_file_is_asked_for_once(server, tmp_path):
    with pytest.raises(LocalpathError, match="404"):
        fetch(server.url("absent"), None, [], tmp_path / "file", 5, retries=3)
    assert server.requests == ["absent"]


@pytest.mark.parametrize("pinned", [True, False])
@pytest.mark.parametrize("suffix", ["", ".gz"])
def test_a_gzip_encoding_is_undone_unless_the_file_is_gzip(server, tmp_path, suffix, pinned):
    wanted = gzip.compress(server.body, mtime=0) if suffix else server.body
    checksum = hashlib.sha256(wanted).hexdigest() if pinned else None
    fetch(server.url("gzip") + suffix, checksum, [], tmp_path / "file", 5, 0)
    assert (tmp_path / "file").read_bytes() == wanted


def test_a_live_address_behind_two_silent_ones_is_reached(server, tmp_path, monkeypatch):
    """A listener whose queue is full lets a connection time out."""
    with (
        socket.create_server(("127.0.0.1", 0), backlog=0) as silent,
        socket.create_connection(silent.getsockname()),
    ):
        addresses = [silent.getsockname()] * 2 + [server.server_address]
        found = [(socket.AF_INET, socket.SOCK_STREAM, 0, "", address) for address in addresses]
        monkeypatch.setattr(socket, "getaddrinfo", lambda *arguments, **options: found)
        assert find_unreachable([server.url("plain")], 0.2) == {}
        fetch(server.url("plain"), None, [], tmp_path / "file", 0.2, 0)
        found.pop()
        assert list(find_unreachable([server.url("plain")], 0.2).values()) == ["timed out"]


def test_a_proxys_refusal_is_an_answer(server, tmp_path, monkeypatch, closed_port):
    monkeypatch.setenv("https_proxy", f"http://127.0.0.1:{server.server_port}")
    monkeypatch.setenv("no_proxy", "nowhere")
    url = f"https://127.0.0.1:{closed_port}/a.txt"
    assert find_unreachable([url], 5) == {}
    with pytest.raises(LocalpathError, match=r"the proxy: .*403"):
        fetch(url, None, [], tmp_path / "file", 5, retries=3)
    assert server.requests == ["tunnel"] * 2


@pytest.fixture
def pauses(monkeypatch):
    seconds = []
    monkeypatch.setattr("time.sleep", seconds.append)
    return seconds


@pytest.mark.parametrize("status", [202, 429, 503])
@pytest.mark.parametrize("as_date", [False, True])
def test_retry_after_is_honoured(server, tmp_path, pauses, status, as_date):
    wait = formatdate(time.time() + 100, usegmt=True) if as_date else "100"
    server.replies["slow"] = [(status, {"Retry-After": wait}), (status, {"Retry-After": "soon"})]
    fetch(server.url("slow"), None, [], tmp_path / "file", 5, retries=2)
    assert pauses == [pytest.approx(100, abs=30), 1]
    assert (tmp_path / "file").read_bytes() == server.body


@pytest.mark.parametrize(
    ("reply", "cause", "tries"),
    [
        ((202, {}), "202", 3),
        ((204, {}), "204", 1),
        ((206, {}), "206", 1),
        ((429, {"Retry-After": "7200"}), "wait 120 minutes", 1),
        ((200, {"Content-Encoding": "deflate"}), "encoding deflate", 1),
        ((200, {"Content-Encoding": "gzip, br"}), "encoding gzip, br", 1),
    ],
)
def test_what_is_not_the_file_is_refused(server, tmp_path, pauses, reply, cause, tries):
    server.replies["odd"] = [reply] * 3
    with pytest.raises(LocalpathError, match=cause):
        fetch(server.url("odd"), None, [], tmp_path / "file", 5, retries=2)
    assert len(server.requests) == tries and not list(tmp_path.iterdir())


def test_a_redirect_loop_is_not_tried_again(server, tmp_path, pauses):
    server.redirects["loop"] = server.url("loop")
    with pytest.raises(LocalpathError, match="redirects without end"):
        fetch(server.url("loop"), None, [], tmp_path / "file", 5, retries=3)
    assert not pauses


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl makes the certificate")
def test_a_bad_certificate_is_not_tried_again(tmp_path, pauses):
    words = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=x -keyout key -out certificate"
    subprocess.run(words.split(), cwd=tmp_path, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "certificate", tmp_path / "key")
    with http.server.HTTPServer(("127.0.0.1", 0), http.server.BaseHTTPRequestHandler) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        url = f"https://127.0.0.1:{server.server_port}/a.txt"
        assert find_unreachable([url], 5) == {}
        with pytest.raises(LocalpathError, match="certificate verify failed"):
            fetch(url, None, [], tmp_path / "file", 5, retries=3)
        server.shutdown()
    assert not pauses


@pytest.mark.parametrize("secret", ["ann:s3cret", "s3cret", "ann:s3/cret", "ann:s3@cret", "a:s3#c"])
def test_an_error_hides_the_password(tmp_path, closed_port, secret):
    url = f"http://{secret}@127.0.0.1:{closed_port}/a.txt"
    assert hide_passwords(url) == f"http://***@127.0.0.1:{closed_port}/a.txt"
    with pytest.raises(LocalpathError) as error:
        fetch(url, None, [], tmp_path / "file", 5, retries=0)
    assert "s3" not in str(error.value)


def test_an_at_sign_in_a_path_is_no_password():
    for url in ("http://127.0.0.1:80/pkg@1.0/a.txt", "http://127.0.0.1/pkg@1.0/a.txt"):
        assert hide_passwords(url) == url


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        ((302, {"Location": "/caf\xe9.csv"}), "redirects to an address that is not valid"),
        ((302, {"Location": "http://[oops/net.csv"}), "redirects to an address that is not valid"),
        ((429, {"Retry-After": "86400"}), "wait 1,440 minutes"),
        ((503, {"Retry-After": "Fri, 31 Dec 2100 23:59:59 GMT"}), r"wait [\d,]{10} minutes"),
    ],
)
def test_an_odd_answer_is_one_true_line(server, tmp_path, reply, words):
    status, headers = reply
    server.redirects["odd"] = headers.pop("Location", "/")
    server.replies["odd"] = [(status, headers)]
    with pytest.raises(LocalpathError, match=words):
        fetch(server.url("odd"), None, [], tmp_path / "a.csv", timeout=2, retries=0)


def test_a_password_beyond_latin_1_a_hidden_page_and_a_missing_bundle(
    server, tmp_path, monkeypatch
):
    def get(url):
        fetch(url, None, [], tmp_path / "a.csv", timeout=2, retries=0)

    url = server.url("plain").replace("//", "//ann:p%C5%82ot@")
    get(url)
    assert [part.encode("latin-1").decode() for part in credentials(url)] == ["ann", "płot"]
    server.files["login"] = b"<!--[if IE]><p>x</p><![endif]-->\n<!DOCTYPE html><p>Sign in"
    with pytest.raises(LocalpathError, match="is a web page"):
        get(server.url("login"))
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", "absent.pem")
    with pytest.raises(LocalpathError, match=r"cannot download .* absent\.pem"):
        get(server.url("plain").replace("http", "https"))
