"""An interpreter that has imported what scripts need, and forks a process for each of them.

Importing takes longer than most jobs' own work. A request is a socket sent to the server, over
which come a line that describes the job, a line with its process id, and one on how it ended.
"""

import ast
import gc
import json
import logging
import os
import select
import signal
import socket
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

# Imported while no job waits, since most inputs are solved and then drawn.
_SOON_NEEDED = ("scipy.linalg", "matplotlib.figure")


def serve(requests: socket.socket) -> NoReturn:
    """Start jobs until the other end of `requests` is closed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for Snakemake and the jobs
    gc.disable()
    _prepare_for(b"import pricenet.jobs")
    while descriptors := socket.recv_fds(requests, 1, 1)[1]:
        with socket.socket(fileno=descriptors[0]) as line, line.makefile("r") as incoming:
            job = json.loads(incoming.readline())
            _prepare_for(Path(job["script"]).read_bytes())
            if os.fork() == 0:
                requests.close()
                _supervise(job, line)
        _reap(os.WNOHANG)
        for module in _SOON_NEEDED:
            if not select.select([requests], [], [], 0)[0]:
                _prepare_for(f"import {module}".encode())
    _reap(0)
    os._exit(0)


def _reap(options: int) -> None:
    with suppress(ChildProcessError):
        while os.waitpid(-1, options)[0]:
            pass


def _prepare_for(script: bytes) -> None:
    """Run the script's imports. One that fails here fails again in the job, which reports it."""
    with suppress(Exception):
        for statement in ast.parse(script).body:
            if isinstance(statement, ast.Import | ast.ImportFrom):
                exec(ast.unparse(statement), {})
        for module in [module for module in _FIRST_USES if module in sys.modules]:
            _FIRST_USES.pop(module)()
    gc.freeze()  # or the job's collections would copy every page


def _supervise(job: dict[str, Any], line: socket.socket) -> NoReturn:
    try:
        if (process := os.fork()) == 0:
            line.close()
            os._exit(_run(job))
        line.sendall(f"{process}\n".encode())
        _, status, used = os.wait4(process, 0)
        ending = [os.waitstatus_to_exitcode(status), used.ru_utime + used.ru_stime, used.ru_maxrss]
        line.sendall(f"{json.dumps(ending)}\n".encode())
    finally:
        os._exit(0 if process else 1)


def _run(job: dict[str, Any]) -> int:
    """Do as `python script` would, and return its exit status."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    gc.enable()
    try:
        os.chdir(job["folder"])
        os.environ.update(job["environment"])
        sys.argv = [script := job["script"]]
        code = compile(Path(script).read_bytes(), script, "exec")
        exec(code, {"__name__": "__main__", "__file__": script})
    except SystemExit as ending:
        if not isinstance(ending.code, int | None):
            print(ending.code, file=sys.stderr)
        return int(bool(ending.code))
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except Exception:
        traceback.print_exc()
        return 1
    finally:
        logging.shutdown()
        sys.stdout.flush()
        sys.stderr.flush()
    return 0


def _use_netcdf() -> None:
    import xarray as xr

    content = xr.Dataset({"a": ("b", [0.0])}, {"b": ["c"]}).to_netcdf(engine="h5netcdf")
    with xr.open_datatree(content, engine="netcdf4") as tree:
        tree.load()


def _use_numba() -> None:
    from numba.core.registry import cpu_target

    cpu_target.target_context.refresh()


def _use_figures() -> None:
    from matplotlib.backends import backend_agg, backend_pdf  # noqa: F401


def _use_arviz() -> None:
    from pricenet.inference.diagnostics import load_arviz

    load_arviz()


# What libraries put off until their first use, by the module that shows they will be used.
_FIRST_USES: dict[str, Callable[[], None]] = {
    "pricenet.store": _use_netcdf,
    "numba": _use_numba,
    "matplotlib.figure": _use_figures,
    "pricenet.inference.diagnostics": _use_arviz,
}

if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
