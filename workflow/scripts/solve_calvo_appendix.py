from pricenet.calvo.appendix import appendix
from pricenet.jobs import job
from pricenet.jobs.calvo import calvo_arguments

with job(snakemake) as run:
    run.save(appendix(*calvo_arguments(run, snakemake.wildcards.counterfactual)))
