"""How pricenet's own scripts are started, and why their dates do not matter.

Snakemake has no setting for either, so two of its functions are wrapped. Other scripts pass
through, and so do ours wherever Snakemake's insides are not as expected here.
"""

import atexit
import json
import os
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any

import snakemake.jobs
from snakemake.benchmark import benchmarked
from snakemake.script import PythonScript

from pricenet.paths import SCRIPTS

_ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
_LOCK = threading.Lock()
_USED = threading.Event()


def is_ours(script: object) -> bool:
    return Path(str(script)).resolve().parent == SCRIPTS.resolve()


@cache
def ignore_script_dates() -> None:
    """Leave it to the code hash to say when a script has changed."""
    if usual := getattr(snakemake.jobs, "get_script_mtime", None):
        snakemake.jobs.get_script_mtime = lambda path: 0.0 if is_ours(path) else usual(path)


@cache
def fork_scripts(soon: bool) -> None:
    """Start scripts from the server. Only on Linux is that safe once NumPy is loaded.

    If jobs may come `soon`, the server gets ready while Snakemake plans them.
    """
    usual = PythonScript.execute_script

    def execute_script(script: Any, file: str, edit: bool = False) -> None:
        elsewhere = script.conda_env or script.container_img or script.env_modules
        if elsewhere or not is_ours(getattr(script.path, "path", "")):
            return usual(script, file, edit)
        return _execute(file, script.resources.get("tmpdir"), script.bench_record)

    if sys.platform == "linux" and not os.environ.get("PRICENET_NO_FORK"):
        PythonScript.execute_script = execute_script
        if soon:
            _server()


def _execute(file: str, tmpdir: str | None, record: Any) -> None:
    """Run a script that Snakemake has prepared, and fill in its benchmark's `record`."""
    import psutil

    environment = {"TMPDIR": str(tmpdir)} if tmpdir else {}
    job = {"script": str(Path(file).absolute()), "folder": str(Path.cwd())}
    ours, theirs = socket.socketpair()
    with _LOCK, theirs:
        _USED.set()
        socket.send_fds(_server(), [b"."], [theirs.fileno()])
    with ours, ours.makefile("r") as replies, ExitStack() as watching:
        ours.sendall(f"{json.dumps(job | {'environment': environment})}\n".encode())
        if (process := replies.readline()) and record is not None:
            with suppress(psutil.NoSuchProcess):
                watching.enter_context(benchmarked(int(process), record))
        status, seconds, kilobytes = json.loads(replies.readline() or "[1, 0, 0]")
    if status:
        raise subprocess.CalledProcessError(status, Path(file).name.partition(".")[2])
    if record is not None:
        # Snakemake's samples, two a second, would miss most of a short job.
        record.cpu_time, record.max_rss = seconds, kilobytes / 1024


@cache
def _server() -> socket.socket:
    ours, theirs = socket.socketpair()
    with theirs:
        server = subprocess.Popen(
            [sys.executable, "-P", "-m", "pricenet.engine.server", str(theirs.fileno())],
            pass_fds=[theirs.fileno()],
            env=os.environ | _ONE_THREAD,
        )

    @atexit.register
    def stop() -> None:
        ours.close()
        if not _USED.is_set():
            server.kill()
        server.wait()

    return ours
