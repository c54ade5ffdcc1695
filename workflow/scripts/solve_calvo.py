from pricenet.calvo.study import solve
from pricenet.jobs import job, logger
from pricenet.jobs.calvo import calvo_arguments

with job(snakemake) as run:
    result = solve(*calvo_arguments(run, snakemake.wildcards.counterfactual))
    for line in result.attrs["unsolved"].splitlines():
        logger.warning("%s", line)
    run.save(result)
