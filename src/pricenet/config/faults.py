"""Validation errors that name the key and the cause."""

import difflib
from collections.abc import Mapping
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from pricenet.errors import InputError

Checked = TypeVar("Checked", bound=BaseModel)


def checked(
    kind: type[Checked],
    config: Mapping[str, Any],
    places: Mapping[tuple[str, ...], str] | None = None,
) -> Checked:
    """`config` as a section of this `kind`, or an `InputError` with a line a fault.

    `places` says in which file and line each key was written.
    """
    try:
        return kind.model_validate(config)
    except ValidationError as error:
        faults = dict.fromkeys(
            _describe(fault, kind) + _place(fault, places or {}) for fault in error.errors()
        )
        raise InputError("\n  ".join(["The config cannot be used:", *faults])) from None


def _describe(fault: Mapping[str, Any], root: type[BaseModel]) -> str:
    key = ".".join(str(part) for part in fault["loc"] if not _is_pydantics(part))
    if fault["type"] == "extra_forbidden":
        close = difflib.get_close_matches(str(fault["loc"][-1]), _keys(root), n=1)
        known_elsewhere = close == [fault["loc"][-1]]
        hint = f"; did you mean `{close[0]}`?" if close and not known_elsewhere else " here"
        if len(fault["loc"]) == 1 and not close and "user" in root.model_fields:
            hint += ". Keys of your own go under `user`"
        return f"{key}: unknown key{hint}"
    cause = fault["msg"].removeprefix("Value error, ")
    if fault["type"] not in ("value_error", "missing"):
        cause += f" (got {fault['input']!r})"
    return f"{key}: {cause}" if key else cause


def _place(fault: Mapping[str, Any], places: Mapping[tuple[str, ...], str]) -> str:
    """Where the faulty key was written, or else the nearest key above it."""
    keys = [str(part) for part in fault["loc"]] or fault["msg"].split(":")[0].split()[-1].split(".")
    found: tuple[str, ...] = ()
    for key in keys:
        if (*found, key) in places:
            found = (*found, key)
    return f" [{places[found]}]" if found else ""


def _is_pydantics(part: str | int) -> bool:
    """Whether a part of a fault's location is a type's name, such as `dict[str,float]`."""
    return "[" in str(part) and not str(part).startswith(("rho_", "sigma_"))


def _keys(root: Any) -> set[str]:
    """Every key that occurs in a type, at any depth."""
    models: set[type[BaseModel]] = set()
    waiting = [root]
    while waiting:
        kind = waiting.pop()
        waiting.extend(get_args(kind))
        if isinstance(kind, type) and issubclass(kind, BaseModel) and kind not in models:
            models.add(kind)
            waiting.extend(field.annotation for field in kind.model_fields.values())
    return {key for model in models for key in model.model_fields}
