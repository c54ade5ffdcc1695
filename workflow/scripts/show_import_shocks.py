from pathlib import Path

from pricenet.jobs import job
from pricenet.report.import_shocks import import_exhibits
from pricenet.store import load

with job(snakemake):
    paths = map(Path, snakemake.input.results)
    results = {(path.parent.name, path.stem): load(path) for path in paths}
    import_exhibits(snakemake.wildcards.economy, results).write(snakemake.output[0])
