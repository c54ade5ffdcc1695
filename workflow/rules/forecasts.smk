"""Conditional forecasts, track records and updates. No sampler depends on these."""


include: "functions/forecasts.smk"


rule forecast_conditionally:
    input:
        posterior=f"{ESTIMATION}/posterior.nc",
    output:
        f"{ESTIMATION}/conditional_forecasts/{{conditions}}.nc",
    log:
        f"{LOGS}/estimation/{{estimation}}/conditional_forecasts/{{conditions}}.log",
    benchmark:
        f"{BENCHMARKS}/estimation/{{estimation}}/conditional_forecasts/{{conditions}}.tsv"
    wildcard_constraints:
        conditions=NAME_PATTERN,
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=30),
    params:
        job=job("forecast_conditionally.py", conditional_settings),
    script:
        "../scripts/forecast_conditionally.py"


rule show_conditional_forecasts:
    input:
        lambda wildcards: own_results(wildcards, "conditional_forecasts"),
    output:
        exhibits("conditional_forecasts/{estimation}"),
    log:
        f"{LOGS}/exhibits/conditional_forecasts/{{estimation}}.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/conditional_forecasts/{{estimation}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=10),
    params:
        job=job("show_conditional_forecasts.py"),
    script:
        "../scripts/show_conditional_forecasts.py"


rule refit_and_forecast:
    input:
        model=f"{ESTIMATION}/model.nc",
        observables=f"{ESTIMATION}/observables.nc",
        start=first_refit,
    output:
        mode=f"{ESTIMATION}/refits/{{month}}/mode.nc",
        forecasts=f"{ESTIMATION}/refits/{{month}}/forecasts.nc",
    log:
        f"{LOGS}/estimation/{{estimation}}/refits/{{month}}.log",
    benchmark:
        f"{BENCHMARKS}/estimation/{{estimation}}/refits/{{month}}.tsv"
    wildcard_constraints:
        month=r"\d\d\d\d-(0[1-9]|1[0-2])",
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=60),
    params:
        job=job("refit_and_forecast.py", refit_settings),
    script:
        "../scripts/refit_and_forecast.py"


rule evaluate_forecasts:
    input:
        unpack(survey_files),
        model=f"{ESTIMATION}/model.nc",
        observables=f"{ESTIMATION}/observables.nc",
        years=yearly_forecasts,
    output:
        f"{ESTIMATION}/evaluation.nc",
    log:
        f"{LOGS}/estimation/{{estimation}}/evaluate.log",
    benchmark:
        f"{BENCHMARKS}/estimation/{{estimation}}/evaluate.tsv"
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=10),
    params:
        job=job("evaluate_forecasts.py", evaluation_settings),
    script:
        "../scripts/evaluate_forecasts.py"


rule show_evaluation:
    input:
        f"{ESTIMATION}/evaluation.nc",
    output:
        exhibits("evaluation/{estimation}"),
    log:
        f"{LOGS}/exhibits/evaluation/{{estimation}}.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/evaluation/{{estimation}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=10),
    params:
        job=job("show_evaluation.py"),
    script:
        "../scripts/show_evaluation.py"


# The posterior is no input, or a newer data file would send Snakemake back to the sampler.
rule update_forecast:
    input:
        unpack(newer_files),
    output:
        observables=f"{ESTIMATION}/update/observables.nc",
        forecast=f"{ESTIMATION}/update/forecast.nc",
        news=f"{ESTIMATION}/update/news.nc",
    log:
        f"{LOGS}/estimation/{{estimation}}/update.log",
    benchmark:
        f"{BENCHMARKS}/estimation/{{estimation}}/update.tsv"
    threads: 1
    resources:
        **needs(mem_mb=3000, runtime=30),
    params:
        job=job("update_forecast.py", update_settings),
    script:
        "../scripts/update_forecast.py"


rule update_history:
    input:
        f"{ESTIMATION}/update/observables.nc",
    output:
        f"{ESTIMATION}/update/history.nc",
    log:
        f"{LOGS}/estimation/{{estimation}}/update_history.log",
    benchmark:
        f"{BENCHMARKS}/estimation/{{estimation}}/update_history.tsv"
    threads: 1
    resources:
        **needs(mem_mb=3000, runtime=30),
    params:
        job=job("update_history.py", stored_posterior),
    script:
        "../scripts/update_history.py"


rule show_update:
    input:
        [f"{ESTIMATION}/update/{name}.nc" for name in ("forecast", "history", "news")],
    output:
        exhibits("updates/{estimation}"),
    log:
        f"{LOGS}/exhibits/updates/{{estimation}}.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/updates/{{estimation}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=10),
    params:
        job=job("show_update.py"),
    script:
        "../scripts/show_update.py"


EXHIBITS += [
    f"{RESULTS}/exhibits/{kind}/{name}"
    for name in DEFAULT_ESTIMATIONS
    for kind in ("evaluation", "conditional_forecasts")
    if getattr(STUDY.analysis.of(name), kind)
]
