"""The inputs and settings of the rules in ../estimation.smk."""


def estimation_settings(*keys):
    """These keys of an estimation's config."""
    return lambda wildcards: {
        key: getattr(named("estimations", wildcards.estimation), key) for key in keys
    }


def estimation_files(wildcards):
    estimation = named("estimations", wildcards.estimation)
    files = estimation.data.files() | estimation.model.files()
    files |= {"parents": "bundled:carvalho_lee_sectors.csv", "lines": "bundled:dsge/pce_lines.csv"}
    if network := estimation.model.network:
        named("economies", network.economy)
        files["economy"] = f"{RESULTS}/economies/{network.economy}/baseline.nc"
        if network.bridge:
            files["bridge"] = network.bridge
    return {key: locate(file) for key, file in files.items()}


def own_specification(wildcards):
    return list(map(locate, named("estimations", wildcards.estimation).model.files().values()))


def density_cost(wildcards, input):
    """A likelihood's work over that of 15 sectors and 26 years, going by the stored observables."""
    estimation = named("estimations", wildcards.estimation)
    cost = max(megabytes(input.observables) / 0.1, 1) ** 2
    return cost if estimation.model.specification == "paper" else 6 * cost


def search_size(wildcards, input):
    starts = named("estimations", wildcards.estimation).search.starts
    return density_cost(wildcards, input) * (1 + starts / 32)


def sampling_size(wildcards, input):
    sampler = named("estimations", wildcards.estimation).sampler
    return density_cost(wildcards, input) * (sampler.warmup + sampler.max_draws) / 10_000


def finished_runs(wildcards):
    runs = range(1, named("estimations", wildcards.estimation).sampler.runs + 1)
    return expand(f"{ESTIMATION}/runs/{{run}}.nc", estimation=wildcards.estimation, run=runs)
