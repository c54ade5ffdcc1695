from pricenet.jobs import job
from pricenet.report.calvo_sectors import describe
from pricenet.store import load

with job(snakemake):
    names = snakemake.wildcards.economy, snakemake.wildcards.counterfactual
    describe(*names, load(snakemake.input.result)).write(snakemake.output[0], snakemake.threads)
