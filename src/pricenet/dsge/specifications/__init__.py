"""The built-in specifications, and users' own."""

import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from pricenet.dsge.declaration import Declaration
from pricenet.dsge.specifications.extended_model import extended
from pricenet.dsge.specifications.paper_model import paper
from pricenet.errors import InputError

__all__ = ["extended", "paper"]

BUILT_IN = {"paper": paper, "extended": extended}


def source_of(specification: str) -> str:
    """The text of a user's specification, and nothing for a built-in one."""
    if specification in BUILT_IN:
        return ""
    if not specification.endswith(".py"):
        raise InputError(
            f"specification: {specification!r} is neither {' nor '.join(BUILT_IN)}, nor the name "
            "of a Python file."
        )
    try:
        return Path(specification).read_text(encoding="utf-8-sig")
    except (OSError, UnicodeError) as error:
        raise InputError(f"{specification}: cannot be read as a specification: {error}") from None


def declaring_function(specification: str, source: str) -> Callable[[Declaration], None]:
    """A built-in specification, or the function `declare` in a user's `source`."""
    if specification in BUILT_IN:
        return BUILT_IN[specification]
    names: dict[str, Callable[[Declaration], None]] = {}
    exec(compile(source, specification, "exec"), names)
    if "declare" not in names:
        raise InputError("it defines no function `declare(m)`")
    return names["declare"]


@contextmanager
def faults_named(specification: str) -> Iterator[None]:
    """Give any failure as one message, with the specification's file and line."""
    try:
        yield
    except Exception as error:
        if specification in BUILT_IN and not isinstance(error, InputError):
            raise
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f", line {frame.lineno}" for frame in frames if frame.filename == specification]
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        if isinstance(error, NameError):
            cause = f"unknown name {error.name!r}"
        raise InputError(
            f"The specification {specification}{''.join(lines[-1:])}: {cause.rstrip('.')}."
        ) from error
