import threading
from types import SimpleNamespace

from snakemake.scheduling.job_scheduler import JobScheduler

from pricenet.engine.scheduling import keep_one_timer


def test_many_finished_jobs_leave_one_look_pending():
    keep_one_timer()
    scheduler, before = SimpleNamespace(_open_jobs=threading.Semaphore(0)), threading.enumerate()
    for delay in [3600] * 20 + [0]:
        JobScheduler._schedule_reevalutation(scheduler, delay)
    for timer in set(threading.enumerate()) - set(before):
        timer.join(timeout=1)
        alive = timer.is_alive()
        timer.cancel()
        assert not alive
    assert [scheduler._open_jobs.acquire(blocking=False) for _ in range(2)] == [True, False]
