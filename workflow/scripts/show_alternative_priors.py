from pathlib import Path

from pricenet import store
from pricenet.jobs import job
from pricenet.report.evaluation import describe_priors

with job(snakemake):
    results = {Path(path).stem: store.load(path) for path in snakemake.input}
    describe_priors(snakemake.wildcards.estimation, results).write(snakemake.output[0])
