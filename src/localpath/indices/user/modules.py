"""The files beside a user's index, which it may import.

Python keeps one module for each name. Two folders may each have a helper.py, as two versions of an
index do. So a folder's modules stand in `sys.modules` only while its code runs.
"""

import importlib.machinery
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from types import ModuleType
from typing import Any

from localpath.support.imports import INSTALLED_FOLDERS
from localpath.support.usage import is_in_a_job


class _Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.modules: dict[str, ModuleType] = {}
        #: The date of each module's file when it was imported.
        self.dates: dict[Path, int] = {}
        self.names: set[str] = set()

    def refresh(self) -> None:
        """Look for new files, and forget the modules if one has been edited, except in a job."""
        importlib.invalidate_caches()
        self.names = {file.stem for file in self.path.glob("*.py")}
        self.names.update(file.parent.name for file in self.path.glob("*/__init__.py"))
        self.names -= {*sys.stdlib_module_names, "localpath"}
        self.names = {name for name in self.names if not _is_installed(name)}
        if is_in_a_job():  # It keeps to one version of the code.
            return
        for file, date in self.dates.items():
            if not file.is_file() or file.stat().st_mtime_ns != date:
                self.modules = {}
                self.dates = {}
                break

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        """For `sys.meta_path`: these files come before others of the same name."""
        if name not in self.names:
            return None
        return importlib.machinery.PathFinder.find_spec(name, [str(self.path)])

    @contextmanager
    def in_use(self) -> Iterator[None]:
        set_aside = self._set_aside_namesakes()
        before = set(sys.modules)
        sys.modules.update(self.modules)
        sys.meta_path.insert(0, self)
        sys.path.append(str(self.path))  # For folders with no __init__.py, and for subprocesses.
        # Cached bytecode can miss an edit that is made within a second.
        wrote_no_bytecode = sys.dont_write_bytecode
        sys.dont_write_bytecode = True
        try:
            yield
        finally:
            sys.dont_write_bytecode = wrote_no_bytecode
            sys.meta_path.remove(self)
            if str(self.path) in sys.path:
                sys.path.remove(str(self.path))
            self._take_back(sys.modules.keys() - before)
            sys.modules.update(set_aside)

    def _set_aside_namesakes(self) -> dict[str, ModuleType]:
        """The caller may have imported a helper of the same name from elsewhere."""
        taken = {name for name in self.names if name in sys.modules}
        taken = {name for name in taken if not self._holds(sys.modules[name])}
        if not taken:
            return {}
        names = [name for name in list(sys.modules) if name.partition(".")[0] in taken]
        return {name: sys.modules.pop(name) for name in names}

    def _take_back(self, new_names: set[str]) -> None:
        # All are judged first, since a package with no __init__.py finds its path through others.
        ours = [name for name in new_names if self._holds(sys.modules[name])]
        for name in ours:
            if name.partition(".")[0] == "localpath":
                continue
            self.modules[name] = sys.modules.pop(name)
            file = vars(self.modules[name]).get("__file__")
            if file and Path(file) not in self.dates:
                self.dates[Path(file)] = Path(file).stat().st_mtime_ns

    def _holds(self, module: Any) -> bool:
        attributes = getattr(module, "__dict__", {})
        file = attributes.get("__file__") or next(iter(attributes.get("__path__", ())), None)
        if not isinstance(file, str) or not Path(file).exists():
            return False
        is_inside = Path(file).resolve().is_relative_to(self.path)
        is_pythons = Path(file).is_relative_to(sys.base_prefix)
        return is_inside and not is_pythons and not INSTALLED_FOLDERS.intersection(Path(file).parts)


_FOLDERS: dict[Path, _Folder] = {}


def register_folder(file: Path) -> None:
    """Call this before the user's file is run."""
    path = file.parent.resolve()
    _FOLDERS.setdefault(path, _Folder(path)).refresh()


def modules_beside(file: Path) -> AbstractContextManager[None]:
    """Within the block, an import finds the modules of the folder that this file belongs to."""
    if _FOLDERS and file.is_file():
        for path in (file.parent.resolve(), *file.parent.resolve().parents):
            if path in _FOLDERS:
                return _FOLDERS[path].in_use()
    return nullcontext()


def _is_installed(name: str) -> bool:
    """A file that is called numpy.py must not stand in for NumPy."""
    installed = [entry for entry in sys.path if INSTALLED_FOLDERS.intersection(Path(entry).parts)]
    spec = importlib.machinery.PathFinder.find_spec(name, installed)
    return spec is not None and spec.origin is not None
