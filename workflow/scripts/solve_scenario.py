from pricenet import store
from pricenet.cascades.files import read_scenario
from pricenet.cascades.parameters import from_settings
from pricenet.cascades.results import transition
from pricenet.economy.economy import Economy
from pricenet.jobs import job, logger

with job(snakemake) as run:
    economy = Economy.from_dataset(store.load(snakemake.input.economy))
    scenario = read_scenario(run.settings, economy)
    result = transition(economy, scenario, *from_settings(run.settings, snakemake.threads))
    logger.info("Residual %.1e after %d iterations.", result.residual, result.iterations)
    run.save(result)
