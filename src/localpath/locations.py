"""Where the workflow lies, and how names become paths."""

import hashlib
import re
from pathlib import Path

from localpath.errors import LocalpathError
from localpath.files import sha256

_HASHED_BYTES = 2**25


def workflow_folder() -> Path:
    """The folder with the Snakefile: inside an installed package, or the checkout."""
    package = Path(__file__).resolve().parent
    return package / "_workflow" if (package / "_workflow").is_dir() else package.parents[1]


def check_system() -> None:
    """The jobs run in Bash, and a run takes a POSIX lock."""
    try:
        import fcntl  # noqa: F401
    except ImportError:
        raise LocalpathError(
            "the workflow needs Linux or macOS, so on Windows run it inside WSL "
            "(`wsl --install`). The other commands and the library need no WSL."
        ) from None


def check_name(name: str) -> None:
    if re.search(r"[/\\\x00-\x1f]|^[.\s]|\s$|^$", name) or len(slug(name)) > 200:
        raise LocalpathError(
            f"the name {name!r} cannot be a file name. It must be short, hold no slash or control "
            "character, and neither begin with a dot nor begin or end with a space."
        )


def slug(name: str) -> str:
    """A name as a folder, in characters that no shell or scheduler minds.

    >>> slug("USAir"), slug("R&D net")
    ('USAir', 'R~26D~20net')
    """
    return re.sub(r"[^\w.-]", lambda found: "~" + found[0].encode().hex("~"), name, flags=re.ASCII)


def fingerprint(path: str | Path) -> str:
    """Changes when the file does, even if the new file is older. A folder counts by its files."""
    if Path(path).is_dir():
        files = sorted(file for file in Path(path).rglob("*") if file.is_file())
        listed = " ".join(f"{file} {fingerprint(file)}" for file in files)
        return hashlib.sha256(listed.encode()).hexdigest()
    status = Path(path).stat()
    return sha256(path) if status.st_size < _HASHED_BYTES else f"{status.st_size}:{status.st_mtime}"
