from pricenet import store
from pricenet.economy.economy import Economy
from pricenet.jobs import job
from pricenet.report.observables import describe_observables

with job(snakemake):
    economy = Economy.from_dataset(store.load(snakemake.input.model))
    observables = store.load(snakemake.input.observables)
    exhibits = describe_observables(snakemake.wildcards.estimation, observables, economy)
    exhibits.write(snakemake.output[0])
