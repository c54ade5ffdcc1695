from pricenet.exhibits import Exhibits
from pricenet.jobs import job
from pricenet.jobs.welfare import welfare_inputs
from pricenet.report.welfare_scores import MAPPED, mapped_scores

with job(snakemake) as run:
    exhibits = Exhibits("welfare")
    exhibits.variant(MAPPED, mapped_scores(**welfare_inputs(run)))
    exhibits.write(snakemake.output[0])
