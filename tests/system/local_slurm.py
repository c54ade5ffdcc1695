"""A real one-node Slurm on the loopback address, for as long as a `with` block lasts."""

import fcntl
import ipaddress
import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psutil

# Snakemake's plugin clears SLURM_CONF, so the configuration has to be in the default place.
CONFIG = Path("/etc/slurm/slurm.conf")
MARKER = "# Written by pricenet's tests/system/local_slurm.py, which removes it again."
SETTINGS = """
ClusterName=pricenet
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
ReturnToService=2
MinJobAge=3600
NodeName=localhost NodeAddr=127.0.0.1 CPUs={cpus} RealMemory={memory}
PartitionName=test Nodes=localhost Default=YES MaxTime=INFINITE State=UP
"""


def slurm(*command):
    """The output of one of Slurm's commands."""
    return subprocess.run(command, text=True, capture_output=True, timeout=60).stdout.strip()


def wait_for(condition, what, seconds=300):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            sys.exit(f"Gave up after {seconds} s of waiting for {what}.")
        time.sleep(0.2)
    return value


@contextmanager
def claim(config, content):
    """Hold `config` with this content, unless it is someone else's or another run holds it."""
    config.parent.mkdir(exist_ok=True)
    foreign = f"{config} exists and is not this script's. Use a machine without Slurm."
    if config.is_symlink() or (config.exists() and not config.read_text().startswith(MARKER)):
        sys.exit(foreign)
    with config.open("a") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            sys.exit(f"{config} is in use by another run of this script.")
        try:
            config.write_text(MARKER + content)
            yield
        finally:
            config.unlink()


@contextmanager
def local_slurm(folder, cpus):
    """Start munged, slurmctld and slurmd with their files in `folder`, and stop them afterwards."""
    if missing := [name for name in ("munged", "slurmctld", "slurmd") if not shutil.which(name)]:
        sys.exit(f"No {missing[0]}: apt-get install slurmctld slurmd slurm-client munge")
    if os.geteuid() != 0:
        sys.exit(f"Run this as root, in a container or a spare machine: it writes {CONFIG}.")
    if inherited := [name for name in os.environ if name.startswith("SLURM_")]:
        sys.exit(f"{inherited[0]} is set, so commands could reach another cluster.")
    # slurmd and srun listen on the address of the machine's name.
    if not ipaddress.ip_address(socket.gethostbyname(socket.gethostname())).is_loopback:
        sys.exit(f"Map {socket.gethostname()} to 127.0.0.1 in /etc/hosts, to keep Slurm private.")

    folder.mkdir(mode=0o755)
    (folder / "munge.key").touch(mode=0o600)
    (folder / "munge.key").write_bytes(os.urandom(128))
    memory = psutil.virtual_memory().total >> 20
    settings = SETTINGS.format(folder=folder, ports=_free_ports(), cpus=cpus, memory=memory)
    munge = [f"--{name}-file={folder}/munge.{name}" for name in ("key", "pid", "seed")]
    with ExitStack() as stack:
        stack.enter_context(claim(CONFIG, settings))

        def start(*command):
            return stack.enter_context(_daemon(command, folder))

        start("munged", "--foreground", f"--socket={folder}/munge.socket", *munge)
        wait_for((folder / "munge.socket").exists, f"munged: see {folder}", 30)
        daemons = [start("slurmctld", "-D"), start("slurmd", "-D", "-N", "localhost")]
        wait_for(lambda: slurm("sinfo", "-h", "-o", "%t") == "idle", f"Slurm: see {folder}", 60)
        stack.callback(_cancel_jobs)
        addresses = {
            connection.laddr.ip
            for daemon in daemons
            for connection in psutil.Process(daemon.pid).net_connections()
        }
        assert all(ipaddress.ip_address(address).is_loopback for address in addresses), addresses
        yield


def _free_ports():
    with socket.create_server(("127.0.0.1", 0)) as a, socket.create_server(("127.0.0.1", 0)) as b:
        return a.getsockname()[1], b.getsockname()[1]


@contextmanager
def _daemon(command, folder):
    with (folder / f"{command[0]}.log").open("w") as log:
        # In its own session, so that Ctrl-C leaves it up until the jobs are cancelled.
        process = subprocess.Popen(command, stdout=log, stderr=log, start_new_session=True)
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def _cancel_jobs():
    if jobs := slurm("squeue", "-h", "-o", "%i").split():
        slurm("scancel", *jobs)
        wait_for(lambda: not slurm("squeue", "-h"), "cancelled jobs to end", 90)
