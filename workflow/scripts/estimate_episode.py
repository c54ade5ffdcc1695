from pricenet import store
from pricenet.cascades.files import read_episode, window_of
from pricenet.cascades.parameters import from_settings
from pricenet.economy.economy import Economy
from pricenet.episodes.estimate import estimate_episode
from pricenet.jobs import job

with job(snakemake) as run:
    economy = Economy.from_dataset(store.load(snakemake.input.economy))
    options = dict(run.settings["estimate"])
    training, free = window_of(options.pop("training")), options.pop("free")
    model = from_settings(run.settings, snakemake.threads)
    episode = read_episode(run.settings)
    run.save(estimate_episode(economy, episode, training, free, *model, **options))
