"""The first run of the offline study beside version 1.0.0's, and the time to see a small change.

Both versions are fresh clones that use this environment's libraries. It takes 10 to 20 minutes.
"""

import csv
import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Row

CHECKOUT = Path(__file__).resolve().parents[1]
RELEASE = "8fb59a6"
CORES = 2
OWN_ECONOMY = "economies:\n  mine: {sectors: sectors.csv, inputs: inputs.csv}\n"
ON_REQUEST = "results/exhibits/episodes/illustration"  # which the release built by default
CALVO = ["results/calvo/mine/baseline.nc", "results/exhibits/calvo/mine/sectors/baseline"]


def run(data_dir: Path | None = None) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        released, current = (_clone(Path(scratch), commit) for commit in (RELEASE, "HEAD"))
        their_wall, their_cpu = _snakemake(released)
        wall, cpu = _snakemake(current)
        by_default = _cpu_by_job(current)
        _, more_cpu = _snakemake(current, ON_REQUEST)
        jobs = _cpu_by_job(current)
        # A job counts if the release has its log too. Snakemake's own time counts in full.
        logs = (released / "results/logs").rglob("*.log")
        theirs = {str(log.relative_to(released / "results/logs").with_suffix("")) for log in logs}
        if renamed := theirs - jobs.keys():
            raise RuntimeError(f"These jobs of the release would go uncounted: {sorted(renamed)}")
        added = sum(seconds for job, seconds in jobs.items() if job not in theirs)
        yield Row(
            "CPU time for the results of version 1.0.0",
            cpu + more_cpu - added,
            peer="1.0.0",
            theirs=their_cpu,
            goal="ratio 1.5",
        )
        yield Row(f"The whole study, {CORES} cores", wall, "s", "1.0.0", their_wall, "under 240 s")
        yield Row("CPU time of the whole study", cpu)
        yield Row("  of which Snakemake and the imports", cpu - sum(by_default.values()))
        for job, seconds in jobs.most_common(12):
            yield Row(f"  of which {job}", seconds)
        ours, before = (_one_sector_changed(clone) for clone in (current, released))
        yield Row("A Calvo result and its figures after an edit", ours, "s", "1.0.0", before, "5 s")


def _clone(scratch: Path, commit: str) -> Path:
    subprocess.run(["git", "clone", "--quiet", CHECKOUT, scratch / commit], check=True)
    subprocess.run(["git", "checkout", "--quiet", commit], cwd=scratch / commit, check=True)
    return scratch / commit


def _snakemake(clone: Path, *arguments: str) -> tuple[float, float]:
    """The wall and CPU seconds of a run, with all the processes that it starts."""
    environment = os.environ | {"PYTHONPATH": str(clone / "src"), "PRICENET_OFFLINE": "1"}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # which containers set, and users do not
    command = [sys.executable, "-m", "snakemake", *arguments, "--cores", str(CORES)]
    start, before = time.perf_counter(), resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, cwd=clone, env=environment, capture_output=True, text=True)
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode:
        raise RuntimeError(done.stderr[-3000:])
    return wall, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def _cpu_by_job(clone: Path) -> Counter[str]:
    """CPU seconds, by the path that a job's benchmark and its log share."""
    jobs: Counter[str] = Counter()
    for file in (folder := clone / "results/benchmarks").rglob("*.tsv"):
        (row,) = csv.DictReader(file.read_text().splitlines(), delimiter="\t")
        jobs[str(file.relative_to(folder).with_suffix(""))] = float(row["cpu_time"])
    return jobs


def _one_sector_changed(clone: Path) -> float:
    shutil.copytree(CHECKOUT / "tests/workflow/cases", clone, dirs_exist_ok=True)
    (clone / "mine.yaml").write_text(OWN_ECONOMY)
    arguments, sectors = [*CALVO, "--configfile", "mine.yaml"], clone / "sectors.csv"
    _snakemake(clone, *arguments)
    original, times = sectors.read_text(), []
    for edit in range(1, 6):
        sectors.write_text(original.replace("0.35,0.2", f"0.35,0.2{edit}"))
        times.append(_snakemake(clone, *arguments)[0])
    return statistics.median(times)
