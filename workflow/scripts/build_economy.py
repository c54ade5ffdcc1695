from pricenet.economy.files.build import build_economy
from pricenet.jobs import job, logger

with job(snakemake) as run:
    economy = build_economy(run.settings)
    logger.info("\n  ".join([f"{len(economy)} sectors.", *economy.notes]))
    run.save(economy.to_dataset())
