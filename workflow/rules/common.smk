"""The validated config, and the helpers that every stage's rules share."""

import math
import sys
from pathlib import Path

from pydantic_core import to_jsonable_python

from pricenet.codehash import code_hash
from pricenet.config.base import NAME_PATTERN
from pricenet.engine.setup import set_up
from pricenet.errors import InputError
from pricenet.paths import HOME, RESOURCES, SCRIPTS, resolve

# Iterating over a section of STUDY gives the default run's entries. `named` finds any.
STUDY, in_default_run = set_up(workflow, config)
RESULTS = STUDY.results_dir.rstrip("/")
LOGS = f"{RESULTS}/logs"
BENCHMARKS = f"{RESULTS}/benchmarks"

# Each stage adds the results that `all` builds, and the exhibit folders that the report shows.
TARGETS = []
EXHIBITS = []


wildcard_constraints:
    economy=NAME_PATTERN,
    counterfactual=NAME_PATTERN,
    scenario=NAME_PATTERN,
    episode=NAME_PATTERN,
    estimation=NAME_PATTERN,


def locate(reference):
    """The path of a file named in the config. Moving the study's folder changes none."""
    path = resolve(reference, STUDY.data_dir)
    if reference.startswith("bundled:") and Path(path).is_relative_to(Path.cwd()):
        return str(Path(path).relative_to(Path.cwd()))
    return path


def named(section, name):
    """The entry `name` of a top-level config section, such as `economies`."""
    entries = getattr(STUDY, section).entries
    if name not in entries:
        sys.exit(f"{section}.{name}: not in the config, which has {', '.join(entries)}.")
    return entries[name]


def job(script, settings=None):
    """A rule's only parameter: its slice of the config, and a hash of the code it runs.

    `settings` is a config section or a dict, or a function from the wildcards to one.
    """

    def parameter(wildcards):
        chosen = settings(wildcards) if callable(settings) else settings
        return {
            "settings": to_jsonable_python(chosen or {}),
            "code": code_hash(SCRIPTS / script),
        }

    return parameter


def needs(mem_mb, runtime, size=None):
    """Resources that grow with the problem, from the megabytes and minutes of a small one.

    `size(wildcards, input)` is how many times more work the job is than that. By default it grows
    with the root of the inputs' megabytes, as the number of sectors does. Memory grows with the
    root of a given size. Each new attempt doubles the time, and adds the first one's memory.
    No job asks for more than a day, which few partitions allow: a sampler continues on a retry.
    """

    def growth(wildcards, input, power):
        if size:
            return max(size(wildcards, input), 1) ** power
        return math.sqrt(1 + sum(map(megabytes, input)))

    def memory(wildcards, input, attempt):
        return round(mem_mb * growth(wildcards, input, 0.5) * attempt)

    def minutes(wildcards, input, attempt):
        return round(min(runtime * growth(wildcards, input, 1) * 2 ** (attempt - 1), 24 * 60))

    return {"mem_mb": memory, "runtime": minutes}


def megabytes(file):
    """Zero for a file that is not built yet: resources are worked out again at submission."""
    return Path(file).stat().st_size / 1e6 if Path(file).is_file() else 0


def exhibits(path, folder=None):
    """An output folder for figures and tables, which is `exhibits/{path}` by default."""
    return report(
        directory(folder or f"{RESULTS}/exhibits/{path}"),
        patterns=["{name}.png", "{name}.csv"],
        category=path.split("/")[0],
        subcategory=path.partition("/")[2] or None,
    )
