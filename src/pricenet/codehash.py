"""A hash of what a job's code computes, since Snakemake does not follow imports.

It leaves out what cannot change a result: layout, comments, docstrings, the annotations of
functions, and the words of errors, warnings and logs.
"""

import ast
import hashlib
import json
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from pricenet.atomic import write_atomically
from pricenet.errors import PricenetError
from pricenet.paths import PACKAGE

# These run jobs and word their errors. The first holds the version, which reruns nothing either.
_PLUMBING = {
    PACKAGE / f"{module}.py"
    for module in (
        *("__init__", "atomic", "codehash", "compiled", "paths", "progress"),
        *("config/faults", "jobs/__init__"),
    )
}
_UNREAD = {"annotation", "returns", "type_comment", "kind", "msg", "cause"}
_LOG_CALLS = {"debug", "info", "warning", "error", "exception", "warn"}

# For the digest of each file's text: that of its meaning, and the dotted names that it imports.
_known: dict[str, tuple[str, list[str]]] = {}


def code_hash(script: Path) -> str:
    """Hash `script` with every pricenet module that it imports, directly or not."""
    digests = sorted(_read(file)[0] for file in imported_files(script) - _PLUMBING)
    return _digest("".join(digests).encode())


def imported_files(script: Path) -> set[Path]:
    """`script` and the pricenet modules that it imports, directly or not."""
    seen, waiting = set(), [script]
    while waiting:
        if (file := waiting.pop()) not in seen:
            seen.add(file)
            waiting.extend(filter(None, map(_module_file, _read(file)[1])))
    return seen


def recall(file: Path) -> None:
    """Take over what `remember` wrote, as parsing the package would double a dry run."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        _known.update(json.loads(file.read_bytes())[_digest(Path(__file__).read_bytes())])


def remember(file: Path) -> None:
    recent = dict(list(_known.items())[-2000:])
    with suppress(PricenetError):
        write_atomically(file, json.dumps({_digest(Path(__file__).read_bytes()): recent}))


@cache
def _read(file: Path) -> tuple[str, list[str]]:
    source = file.read_bytes()
    if (key := _digest(source)) not in _known:
        imported: list[str] = []
        meaning = _meaning(ast.parse(source, file), imported)
        _known[key] = _digest(repr(meaning).encode()), imported
    return _known[key]


def _meaning(node: Any, imported: list[str]) -> Any:
    """A syntax tree as nested lists, alike in every version of Python. Gathers its imports."""
    match node:
        case list():
            return [_meaning(item, imported) for item in node if not _is_only_words(item)]
        case ast.Constant():
            return repr(node.value)
        case ast.Import():
            imported.extend(alias.name for alias in node.names)
        case ast.ImportFrom():
            imported.extend(f"{node.module}.{alias.name}" for alias in node.names)
        case ast.Raise(exc=ast.Call(func=kind)):
            return ["Raise", _meaning(kind, imported)]
        case ast.AnnAssign():  # a field's type decides how pydantic reads it
            return _meaning([node.target, node.annotation, node.value], imported)
        case ast.Call(func=ast.Name(id="Field")):
            node.keywords = [keyword for keyword in node.keywords if keyword.arg != "description"]
    if not isinstance(node, ast.AST):
        return node
    fields = [(name, value) for name, value in ast.iter_fields(node) if name not in _UNREAD]
    parts = [(name, _meaning(value, imported)) for name, value in fields]
    return [type(node).__name__, *(part for part in parts if part[1] not in (None, []))]


def _is_only_words(node: Any) -> bool:
    match node:
        case ast.Expr(value=ast.Constant()) | ast.Assign(targets=[ast.Name(id="__all__")]):
            return True
        case ast.Expr(value=ast.Call(func=ast.Attribute(value=ast.Name(id=owner), attr=method))):
            return owner in ("logger", "warnings") and method in _LOG_CALLS
    return False


@cache
def _module_file(name: str) -> Path | None:
    """The file of a pricenet module, or of the module that holds this dotted name."""
    top, *below = name.split(".")
    if top != "pricenet":
        return None
    paths = [PACKAGE.joinpath(*below), PACKAGE.joinpath(*below[:-1])]
    files = (file for path in paths for file in (path / "__init__.py", path.with_suffix(".py")))
    return next(filter(Path.is_file, files), None)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
