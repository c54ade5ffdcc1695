from pricenet.jobs import job
from pricenet.report.calvo_appendix import appendix_exhibits
from pricenet.store import load

with job(snakemake):
    names = snakemake.wildcards.economy, snakemake.wildcards.counterfactual
    results = load(snakemake.input.appendix), load(snakemake.input.main)
    appendix_exhibits(*names, *results).write(snakemake.output[0])
