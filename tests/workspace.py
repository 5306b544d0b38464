"""A folder in which to run the workflow on the small config."""

import re
import shutil
import subprocess
import sys
from collections import Counter

import yaml
from oracles import FRIENDS, ROOT


class Workspace:
    def __init__(self, folder, **changes):
        self.folder = folder
        self.config = yaml.safe_load((ROOT / "tests/small.yaml").read_text()) | changes
        shutil.copy(FRIENDS, folder)

    def __truediv__(self, path):
        return self.folder / path

    def start(self, *arguments, **options):
        (self / "config.yaml").write_text(yaml.safe_dump(self.config, sort_keys=False))
        command = [
            sys.executable,
            "-m",
            "localpath",
            "reproduce",
            *arguments,
            *["--full-output"] * options.pop("full", True),
            "--cores",
            str(options.pop("cores", 2)),
        ]
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        return subprocess.Popen(command, cwd=self.folder, text=True, **streams, **options)

    def run(self, *arguments, code=0, **options):
        """Return how many jobs of each rule ran, and keep the output."""
        process = self.start(*arguments, **options)
        self.output = process.communicate()[0]
        assert process.returncode == code and "Traceback" not in self.output, self.output
        return Counter(re.findall(r"^(?:local)?rule (\w+):", self.output, re.MULTILINE))
