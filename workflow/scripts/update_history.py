from pricenet import store
from pricenet.analysis.draws import Draws
from pricenet.analysis.history import historical_decomposition
from pricenet.jobs import job

with job(snakemake) as run:
    asked = run.settings
    draws = Draws.from_posterior(store.load_tree(asked["posterior"]), **asked["draws"])
    run.save(historical_decomposition(draws.given(store.load(snakemake.input[0]))))
