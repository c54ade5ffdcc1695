"""A look at each estimation's data, and inflation split into supply and demand with no model."""


include: "functions/observables.smk"


rule show_observables:
    input:
        model=f"{ESTIMATION}/model.nc",
        observables=f"{ESTIMATION}/observables.nc",
    output:
        exhibits("observables/{estimation}"),
    log:
        f"{LOGS}/exhibits/observables/{{estimation}}.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/observables/{{estimation}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=10),
    params:
        job=job("show_observables.py"),
    script:
        "../scripts/show_observables.py"


rule split_inflation:
    input:
        unpack(split_tables),
    output:
        f"{RESULTS}/splits/{{split}}.nc",
    log:
        f"{LOGS}/splits/{{split}}.log",
    benchmark:
        f"{BENCHMARKS}/splits/{{split}}.tsv"
    wildcard_constraints:
        split=NAME_PATTERN,
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job("split_inflation.py", split_settings),
    script:
        "../scripts/split_inflation.py"


rule show_split:
    input:
        unpack(split_comparisons),
        result=f"{RESULTS}/splits/{{split}}.nc",
    output:
        exhibits("splits/{split}"),
    log:
        f"{LOGS}/exhibits/splits/{{split}}.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/splits/{{split}}.tsv"
    wildcard_constraints:
        split=NAME_PATTERN,
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=10),
    params:
        job=job("show_split.py", lambda wildcards: named("splits", wildcards.split)),
    script:
        "../scripts/show_split.py"


EXHIBITS += [f"{RESULTS}/exhibits/observables/{name}" for name in DEFAULT_ESTIMATIONS]
EXHIBITS += [f"{RESULTS}/exhibits/splits/{name}" for name in STUDY.splits]
