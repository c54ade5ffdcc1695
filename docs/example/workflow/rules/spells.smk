"""How long prices last. The names in capitals, `job`, `needs` and `exhibits` are in common.smk."""


rule solve_spells:
    input:
        economy=f"{RESULTS}/economies/{{economy}}/{{counterfactual}}.nc",
    output:
        f"{RESULTS}/spells/{{economy}}/{{counterfactual}}.nc",
    log:
        f"{LOGS}/spells/{{economy}}/{{counterfactual}}.log",
    benchmark:
        f"{BENCHMARKS}/spells/{{economy}}/{{counterfactual}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=5),
    params:
        job=job("solve_spells.py", STUDY.spells),  # the script gets these as `run.settings`
    script:
        "../scripts/solve_spells.py"


rule show_spells:
    input:
        result=f"{RESULTS}/spells/{{economy}}/baseline.nc",
    output:
        exhibits("spells/{economy}"),
    log:
        f"{LOGS}/exhibits/spells/{{economy}}.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/spells/{{economy}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=5),
    params:
        job=job("show_spells.py"),
    script:
        "../scripts/show_spells.py"


EXHIBITS += [f"{RESULTS}/exhibits/spells/{economy}" for economy in STUDY.economies]
