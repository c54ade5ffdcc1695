"""The config that Snakemake hands over, as its author meant it."""

import os
import sys
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from snakemake.common import configfile

from pricenet.config.reading import Places, as_meant, merged, read_config
from pricenet.errors import InputError


@cache
def explain_unreadable_files() -> None:
    """Where Snakemake cannot read a config file, stop with the file, the line and the cure."""
    usual = configfile._load_configfile

    def load(file: Any, *arguments: Any, **options: Any) -> Any:
        content = None
        try:
            return (content := usual(file, *arguments, **options))
        finally:
            if not isinstance(content, dict) and isinstance(file, str | Path):
                try:
                    read_config(file)
                except InputError as error:
                    sys.exit(str(error))

    configfile._load_configfile = load


def reread(workflow: Any, config: Mapping[str, Any]) -> tuple[dict[str, Any], Places, dict]:
    """`config` as meant, where each key was written, and what came from `replication.yaml`.

    `config` is the workflow's whole config or, in a module, some part of it.
    """
    passed = list(workflow.overwrite_configfiles or ())
    files = [file for file in workflow.configfiles if file not in passed] + passed
    places: Places = {}
    replication: dict[str, Any] = {}
    misread, meant = [], []
    for file in files:
        misread.append(configfile.load_configfile(file))
        # A template is not YAML until Snakemake has filled it in.
        is_template = b"__use_yte__" in Path(file).read_bytes()
        meant.append(misread[-1] if is_template else read_config(_short(file), places))
        if Path(file).name == "replication.yaml":
            replication = meant[-1]
    overrides = workflow.config_settings.config or {}
    theirs, ours = merged(*misread, overrides), merged(*meant, overrides)
    keys = _path_to(config, theirs) or ()
    for key in keys:
        theirs, ours = theirs[key], ours.get(key, theirs[key])
    within = {at[len(keys) :]: place for at, place in places.items() if at[: len(keys)] == keys}
    return as_meant(config, theirs, ours), within, replication


def _short(file: str | Path) -> str:
    return min(str(file), os.path.relpath(file), key=len)


def _path_to(part: Mapping[str, Any], whole: Any) -> tuple[str, ...] | None:
    if part == whole:
        return ()
    for key, value in whole.items() if isinstance(whole, Mapping) else ():
        if part and (below := _path_to(part, value)) is not None:
            return (key, *below)
    return None
