"""The causes of failed jobs, as the last lines on the screen."""

import atexit
import logging
import os
import re
import sys
from pathlib import Path
from typing import Any

from snakemake.logging import logger

from pricenet.errors import listing

# A job's error in its log, up to its traceback or the next record.
_ERROR = re.compile(r"^ERROR \[.*?\] (.*?)(?=^Traceback |^[A-Z]+ \[|\Z)", re.MULTILINE | re.DOTALL)
_SILENT = (
    "The job stopped without a message. Unless you interrupted it, it may have run out of memory "
    "or time. Run it again: samplers and mode searches continue from where they were."
)


def report_failures(workflow: Any) -> None:
    """Have jobs keep their errors to their logs, and print them when Snakemake has ended."""
    os.environ["PRICENET_REPORTS_FAILURES"] = "1"
    atexit.unregister(_report)
    atexit.register(_report, workflow)
    logger.addFilter(_is_no_traceback)


def _is_no_traceback(record: logging.LogRecord) -> bool:
    """Snakemake shows its own stack when one of our scripts exits with an error."""
    return not re.search(r"Command '\w+\.py' (returned non-zero|died with)", str(record.msg))


def _report(workflow: Any) -> None:
    logs_by_cause: dict[str, list[str]] = {}
    for failed in getattr(getattr(workflow, "scheduler", None), "failed", ()):
        jobs = failed.jobs if failed.is_group() else [failed]
        ours = [job for job in jobs if job.log and hasattr(job.rule.params, "job")]
        logs = [str(job.log[0]) for job in ours]
        causes = {log: cause for log in logs if (cause := _cause_in(Path(log)))}
        for log, cause in (causes or dict.fromkeys(logs, _SILENT)).items():
            logs_by_cause.setdefault(cause, []).append(log)
    for cause, logs in sorted(logs_by_cause.items()):
        print(f"\nFrom {listing(sorted(logs), 3)}:\n{cause}", file=sys.stderr)


def _cause_in(log: Path) -> str | None:
    errors = _ERROR.findall(log.read_text("utf-8", "replace")) if log.is_file() else []
    return errors[-1].strip() if errors else None
