from pricenet.jobs import job
from pricenet.report.page import write_report

with job(snakemake) as run:
    write_report(
        snakemake.output.page,
        snakemake.output.scorecard,
        snakemake.input.published,
        snakemake.input.exhibits,
        **run.settings,
    )
