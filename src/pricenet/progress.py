"""A line in the log now and then, so that a long job shows that it is getting on."""

import logging
import time

logger = logging.getLogger(__name__)

_FIRST_SECONDS = 10.0
_MOST_SECONDS = 120.0


class Progress:
    """Call it after each step with the number done. Lines come ever less often."""

    def __init__(self, what: str, total: int | None = None, done: int = 0) -> None:
        self.what, self.total, self._done_before = what, total, done
        self._started = time.monotonic()
        self._next = _FIRST_SECONDS

    def __call__(self, done: int, remark: str = "") -> None:
        seconds = time.monotonic() - self._started
        if seconds < self._next:
            return
        self._next = seconds + min(max(seconds / 2, _FIRST_SECONDS), _MOST_SECONDS)
        text = f"{done} {self.what}"
        if self.total and done > self._done_before:
            left = seconds * (self.total - done) / (done - self._done_before)
            wait = f"{left:.0f} s" if left < 120 else f"{left / 60:.0f} min"
            text = f"{done} of {self.total} {self.what}, about {wait} left"
        logger.info("%s%s", text, remark and f"; {remark}")
