from pricenet import store
from pricenet.analysis.conditional import conditional_forecast
from pricenet.analysis.draws import Draws
from pricenet.errors import InputError
from pricenet.jobs import job

with job(snakemake) as run:
    asked, (estimation, name) = run.settings, snakemake.wildcards
    draws = Draws.from_posterior(store.load_tree(snakemake.input.posterior), **asked["draws"])
    try:
        run.save(conditional_forecast(draws, **asked["conditions"], months=asked["months"]))
    except InputError as error:
        key = f"analysis.estimations.{estimation}.conditional_forecasts.{name}"
        raise InputError(f"{key}: {error}") from None
