"""Install pricenet as a user would, and run a small study outside the checkout.

    python tests/system/install.py --python python3.11 python3.12 [--routes lowest newest]

For each interpreter and route, the last commit is installed into a clean environment:

    wheel    from a wheel, with the pinned versions
    git      from a local git URL, with the pinned versions
    lowest   from a wheel, with every dependency at its declared lower bound
    newest   from a wheel, with no constraint
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
ROUTES = ("wheel", "git", "lowest", "newest")
SMALL_STUDY = """\
built_in: false
economies:
  mine: {sectors: sectors.csv, inputs: inputs.csv}
scenarios:
  easing: {money: 5e-2}
cascades: {sizes: [0.05]}
welfare: {inflation: [2]}
estimations:
  mine:
    sample: {start: 2015-01, end: 2018-12}
    data: {sectors: categories.csv, observables: observables.csv}
    search: {starts: 1}
    sampler: {runs: 2, warmup: 20, draws: 20, max_draws: 30}
analysis: {draws: 20}
"""


def run(command, folder, environment):
    """Run a command quietly, showing its output only if it fails."""
    done = subprocess.run(
        list(map(str, command)),
        cwd=folder,
        env=environment,
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    if done.returncode:
        sys.exit(f"{done.stdout[-6000:]}\nFailed in {folder}: {' '.join(done.args)}")
    return done.stdout


def lower_bounds(clone):
    project = tomllib.loads((clone / "pyproject.toml").read_text())["project"]
    return [re.sub(r">=([^,]+).*", r"==\1", needed) for needed in project["dependencies"]]


def check(python, package, pins, folder, options):
    """Install `package` into a new environment in `folder`, and build a new study there."""
    folder.mkdir()
    ignored = ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE")
    environment = {key: value for key, value in os.environ.items() if key not in ignored}
    environment["PRICENET_OFFLINE"] = "1"
    run([python, "-m", "venv", "venv"], folder, environment)
    environment["PATH"] = f"{folder / 'venv/bin'}{os.pathsep}{environment['PATH']}"
    run(["pip", "install", "--no-compile", *pins, package], folder, environment)
    home = run(
        ["python", "-c", "from pricenet.paths import HOME; print(HOME)"], folder, environment
    )
    assert Path(home.strip()).is_relative_to(folder), f"the workflow came from {home}"

    run(["pricenet", "init", "my study"], folder, environment)
    study, start = folder / "my study", time.perf_counter()
    if not options.whole:
        shutil.copytree(CHECKOUT / "tests/workflow/cases", study, dirs_exist_ok=True)
        (study / "config/config.yaml").write_text(SMALL_STUDY)
    snakemake = ["snakemake", *options.targets, "--keep-going", "--cores", options.cores]
    run(snakemake, study, environment)
    elapsed = time.perf_counter() - start
    for target in options.targets or ["results/report.html"]:
        assert (study / target).exists(), f"{study / target} was not built"
    run(["pip", "install", "--force-reinstall", "--no-deps", package], folder, environment)
    assert "Nothing to be done" in run(snakemake, study, environment), "reinstalling made work"
    version = run(["python", "--version"], folder, environment).strip()
    installed = run(["pip", "freeze"], folder, environment)
    shown = re.findall(r"^(?:arviz|numba|numpy|pandas|snakemake|xarray)==.*", installed, re.M)
    results = len(list((study / "results").rglob("*.nc")))
    return f"{version}, {' '.join(shown)}: {results} results in {elapsed:.0f} s"


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--python", nargs="+", default=["python3.11", "python3.12"])
    parser.add_argument("--routes", nargs="+", choices=ROUTES, default=ROUTES)
    parser.add_argument("--targets", nargs="+", default=[], help="results/... paths")
    parser.add_argument("--whole", action="store_true", help="build the offline study instead")
    parser.add_argument("--cores", default="all")
    parser.add_argument("--keep", action="store_true", help="keep the environments and studies")
    options = parser.parse_args()
    for python in options.python:
        if not shutil.which(python):
            parser.error(f"there is no interpreter {python}")

    scratch = Path(tempfile.mkdtemp(prefix="pricenet-install-")).resolve()
    clone = scratch / "clone"
    run(["git", "clone", CHECKOUT, clone], scratch, None)
    run([sys.executable, "-m", "pip", "wheel", "--no-deps", clone], scratch, None)
    (wheel,) = scratch.glob("*.whl")
    pinned = ["--constraint", clone / "constraints.txt"]
    installs = {
        "wheel": (wheel, pinned),
        "git": (f"git+{clone.as_uri()}", pinned),
        "lowest": (wheel, lower_bounds(clone)),
        "newest": (wheel, []),
    }
    for number, python in enumerate(options.python):
        for route in options.routes:
            folder = scratch / f"{route}{number}"
            interpreter = Path(shutil.which(python)).absolute()
            outcome = check(interpreter, *installs[route], folder, options)
            print(f"passed: {route}, {outcome}", flush=True)
    if options.keep:
        print(f"Kept in {scratch}")
    else:
        shutil.rmtree(scratch)


if __name__ == "__main__":
    main()
