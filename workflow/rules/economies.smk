"""Economies from their source files, and counterfactual changes to them."""


include: "functions/economies.smk"


rule build_economy:
    input:
        unpack(economy_files),
    output:
        f"{RESULTS}/economies/{{economy}}/baseline.nc",
    log:
        f"{LOGS}/economies/{{economy}}/baseline.log",
    benchmark:
        f"{BENCHMARKS}/economies/{{economy}}/baseline.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job("build_economy.py", economy_source),
    script:
        "../scripts/build_economy.py"


rule apply_counterfactual:
    input:
        baseline=f"{RESULTS}/economies/{{economy}}/baseline.nc",
    output:
        f"{RESULTS}/economies/{{economy}}/{{counterfactual}}.nc",
    log:
        f"{LOGS}/economies/{{economy}}/{{counterfactual}}.log",
    benchmark:
        f"{BENCHMARKS}/economies/{{economy}}/{{counterfactual}}.tsv"
    wildcard_constraints:
        counterfactual=rf"(?!baseline\.nc){NAME_PATTERN}",
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job(
            "apply_counterfactual.py",
            lambda wildcards: {"steps": named("counterfactuals", wildcards.counterfactual).steps},
        ),
    script:
        "../scripts/apply_counterfactual.py"


rule show_economy:
    input:
        economy=f"{RESULTS}/economies/{{economy}}/baseline.nc",
    output:
        exhibits("economies/{economy}"),
    log:
        f"{LOGS}/exhibits/economies/{{economy}}.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/economies/{{economy}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job("show_economy.py"),
    script:
        "../scripts/show_economy.py"


TARGETS += [
    f"{RESULTS}/economies/{economy}/{counterfactual}.nc"
    for economy in STUDY.economies
    for counterfactual in STUDY.counterfactuals_of(economy)
]
EXHIBITS += [f"{RESULTS}/exhibits/economies/{economy}" for economy in STUDY.economies]
