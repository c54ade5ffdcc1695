"""Keeps Snakemake's scheduler from taking a core away from the jobs.

After each look at the waiting jobs it sets a timer for another, and each finished job causes a
look too. After n jobs it therefore looks n times a second, and works out all their params anew.
"""

import threading
from contextlib import suppress
from functools import cache
from typing import Any


@cache
def keep_one_timer() -> None:
    """Replace the pending look, if Snakemake's insides are as expected here."""
    with suppress(ImportError):
        from snakemake.scheduling.job_scheduler import JobScheduler

        if hasattr(JobScheduler, "_schedule_reevalutation"):  # Snakemake's spelling
            JobScheduler._schedule_reevalutation = _look_again


def _look_again(scheduler: Any, delay: float) -> None:
    if pending := getattr(scheduler, "_pending_look", None):
        pending.cancel()
    scheduler._pending_look = threading.Timer(delay, scheduler._open_jobs.release)
    scheduler._pending_look.daemon = True
    scheduler._pending_look.start()
