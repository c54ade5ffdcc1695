from pricenet import store
from pricenet.estimation.dynare import export
from pricenet.estimation.problem import Problem, parameter_vectors
from pricenet.jobs import job

with job(snakemake) as run:
    problem = Problem.load(snakemake.input.model, snakemake.input.observables, run.settings)
    export(problem, parameter_vectors(store.load(snakemake.input.modes))[0], snakemake.output[0])
