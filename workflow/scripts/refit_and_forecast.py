from pricenet import store
from pricenet.analysis.origins import forecast_for_a_year
from pricenet.estimation.problem import Problem
from pricenet.jobs import job

with job(snakemake) as run:
    files, month = snakemake.input, snakemake.wildcards.month
    problem = Problem.load(files.model, files.observables, run.settings)
    start = store.load(files.start) if files.start else None
    mode, forecasts = forecast_for_a_year(problem, month, run.settings["constant"], start)
    run.save(mode, snakemake.output.mode)
    run.save(forecasts, snakemake.output.forecasts)
