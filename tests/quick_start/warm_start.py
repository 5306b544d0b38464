"""Run a command in a fork of a process that has imported our libraries already.

The tests start Snakemake some 200 times, and it starts some 600 jobs. Most of the time of each
would go into imports. A test of processes, signals or installs starts a real one instead.
"""

import multiprocessing
import os
import runpy
import subprocess
import sys
import tempfile
import threading
from multiprocessing import forkserver
from multiprocessing.connection import wait
from pathlib import Path

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["warm_imports"])
#: Starting a process reads the status of the others, which only one thread may do.
_LOCK = threading.Lock()


def run_module(words, folder):
    """As `python -m WORDS` in this folder. Return the exit status, and all that it printed."""
    with tempfile.NamedTemporaryFile("r") as output:
        status = _fork(_as_main, list(map(str, words)), folder, output.name)
        return status, output.read()


def _fork(function, words, folder, output):
    place = (folder, dict(os.environ), output)
    process = _FORKS.Process(target=_in_place, args=(function, words, *place))
    with _LOCK:
        process.start()
    wait([process.sentinel])
    with _LOCK:
        process.join()
    return process.exitcode


def _in_place(function, words, folder, environment, output):
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    with Path(output).open("a") as file:
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)
    sys.argv = words
    function(output)


def _as_main(output):
    from snakemake.script import PythonScript

    def execute_script(self, path, edit=False):
        status = _fork(_as_job, [path], Path.cwd(), output)
        if status:
            raise subprocess.CalledProcessError(status, path)

    PythonScript.execute_script = execute_script
    # A fork knows its server's address, but would start a second one.
    forkserver._forkserver.ensure_running = lambda: None
    runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)


def _as_job(output):
    runpy.run_path(sys.argv[0], run_name="__main__")
