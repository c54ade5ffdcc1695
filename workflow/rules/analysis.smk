"""Answers from each posterior, and an estimation's exhibits. No sampler depends on these."""

ANALYSES = ("responses", "shocks", "history", "variance", "forecast", "checks")
ANALYSES += ("identification", "marginal_likelihood")


include: "functions/analysis.smk"


rule analyse_posterior:
    input:
        posterior=f"{ESTIMATION}/posterior.nc",
        modes=f"{ESTIMATION}/mode.nc",
    output:
        **{name: f"{ESTIMATION}/{name}.nc" for name in ANALYSES},
    log:
        f"{ESTIMATION_LOGS}/analyse.log",
    benchmark:
        f"{BENCHMARKS}/estimation/{{estimation}}/analyse.tsv"
    threads: 1
    resources:
        **needs(mem_mb=3000, runtime=30),
    params:
        job=job("analyse_posterior.py", analysis_settings),
    script:
        "../scripts/analyse_posterior.py"


rule replay_history:
    input:
        posterior=f"{ESTIMATION}/posterior.nc",
    output:
        f"{ESTIMATION}/counterfactuals/{{counterfactual}}.nc",
    log:
        f"{ESTIMATION_LOGS}/counterfactuals/{{counterfactual}}.log",
    benchmark:
        f"{BENCHMARKS}/estimation/{{estimation}}/counterfactuals/{{counterfactual}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=30),
    params:
        job=job("replay_history.py", replay_settings),
    script:
        "../scripts/replay_history.py"


rule compare_estimations:
    input:
        lambda wildcards: expand(
            f"{ESTIMATION}/marginal_likelihood.nc", estimation=compared_estimations(wildcards)
        ),
    output:
        exhibits("comparisons/{comparison}"),
    log:
        f"{LOGS}/exhibits/comparisons/{{comparison}}.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/comparisons/{{comparison}}.tsv"
    wildcard_constraints:
        comparison=NAME_PATTERN,
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=10),
    params:
        job=job(
            "compare_estimations.py",
            lambda wildcards: {"estimations": compared_estimations(wildcards)},
        ),
    script:
        "../scripts/compare_estimations.py"


rule show_estimation:
    input:
        posterior=f"{ESTIMATION}/posterior.nc",
        modes=f"{ESTIMATION}/mode.nc",
        published=locate("bundled:dsge/carvalho_lee_mode.csv"),
    output:
        exhibits("estimation/{estimation}", folder=f"{ESTIMATION}/figures"),
    log:
        f"{ESTIMATION_LOGS}/figures.log",
    benchmark:
        f"{BENCHMARKS}/estimation/{{estimation}}/figures.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job("show_estimation.py"),
    script:
        "../scripts/show_estimation.py"


rule show_analysis:
    input:
        results=[f"{ESTIMATION}/{name}.nc" for name in ANALYSES],
        counterfactuals=replayed_counterfactuals,
    output:
        exhibits("analysis/{estimation}"),
    log:
        f"{LOGS}/exhibits/analysis/{{estimation}}.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/analysis/{{estimation}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job("show_analysis.py"),
    script:
        "../scripts/show_analysis.py"


rule refit_under_priors:
    input:
        model=f"{ESTIMATION}/model.nc",
        observables=f"{ESTIMATION}/observables.nc",
        modes=f"{ESTIMATION}/mode.nc",
    output:
        f"{ESTIMATION}/alternative_priors/{{alternative}}.nc",
    log:
        f"{LOGS}/estimation/{{estimation}}/alternative_priors/{{alternative}}.log",
    benchmark:
        f"{BENCHMARKS}/estimation/{{estimation}}/alternative_priors/{{alternative}}.tsv"
    wildcard_constraints:
        alternative=NAME_PATTERN,
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=60),
    params:
        job=job("refit_under_priors.py", alternative_settings),
    script:
        "../scripts/refit_under_priors.py"


rule show_alternative_priors:
    input:
        f"{ESTIMATION}/alternative_priors/baseline.nc",
        lambda wildcards: own_results(wildcards, "alternative_priors"),
    output:
        exhibits("alternative_priors/{estimation}"),
    log:
        f"{LOGS}/exhibits/alternative_priors/{{estimation}}.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/alternative_priors/{{estimation}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=10),
    params:
        job=job("show_alternative_priors.py"),
    script:
        "../scripts/show_alternative_priors.py"


EXHIBITS += [
    folder
    for name in DEFAULT_ESTIMATIONS
    for folder in (f"{RESULTS}/estimation/{name}/figures", f"{RESULTS}/exhibits/analysis/{name}")
]
EXHIBITS += [
    f"{RESULTS}/exhibits/alternative_priors/{name}"
    for name in DEFAULT_ESTIMATIONS
    if STUDY.analysis.of(name).alternative_priors
]
# An empty list switches off a comparison that an earlier config file asked for.
EXHIBITS += [
    f"{RESULTS}/exhibits/comparisons/{name}"
    for name, members in STUDY.analysis.comparisons.items()
    if members and set(members) <= set(DEFAULT_ESTIMATIONS)
]


include: "forecasts.smk"
