"""Where the workflow lies, and how names become paths."""

import hashlib
import re
from pathlib import Path

from localpath.errors import LocalpathError
from localpath.support.files import sha256

#: What the workflow remembers between runs, beside Snakemake's own records.
STATE_FOLDER = Path(".snakemake/localpath")
#: A larger file is known by its size and its date, since hashing it would slow every start.
_MAX_HASHED_BYTES = 2**25
_MAX_NAME_LENGTH = 200
_BAD_NAME = re.compile(r"[/\\\x00-\x1f]|^[.\s]|\s$|^$")


def workflow_folder() -> Path:
    """The folder with the Snakefile: inside an installed package, or the checkout."""
    package = Path(__file__).resolve().parents[1]
    if (package / "_workflow").is_dir():
        return package / "_workflow"
    return package.parents[1]


def check_system() -> None:
    """The jobs run in Bash, and hold a POSIX lock."""
    try:
        import fcntl  # noqa: F401
    except ImportError:
        raise LocalpathError(
            "the workflow needs Linux or macOS, so on Windows run it inside WSL "
            "(`wsl --install`). The other commands and the library need no WSL."
        ) from None


def check_name(name: str) -> None:
    if _BAD_NAME.search(name) or len(slug(name)) > _MAX_NAME_LENGTH:
        raise LocalpathError(
            f"the name {name!r} cannot be a file name. It must be short, hold no slash or control "
            "character, and neither begin with a dot nor begin or end with a space."
        )


def slug(name: str) -> str:
    """A name as a folder, in characters that no shell or scheduler minds.

    >>> slug("USAir"), slug("R&D net")
    ('USAir', 'R~26D~20net')
    """

    def escape(match: re.Match[str]) -> str:
        return "~" + match[0].encode().hex("~")

    return re.sub(r"[^\w.-]", escape, name, flags=re.ASCII)


def fingerprint(path: str | Path) -> str:
    """Changes when the file does, even if the new file is older. A folder counts by its files."""
    path = Path(path)
    if path.is_dir():
        files = sorted(file for file in path.rglob("*") if file.is_file())
        contents = " ".join(f"{file} {fingerprint(file)}" for file in files)
        return hashlib.sha256(contents.encode()).hexdigest()
    if not path.exists():
        return "absent"
    status = path.stat()
    if status.st_size < _MAX_HASHED_BYTES:
        return sha256(path)
    return f"{status.st_size}:{status.st_mtime}"
