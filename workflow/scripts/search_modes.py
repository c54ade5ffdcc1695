from pathlib import Path

from pricenet.estimation.modes import search_modes
from pricenet.estimation.problem import Problem
from pricenet.jobs import job

with job(snakemake) as run:
    problem = Problem.load(snakemake.input.model, snakemake.input.observables, run.settings)
    state = Path(snakemake.output[0]).with_suffix(".state.nc")
    run.save(search_modes(problem, **run.settings["search"], state=state))
