from pricenet import store
from pricenet.economy.economy import Economy
from pricenet.jobs import job
from pricenet.spells import price_spells

with job(snakemake) as run:
    economy = Economy.from_dataset(store.load(snakemake.input.economy))
    run.save(price_spells(economy, **run.settings))
