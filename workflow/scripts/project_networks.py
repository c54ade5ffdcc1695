from pricenet.evidence.files.study import projections_of
from pricenet.jobs import job

with job(snakemake) as run:
    run.save(projections_of(dict(snakemake.input.items()), run.settings))
