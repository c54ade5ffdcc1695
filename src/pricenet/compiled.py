"""Numba's `njit`, with a cache that is never stale and never required."""

import hashlib
import inspect
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba

_STAMPS: dict[str, str] = {}


def njit(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """A decorator that compiles with Numba's `options`, and keeps the code on disk if it can."""

    def compile_(function: Callable[..., Any]) -> Any:
        # No kernel is called from C, and the wrapper for that takes time to compile.
        kernel = numba.njit(no_cfunc_wrapper=True, **options)(function)
        if numba.config.DISABLE_JIT:
            return kernel
        try:
            kernel.enable_caching()
        except RuntimeError:  # neither the package's folder nor the user's cache is writable
            _cache_in_temporary_folder(kernel)
        # Numba goes by the date of the kernel's own file, and so misses a change to one it calls.
        with suppress(AttributeError, OSError):
            kernel._cache._cache_file._source_stamp = _stamp(function)
        return kernel

    return compile_


def _cache_in_temporary_folder(kernel: Any) -> None:
    usual = numba.config.CACHE_DIR
    try:
        with suppress(RuntimeError, OSError):
            numba.config.CACHE_DIR = _private_folder()
            kernel.enable_caching()
    finally:
        numba.config.CACHE_DIR = usual


@cache
def _private_folder() -> str:
    """A folder that only this user can write to, since Numba runs what it finds there."""
    folder = Path(tempfile.gettempdir(), f"pricenet-numba-{os.getuid()}")
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    if found.st_uid != os.getuid() or found.st_mode & 0o077:
        raise PermissionError(folder)
    return str(folder)


def _stamp(function: Callable[..., Any]) -> str:
    """A digest of the function's file, and of the files of the kernels that it imports."""
    module = function.__module__
    if module not in _STAMPS:
        imported = {
            value.__name__ if inspect.ismodule(value) else value.py_func.__module__
            for value in function.__globals__.values()
            if inspect.ismodule(value) or numba.extending.is_jitted(value)
        }
        stamps = "".join(sorted(_STAMPS.get(name, "") for name in imported))
        source = Path(inspect.getfile(function)).read_bytes()
        _STAMPS[module] = hashlib.sha256(source + stamps.encode()).hexdigest()
    return _STAMPS[module]
