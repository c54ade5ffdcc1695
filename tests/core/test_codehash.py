"""Which edits change a script's hash, and Numba's cache."""

import os
import subprocess
import sys

import pytest

from pricenet.codehash import code_hash

SCRIPT = '''
class Settings(Section):
    """Words."""

    size: int = Field(default=1, description="Words.")


def solve(x: float, steps: int = 10) -> float:
    """Words."""
    if x < 0:
        raise InputError(f"Words {x}.")
    logger.info("Words.")
    warnings.warn("Words.", ResultWarning)
    return variable(2 * x, "months")  # Words.
'''


@pytest.mark.parametrize(
    ("old", "new", "matters"),
    [
        ("Words", "Others", False),
        ("x: float", "x: Real", False),
        ("2 * x, ", "\n  (2*x),\n", False),
        ("2 * x", "2.0 * x", True),
        ("= 10", "= 11", True),
        ("x < 0", "x <= 0", True),
        ("months", "years", True),
        ("size: int", "size: float", True),
        ("default=1", "default=True", True),
        ("InputError", "ConvergenceError", True),
    ],
)
def test_only_what_is_computed_matters(tmp_path, old, new, matters):
    assert old in SCRIPT
    (tmp_path / "a.py").write_text(SCRIPT)
    (tmp_path / "b.py").write_text(SCRIPT.replace(old, new))
    assert (code_hash(tmp_path / "a.py") != code_hash(tmp_path / "b.py")) == matters


def kernel(body, imports=""):
    return f"from pricenet.compiled import njit\n{imports}\n@njit()\ndef f():\n    return {body}\n"


def call_outer(folder, **environment):
    code = "from outer import f; print(f(), len(f.stats.cache_hits))"
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"} | environment
    environment.pop("NUMBA_CACHE_DIR", None)
    command = [sys.executable, "-c", code]
    return subprocess.check_output(command, cwd=folder, env=environment, text=True).split()


def test_a_cached_kernel_follows_the_kernels_that_it_calls(tmp_path):
    (tmp_path / "outer.py").write_text(kernel("g()", "from inner import f as g"))
    for value, cache_hits in ("10", "11", "20"):
        (tmp_path / "inner.py").write_text(kernel(value))
        (tmp_path / "outer.py").touch()
        assert call_outer(tmp_path) == [value, cache_hits]


def test_kernels_work_and_are_kept_where_no_usual_cache_is_writable(tmp_path):
    (tmp_path / "outer.py").write_text(kernel(7))
    (blocked := tmp_path / "__pycache__").touch()  # a file in its place stops even root
    places = {"HOME": str(blocked), "XDG_CACHE_HOME": str(blocked), "TMPDIR": str(tmp_path)}
    assert [call_outer(tmp_path, **places) for _ in range(2)] == [["7", "0"], ["7", "1"]]
