from pricenet import store
from pricenet.cascades.parameters import from_settings
from pricenet.economy.economy import Economy
from pricenet.import_shocks import ImportShock, import_response
from pricenet.jobs import job

with job(snakemake) as run:
    economy = Economy.from_dataset(store.load(snakemake.input.economy))
    shock = ImportShock(**run.settings["shock"])
    run.save(import_response(economy, shock, *from_settings(run.settings, snakemake.threads)))
