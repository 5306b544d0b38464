import hashlib

import pytest

from localpath import LocalpathError
from localpath.reading.downloads import fetch, unreachable


@pytest.mark.parametrize("kind", ["plain", "moved", "busy"])
def test_a_download_arrives(server, tmp_path, kind):
    checksum = hashlib.sha256(server.body).hexdigest().upper()
    fetch(server.url(kind), checksum, [tmp_path / "no/mirror"], tmp_path / "file", 5, retries=1)
    assert (tmp_path / "file").read_bytes() == server.body


@pytest.mark.parametrize(
    ("kind", "checksum", "cause"),
    [
        ("absent", None, "404"),
        ("busy", None, "503"),
        ("cut", None, "cut off"),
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
    assert unreachable([server.url("absent"), dead]) == {dead}
