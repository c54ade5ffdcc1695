from pricenet.exhibits import Exhibits
from pricenet.jobs import job
from pricenet.jobs.calvo import calvo_arguments
from pricenet.report.calvo_scores import STRETCHED, stretched_scores

with job(snakemake) as run:
    economy, settings, _ = calvo_arguments(run, "baseline")
    exhibits = Exhibits("calvo")
    exhibits.variant(STRETCHED, stretched_scores(economy, settings))
    exhibits.write(snakemake.output[0])
