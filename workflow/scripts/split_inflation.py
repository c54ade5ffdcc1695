from pricenet.config.observables import Split
from pricenet.jobs import job
from pricenet.observables.split import split_files

with job(snakemake) as run:
    run.save(split_files(Split(**run.settings), dict(snakemake.input.items())))
