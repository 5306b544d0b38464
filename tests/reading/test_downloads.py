import gzip
import hashlib
import socket

import pytest

from localpath import LocalpathError
from localpath.reading.downloads import fetch, find_unreachable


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
