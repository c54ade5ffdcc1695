from pricenet import store
from pricenet.cascades.episode import decompose_episode
from pricenet.cascades.files import read_episode
from pricenet.cascades.parameters import from_settings
from pricenet.economy.economy import Economy
from pricenet.jobs import job

with job(snakemake) as run:
    economy = Economy.from_dataset(store.load(snakemake.input.economy))
    model = from_settings(run.settings, snakemake.threads)
    episode = read_episode(run.settings)
    run.save(decompose_episode(economy, episode, *model, run.settings["moment_factors"]))
