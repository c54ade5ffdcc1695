"""The inputs and settings of the rules in ../estimation.smk."""


def estimation_settings(*keys):
    """These keys of an estimation's config."""
    return lambda wildcards: {
        key: getattr(named("estimations", wildcards.estimation), key) for key in keys
    }


def estimation_files(wildcards):
    estimation = named("estimations", wildcards.estimation)
    files = estimation.data.files()
    files |= {"parents": "bundled:carvalho_lee_sectors.csv", "lines": "bundled:dsge/pce_lines.csv"}
    if network := estimation.model.network:
        named("economies", network.economy)
        files["economy"] = f"{RESULTS}/economies/{network.economy}/baseline.nc"
        if network.bridge:
            files["bridge"] = network.bridge
    return {key: locate(file) for key, file in files.items()}


def finished_runs(wildcards):
    runs = range(1, named("estimations", wildcards.estimation).sampler.runs + 1)
    return expand(f"{ESTIMATION}/runs/{{run}}.nc", estimation=wildcards.estimation, run=runs)
