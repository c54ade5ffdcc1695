from pricenet.jobs import job, logger
from pricenet.report.page import write_report

with job(snakemake) as run:
    write_report(
        snakemake.output.page,
        snakemake.output.scorecard,
        snakemake.input.published,
        snakemake.input.exhibits,
        **run.settings,
    )
    logger.info("Open %s in a browser.", snakemake.output.page)
