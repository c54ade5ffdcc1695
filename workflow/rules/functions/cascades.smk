"""The inputs and settings of the rules in ../cascades.smk."""


def scenario_settings(wildcards, found=None):
    settings = STUDY.scenario_job(named("scenarios", wildcards.scenario))
    return with_paths(settings, locate, [] if found is None else found)


def episode_settings(wildcards, found=None):
    settings = STUDY.episode_job(named("episodes", wildcards.episode))
    return with_paths(settings, locate, [] if found is None else found)


def episode_estimation_settings(wildcards, found=None):
    episode = named("episodes", wildcards.episode)
    if episode.estimate is None:
        sys.exit(f"episodes.{wildcards.episode}: has no `estimate`, and so no posterior.")
    settings = STUDY.episode_estimation_job(episode)
    return with_paths(settings, locate, [] if found is None else found)


def episode_posterior(wildcards):
    estimated = named("episodes", wildcards.episode).estimate
    return [f"{RESULTS}/episodes/{wildcards.episode}/posterior.nc"] if estimated else []


def files_named_in(settings):
    def files(wildcards):
        settings(wildcards, found := [])
        return sorted(set(found))

    return files


def sweep_settings(wildcards):
    options = {}
    if wildcards.study == "sizes" and STUDY.cascades.sizes:
        options["sizes"] = STUDY.cascades.sizes
    if wildcards.study == "sectors" and wildcards.counterfactual == "baseline":
        options["commodities"] = STUDY.cascades.commodities.get(wildcards.economy)
    return STUDY.cascades.model() | {"options": options}


def scenarios_run_on(economy):
    return [
        (name, counterfactual)
        for name, scenario in STUDY.scenarios.items()
        for counterfactual in STUDY.counterfactuals_of(economy)
        if scenario.applies(economy, counterfactual)
    ]


def episode_economy(wildcards):
    episode = named("episodes", wildcards.episode)
    return f"{RESULTS}/economies/{episode.economy}/{episode.counterfactual}.nc"
