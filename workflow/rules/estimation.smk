"""Estimating the DSGE: data, modes, independent runs, and their pooled posterior."""

ESTIMATION = f"{RESULTS}/estimation/{{estimation}}"
ESTIMATION_LOGS = f"{LOGS}/estimation/{{estimation}}"
DEFAULT_ESTIMATIONS = [name for name, entry in STUDY.estimations.items() if entry.in_default_run]


include: "functions/estimation.smk"


rule prepare_estimation:
    input:
        unpack(estimation_files),
    output:
        model=f"{ESTIMATION}/model.nc",
        observables=f"{ESTIMATION}/observables.nc",
    log:
        f"{ESTIMATION_LOGS}/prepare.log",
    benchmark:
        f"{BENCHMARKS}/estimation/{{estimation}}/prepare.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job("prepare_estimation.py", estimation_settings("sample", "data", "model")),
    script:
        "../scripts/prepare_estimation.py"


rule search_modes:
    input:
        model=f"{ESTIMATION}/model.nc",
        observables=f"{ESTIMATION}/observables.nc",
        specification=own_specification,
    output:
        f"{ESTIMATION}/mode.nc",
    log:
        f"{ESTIMATION_LOGS}/modes.log",
    benchmark:
        f"{BENCHMARKS}/estimation/{{estimation}}/modes.tsv"
    threads: 1
    priority: 2
    resources:
        **needs(mem_mb=1000, runtime=10, size=search_size),
    params:
        job=job("search_modes.py", estimation_settings("priors", "measurement_error", "search")),
    script:
        "../scripts/search_modes.py"


# A run's state, runs/{run}.state.nc, is no output: Snakemake would delete it before a rerun.
rule sample_run:
    input:
        model=f"{ESTIMATION}/model.nc",
        observables=f"{ESTIMATION}/observables.nc",
        specification=own_specification,
        modes=f"{ESTIMATION}/mode.nc",
    output:
        f"{ESTIMATION}/runs/{{run}}.nc",
    log:
        f"{ESTIMATION_LOGS}/run-{{run}}.log",
    benchmark:
        f"{BENCHMARKS}/estimation/{{estimation}}/run-{{run}}.tsv"
    wildcard_constraints:
        run=r"[1-9]\d*",
    threads: 1
    priority: 1
    resources:
        **needs(mem_mb=1000, runtime=20, size=sampling_size),
    params:
        job=job("sample_run.py", estimation_settings("priors", "measurement_error", "sampler")),
    script:
        "../scripts/sample_run.py"


rule pool_runs:
    input:
        model=f"{ESTIMATION}/model.nc",
        observables=f"{ESTIMATION}/observables.nc",
        specification=own_specification,
        modes=f"{ESTIMATION}/mode.nc",
        runs=finished_runs,
    output:
        posterior=f"{ESTIMATION}/posterior.nc",
        summary=f"{ESTIMATION}/summary.csv",
    log:
        f"{ESTIMATION_LOGS}/pool.log",
    benchmark:
        f"{BENCHMARKS}/estimation/{{estimation}}/pool.tsv"
    threads: lambda wildcards: named("estimations", wildcards.estimation).sampler.runs
    priority: 1
    resources:
        **needs(mem_mb=2000, runtime=20, size=sampling_size),
    params:
        job=job("pool_runs.py", estimation_settings("priors", "measurement_error", "sampler")),
    script:
        "../scripts/pool_runs.py"


TARGETS += expand(f"{ESTIMATION}/posterior.nc", estimation=DEFAULT_ESTIMATIONS)
