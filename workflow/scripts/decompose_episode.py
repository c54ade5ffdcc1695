from pricenet import store
from pricenet.cascades.episode import decompose_episode
from pricenet.cascades.files import read_episode
from pricenet.cascades.parameters import from_settings
from pricenet.economy.economy import Economy
from pricenet.episodes.bands import decompose_with_bands
from pricenet.jobs import job

with job(snakemake) as run:
    economy = Economy.from_dataset(store.load(snakemake.input.economy))
    episode = read_episode(run.settings)
    model = (*from_settings(run.settings, snakemake.threads), run.settings["moment_factors"])
    if snakemake.input.posterior:
        posterior = store.load_tree(snakemake.input.posterior[0])
        run.save(decompose_with_bands(economy, episode, posterior, *model))
    else:
        run.save(decompose_episode(economy, episode, *model))
