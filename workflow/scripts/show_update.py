from pricenet import store
from pricenet.jobs import job
from pricenet.report.forecasts import describe_update

with job(snakemake):
    results = map(store.load, snakemake.input)
    describe_update(snakemake.wildcards.estimation, *results).write(snakemake.output[0])
