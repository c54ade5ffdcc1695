from pathlib import Path

from pricenet import store
from pricenet.atomic import write_atomically
from pricenet.config.estimation import Sampler
from pricenet.estimation.pooling import pool, summary_table
from pricenet.estimation.problem import Problem
from pricenet.jobs import job

with job(snakemake) as run:
    problem = Problem.load(snakemake.input.model, snakemake.input.observables, run.settings)
    modes, sampler = store.load(snakemake.input.modes), Sampler(**run.settings["sampler"])
    finished = [store.load(path) for path in snakemake.input.runs]
    folder = Path(snakemake.input.runs[0]).parent
    posterior = pool(problem, modes, sampler, finished, folder, snakemake.threads)
    run.save(posterior, snakemake.output.posterior)
    write_atomically(snakemake.output.summary, summary_table(posterior).to_csv())
