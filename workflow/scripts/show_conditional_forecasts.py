from pathlib import Path

from pricenet import store
from pricenet.jobs import job
from pricenet.report.forecasts import describe_conditional

with job(snakemake):
    results = {Path(path).stem: store.load(path) for path in snakemake.input}
    describe_conditional(snakemake.wildcards.estimation, results).write(snakemake.output[0])
