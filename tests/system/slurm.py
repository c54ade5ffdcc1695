"""Run a small estimation through a real one-node Slurm, cancel jobs, and compare the draws.

    sudo .venv/bin/python tests/system/slurm.py [--targets RESULT ...]

It needs Debian's slurmctld, slurmd, slurm-client and munge, the extra pricenet[slurm], and a
machine with no Slurm configuration of its own.
"""

import argparse
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from contextlib import contextmanager
from pathlib import Path

import psutil
import xarray as xr
import yaml
from local_slurm import local_slurm, slurm, wait_for

from pricenet import store
from pricenet.cli import init

RUNS, WARMUP, DRAWS, EXTENDED = 2, 200, 2000, 2200
# Chains this short do not meet this R-hat, so pooling extends the runs to their budget.
SAMPLER = {"runs": RUNS, "warmup": WARMUP, "draws": DRAWS, "max_draws": EXTENDED, "ess": 0}
SAMPLER |= {"r_hat": 1.000001, "checkpoint_seconds": 0.5}
ESTIMATION = {"search": {"starts": 60}, "sampler": SAMPLER}
RESULTS = "results/estimation/us3"
POSTERIOR = f"{RESULTS}/posterior.nc"
CPUS = min(os.cpu_count(), 4)
# This Slurm has no accounting database, for which the default status command would wait for ever.
THROUGH_SLURM = [
    "--profile=workflow/profiles/slurm",
    "--slurm-no-account",
    "--slurm-status-command=squeue",
    "--slurm-init-seconds-before-status-checks=2",
    "--seconds-between-status-checks=2",
]


def new_study(folder):
    init(folder)
    (folder / "config/config.yaml").write_text(yaml.safe_dump({"estimations": {"us3": ESTIMATION}}))
    return folder


@contextmanager
def snakemake(study, *arguments):
    """Start Snakemake, and require at the end of the block that it succeeds."""
    command = [sys.executable, "-m", "snakemake", *arguments, f"--cores={CPUS}"]
    log = study / "snakemake.log"
    with log.open("a") as file:
        process = subprocess.Popen(command, cwd=study, stdout=file, stderr=file)
    try:
        yield process
        assert process.wait(3600) == 0, f"Snakemake failed: see {log}"
    finally:
        if process.poll() is None:
            # It can ignore SIGTERM while it waits for Slurm.
            for started in [*psutil.Process(process.pid).children(recursive=True), process]:
                started.kill()


def jobs():
    """The id, state and description of every job so far."""
    lines = slurm("squeue", "--states=all", "--noheader", "--sort=i", "--format=%i %T %k")
    return [line.split() for line in lines.splitlines()]


def minutes_asked(rule):
    """The time limit of each job of a rule so far, if under an hour."""
    lines = slurm("squeue", "--states=all", "--noheader", "--sort=i", "--format=%l %k")
    return [int(line.split(":")[0]) for line in lines.splitlines() if rule in line]


def cancel(description, state, workflow):
    """Cancel the job that fits `description` once it has saved a `state`, and return that."""
    wait_for(lambda: state.exists() or workflow.poll() is not None, state, 1800)
    assert state.exists(), "Snakemake stopped early: see snakemake.log"
    (job,) = [job for job, _, what in jobs() if re.search(description, what)]
    slurm("scancel", job)
    wait_for(lambda: [job, "CANCELLED"] in [row[:2] for row in jobs()], "the cancellation")
    assert state.exists(), "the job ended before it could be cancelled"
    return store.load(state)


def check(scratch, targets):
    local, cluster = new_study(scratch / "local"), new_study(scratch / "cluster")
    with local_slurm(scratch / "slurm", CPUS):
        with snakemake(cluster, "--dry-run", *THROUGH_SLURM):
            pass
        assert "Group job figures" in (cluster / "snakemake.log").read_text()
        print("passed: the whole study can be planned with the profile's groups", flush=True)
        with snakemake(local, POSTERIOR):
            pass
        with snakemake(cluster, POSTERIOR, *targets, *THROUGH_SLURM) as workflow:
            search = cancel("search_modes", cluster / RESULTS / "mode.state.nc", workflow)
            run = cancel(r"sample_run.*_1$", cluster / RESULTS / "runs/1.state.nc", workflow)
        history, (first, second) = jobs(), minutes_asked("search_modes")
    print("\n".join(" ".join(["  job", *job]) for job in history))

    runs = Counter(state for _, state, what in history if "sample_run" in what)
    assert runs == {"COMPLETED": RUNS, "CANCELLED": 1}, runs
    print(f"passed: each of {RUNS} runs was a job of its own")
    logs = {log.stem: log.read_text() for log in cluster.glob("results/logs/estimation/us3/*.log")}
    counts = json.loads(search.attrs["counts"])
    climbs, steps = counts["climbed"] + counts["pushed"], run.sizes["step"]
    assert f"resumes after {climbs} climbs" in logs["modes"], logs["modes"]
    print(f"passed: the cancelled mode search resumed after {climbs} climbs")
    assert steps < WARMUP + DRAWS, "the run ended before it could be cancelled"
    assert f"resumes after {steps} steps" in logs["run-1"], logs["run-1"]
    print(f"passed: the cancelled run resumed after {steps} of {WARMUP + DRAWS} steps")
    extension = f"extending {RUNS} runs to {EXTENDED} draws in {RUNS} processes"
    assert extension in logs["pool"], logs["pool"]
    print(f"passed: {extension}")
    assert second > 1.5 * first, (first, second)
    print(f"passed: the search's second attempt asked for {second} minutes, after {first}")
    ours, theirs = (store.load_tree(study / POSTERIOR)["posterior"] for study in (local, cluster))
    assert (ours.sizes["chain"], ours.sizes["draw"]) == (RUNS, EXTENDED)
    xr.testing.assert_equal(ours.to_dataset(), theirs.to_dataset())
    print("passed: every draw equals the local run's")


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument(
        "--targets",
        nargs="+",
        default=["results/economies/us2021/no_network.nc"],
        help="what else to build through Slurm",
    )
    targets = parser.parse_args().targets
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("Terminated."))  # so that the daemons stop
    os.environ["PRICENET_OFFLINE"] = "1"
    scratch = Path(tempfile.mkdtemp(prefix="pricenet-slurm-"))
    scratch.chmod(0o755)  # munged insists that everyone can reach its socket
    print(f"Working in {scratch}, which is kept on failure.", flush=True)
    check(scratch, targets)
    shutil.rmtree(scratch)


if __name__ == "__main__":
    main()
