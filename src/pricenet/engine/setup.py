"""The one call with which the workflow starts."""

import atexit
import gc
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from snakemake.logging import logger

from pricenet import codehash
from pricenet.engine.configs import reread
from pricenet.engine.failures import report_failures
from pricenet.engine.scheduling import keep_one_timer
from pricenet.engine.scripts import fork_scripts, ignore_script_dates
from pricenet.errors import InputError

if TYPE_CHECKING:
    from pricenet.config.study import Study


def set_up(workflow: Any, config: Mapping[str, Any]) -> tuple["Study", Callable[[str], bool]]:
    """The validated study, and a test of whether a result belongs to its default run."""
    report_failures(workflow)  # before the server starts, which inherits the environment
    fork_scripts(soon=not workflow.output_settings.dryrun)
    from pricenet.config.loading import load_study  # slow, so the server gets ready meanwhile

    try:
        loaded = load_study(*reread(workflow, config))
    except InputError as error:
        sys.exit(str(error))
    if workflow.is_main_process:
        for note in loaded.notes:
            logger.warning(note)
    ignore_script_dates()
    keep_one_timer()
    atexit.register(gc.freeze)  # or Python would look for garbage among all it has imported
    codehash.recall(hashes := Path(".snakemake/pricenet_code.json").absolute())
    atexit.register(codehash.remember, hashes)
    return loaded.study, loaded.in_default_run
