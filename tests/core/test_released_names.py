"""Every public name and config key of version 1.0.0 still takes what it took.

`released_names.json` is never edited. A later release adds a file of its own, written by
`python tests/core/test_released_names.py > FILE`.
"""

import importlib
import inspect
import json
import pkgutil
import re
import sys
from functools import cached_property, reduce
from pathlib import Path
from typing import get_args

import pytest
from pydantic import BaseModel

import pricenet
from pricenet.config.study import Study

FILES = sorted(Path(__file__).parent.glob("released_names*.json"))
RELEASES = [json.loads(file.read_text()) for file in FILES]


def arguments(function):
    """Each as its name, kind and default."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [
        " ".join([p.name, p.kind.name, *([] if p.default is p.empty else [shown(p.default)])])
        for p in parameters
    ]


def shown(default):
    """A default that is an object is pinned by its class, which may gain fields."""
    return re.sub(r"(?<=\w)\(.*| at 0x\w+", "", repr(default), flags=re.DOTALL)


def public_names():
    names = {}
    for found in pkgutil.walk_packages(pricenet.__path__, "pricenet."):
        module = importlib.import_module(found.name)
        for name in getattr(module, "__all__", ()):
            value = getattr(module, name)
            names[f"{found.name}:{name}"] = arguments(value)
            for part, member in vars(value).items() if inspect.isclass(value) else ():
                is_property = isinstance(member, property | cached_property)
                if (part[0] != "_" or part == "__call__") and (
                    is_property or inspect.isroutine(member)
                ):
                    signature = None if is_property else arguments(getattr(value, part))
                    names[f"{found.name}:{name}.{part}"] = signature
    return names


def config_keys(kind, above="", within=()):
    if not (inspect.isclass(kind) and issubclass(kind, BaseModel)):
        return {key for inner in get_args(kind) for key in config_keys(inner, above, within)}
    keys = set()
    for key, field in kind.model_fields.items() if kind not in within else ():
        keys |= {above + key} | config_keys(field.annotation, f"{above}{key}.", (*within, kind))
    return keys


def breaks(old, new):
    """The released arguments that a call could no longer give, or leave out, as it did."""
    old, new = ([argument.split(" ", 2) for argument in side] for side in (old, new))
    by_name = {name: (place, kind, default) for place, (name, kind, *default) in enumerate(new)}
    broken = []
    for place, (name, kind, *default) in enumerate(old):
        now_place, now_kind, now_default = by_name.pop(name, (None, None, None))
        moved = kind.startswith("POSITIONAL") and now_place != place
        narrowed = now_kind not in (kind, "POSITIONAL_OR_KEYWORD")
        if moved or narrowed or (default and default != now_default):
            broken.append(name)
    required = [
        name for name, (_, kind, default) in by_name.items() if not default and "VAR" not in kind
    ]
    return broken + required


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release["version"])
def test_every_released_name_takes_its_released_arguments(release):
    faults = {}
    for path, released in release["names"].items():
        module, name = path.split(":")
        try:
            value = reduce(getattr, name.split("."), importlib.import_module(module))
        except (ImportError, AttributeError):
            faults[path] = "is gone"
            continue
        if released is not None and (broken := breaks(released, arguments(value) or [])):
            faults[path] = broken
    assert faults == {}


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release["version"])
def test_every_released_config_key_is_still_known(release):
    assert set(release["config"]) - config_keys(Study) == set()


@pytest.mark.parametrize(
    ("now", "broken"),
    [
        (lambda a, b=1, e=0, *, c=2, d=3: None, []),
        (lambda b, a=1, *, c=2: None, ["a", "b"]),
        (lambda a, *, b=1, c=3: None, ["b", "c"]),
        (lambda a, b=1, *, d: None, ["c", "d"]),
    ],
)
def test_a_break_is_noticed(now, broken):
    assert breaks(arguments(lambda a, b=1, *, c=2: None), arguments(now)) == broken


if __name__ == "__main__":
    pinned = {"version": pricenet.__version__, "names": public_names()}
    text = json.dumps(pinned | {"config": sorted(config_keys(Study))})
    sys.stdout.write(re.sub(r', (?="pricenet\.|"config")', ",\n", text) + "\n")
