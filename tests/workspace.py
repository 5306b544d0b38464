"""A folder in which to run the workflow on the small config."""

import re
import shutil
import subprocess
import sys
from collections import Counter
from contextlib import chdir
from pathlib import Path

import yaml
from oracles import FRIENDS, ROOT
from warm_start import run_module

from localpath.cli.init import init


def start_module(words, folder, **options):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    command = [sys.executable, "-m", *words]
    return subprocess.Popen(command, cwd=folder, text=True, **streams, **options)


def run(words, folder, code=0, env=None):
    """The output of `python -m WORDS`. With an environment of its own, it is a real process."""
    if env is None:
        status, output = run_module(words, folder)
    else:
        process = start_module(words, folder, env=env)
        output = process.communicate()[0]
        status = process.returncode
    assert status == code and "Traceback" not in output, output
    return output


class Workspace:
    def __init__(self, folder, **changes):
        self.folder = folder
        self.config = yaml.safe_load((ROOT / "tests/small.yaml").read_text()) | changes
        shutil.copy(FRIENDS, folder)

    def __truediv__(self, path):
        return self.folder / path

    def _words(self, arguments, full=True, cores=2):
        (self / "config.yaml").write_text(yaml.safe_dump(self.config, sort_keys=False))
        return ["localpath", "reproduce", *arguments, *["--full-output"] * full, f"--cores={cores}"]

    def start(self, *arguments, full=True, **options):
        """In a real process."""
        return start_module(self._words(arguments, full), self.folder, **options)

    def run(self, *arguments, code=0, env=None, **options):
        """Return how many jobs of each rule ran, and keep the output."""
        self.output = run(self._words(arguments, **options), self.folder, code, env)
        return Counter(re.findall(r"^(?:local)?rule (\w+):", self.output, re.MULTILINE))


class Study:
    """A folder that `localpath init` has set up, with a tiny network. CN's best pair is a–d."""

    def __init__(self, folder, config=None):
        self.folder = folder
        self.config = config or {
            "datasets": {"Net": {"path": "net.csv"}},
            "mirrors": [],
            "parts": ["networks"],
            "realisations": 2,
            "figures": {"formats": ["png"]},
            "predictions": {"index": "cn", "top": 1},
        }
        if config is None:
            with chdir(folder):
                init()
            (folder / "net.csv").write_text("source,target\na,b\nb,c\nc,d\na,c\nd,e\n")

    def __truediv__(self, path):
        return self.folder / path

    def extend(self, above="", below=""):
        snakefile = self / "Snakefile"
        snakefile.write_text(f"{above}\n{snakefile.read_text()}\n{below}\n")

    def write_config(self):
        if self.config is not None:
            (self / "config.yaml").write_text(yaml.safe_dump(self.config, sort_keys=False))

    def start(self, *words):
        self.write_config()
        return start_module([*words, "--cores", "2"], self.folder)

    def snakemake(self, *arguments, code=0):
        return self._run(["snakemake", *arguments], code)

    def reproduce(self, *arguments, code=0):
        return self._run(["localpath", "reproduce", *arguments], code)

    @property
    def list_file(self):
        """A quicker target than `predictions`, which draws a picture too."""
        return str(Path(self.config.get("output", "."), "results/predictions/Net.csv"))

    def best(self, dataset="Net"):
        """The first line of the dataset's predictions."""
        path = self / self.config.get("output", ".") / f"results/predictions/{dataset}.csv"
        return path.read_text().splitlines()[1]

    def _run(self, words, code):
        self.write_config()
        self.output = run([*words, "--cores", "2"], self.folder, code)
        return self.output
