from pricenet import store
from pricenet.config.observables import Split
from pricenet.jobs import job
from pricenet.report.observables import describe_split

with job(snakemake) as run:
    files = dict(snakemake.input.items())
    history = store.load(files["history"]) if "history" in files else None
    exhibits = describe_split(
        snakemake.wildcards.split,
        Split(**run.settings),
        store.load(files["result"]),
        history,
        files.get("published"),
    )
    exhibits.write(snakemake.output[0])
