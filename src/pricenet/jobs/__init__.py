"""What every workflow script shares: its settings, its log, provenance and clean errors."""

import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import xarray as xr
from threadpoolctl import threadpool_limits

from pricenet import store
from pricenet.errors import PricenetError

logger = logging.getLogger("pricenet")


@dataclass(frozen=True)
class Job:
    """One run of a rule. `settings` is the rule's slice of the config."""

    settings: dict[str, Any]
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]

    def save(self, result: xr.Dataset | xr.DataTree, path: str | None = None) -> None:
        """Store `result` with this job's provenance, by default as its first output."""
        store.save(result, path or self.outputs[0], config=self.settings, inputs=self.inputs)


@contextmanager
def job(snakemake: Any) -> Iterator[Job]:
    """Run a script's body with one BLAS thread, logging to the terminal and the rule's log."""
    log = Path(snakemake.log[0])
    log.parent.mkdir(parents=True, exist_ok=True)
    name = " ".join([snakemake.rule, *snakemake.wildcards])
    screen = logging.StreamHandler()
    if os.environ.get("PRICENET_REPORTS_FAILURES"):  # at the end, where it will be seen
        screen.addFilter(lambda record: record.levelno < logging.ERROR)
    logging.basicConfig(
        format=f"%(levelname)s [{name.replace('%', '%%')}] %(message)s",
        handlers=[screen, logging.FileHandler(log, "w", encoding="utf-8")],
    )
    logging.captureWarnings(True)
    logger.setLevel(logging.INFO)
    settings = snakemake.params.job["settings"]
    try:
        with threadpool_limits(1, "blas"):
            yield Job(settings, tuple(snakemake.input), tuple(snakemake.output))
    except PricenetError as error:
        logger.error("%s", error)
        sys.exit(1)
    except MemoryError:
        logger.exception("The job ran out of memory.")
        sys.exit(1)
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"
        logger.exception("An unexpected failure, whose traceback is in the log. %s", cause)
        sys.exit(1)
