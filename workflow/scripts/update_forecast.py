from pricenet import store
from pricenet.analysis.draws import Draws
from pricenet.analysis.forecasts import forecast
from pricenet.analysis.updates import forecast_news
from pricenet.config.observables import Data
from pricenet.jobs import job
from pricenet.observables.build import extend_observables

with job(snakemake) as run:
    asked, output, files = run.settings, snakemake.output, dict(snakemake.input.items())
    before = Draws.from_posterior(store.load_tree(asked["posterior"]), **asked["draws"])
    data = extend_observables(
        before.problem.observables, Data(**asked["data"]), files, asked["end"]
    )
    after = before.given(data)
    if asked["since"]:
        before = before.given(data.sel(month=slice(asked["since"])))
    run.save(data, output.observables)
    run.save(forecast_news(before, after, asked["months"]), output.news)
    run.save(forecast(after, asked["months"]), output.forecast)
