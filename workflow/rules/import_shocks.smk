"""Tariffs and exchange-rate shocks, for the economies whose imports are known."""


include: "functions/import_shocks.smk"


rule solve_import_shock:
    input:
        economy=f"{RESULTS}/economies/{{economy}}/{{counterfactual}}.nc",
    output:
        f"{RESULTS}/import_shocks/{{economy}}/{{counterfactual}}/{{shock}}.nc",
    log:
        f"{LOGS}/import_shocks/{{economy}}/{{counterfactual}}/{{shock}}.log",
    benchmark:
        f"{BENCHMARKS}/import_shocks/{{economy}}/{{counterfactual}}/{{shock}}.tsv"
    wildcard_constraints:
        shock=NAME_PATTERN,
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job("solve_import_shock.py", import_shock_settings),
    script:
        "../scripts/solve_import_shock.py"


rule show_import_shocks:
    input:
        results=lambda wildcards: import_shock_results(wildcards.economy),
    output:
        exhibits("import_shocks/{economy}"),
    log:
        f"{LOGS}/exhibits/import_shocks/{{economy}}.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/import_shocks/{{economy}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job("show_import_shocks.py"),
    script:
        "../scripts/show_import_shocks.py"


TARGETS += [result for economy in STUDY.economies for result in import_shock_results(economy)]
EXHIBITS += [
    f"{RESULTS}/exhibits/import_shocks/{economy}"
    for economy in STUDY.economies
    if import_shock_results(economy)
]
