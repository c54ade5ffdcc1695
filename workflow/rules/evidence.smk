"""How fast sectoral prices respond: a FAVAR, and the DSGE's ingredients. Neither needs a sampler."""

EVIDENCE = f"{RESULTS}/evidence"


wildcard_constraints:
    sample=NAME_PATTERN,


from pricenet.report.subjects import CALIBRATED_SIMULATION, INGREDIENTS_ESTIMATION


include: "functions/evidence.smk"


rule fit_favar:
    input:
        unpack(favar_files),
    output:
        f"{EVIDENCE}/{{sample}}/favar.nc",
    log:
        f"{LOGS}/evidence/{{sample}}/favar.log",
    benchmark:
        f"{BENCHMARKS}/evidence/{{sample}}/favar.tsv"
    threads: 1
    resources:
        **needs(mem_mb=4000, runtime=10),
    params:
        job=job("fit_favar.py", lambda wildcards: sample_settings(wildcards.sample)),
    script:
        "../scripts/fit_favar.py"


rule vary_ingredients:
    input:
        model=f"{RESULTS}/estimation/{{estimation}}/model.nc",
    output:
        f"{EVIDENCE}/{{estimation}}/ingredients.nc",
    log:
        f"{LOGS}/evidence/{{estimation}}/ingredients.log",
    benchmark:
        f"{BENCHMARKS}/evidence/{{estimation}}/ingredients.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job("vary_ingredients.py"),
    script:
        "../scripts/vary_ingredients.py"


rule show_favar:
    input:
        result=f"{EVIDENCE}/{{sample}}/favar.nc",
    output:
        exhibits("evidence/{sample}/favar"),
    log:
        f"{LOGS}/evidence/{{sample}}/show_favar.log",
    benchmark:
        f"{BENCHMARKS}/evidence/{{sample}}/show_favar.tsv"
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=5),
    params:
        job=job("show_favar.py"),
    script:
        "../scripts/show_favar.py"


rule show_ingredients:
    input:
        result=f"{EVIDENCE}/{{estimation}}/ingredients.nc",
    output:
        exhibits("evidence/{estimation}/ingredients"),
    log:
        f"{LOGS}/evidence/{{estimation}}/show_ingredients.log",
    benchmark:
        f"{BENCHMARKS}/evidence/{{estimation}}/show_ingredients.tsv"
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=5),
    params:
        job=job("show_ingredients.py"),
    script:
        "../scripts/show_ingredients.py"


rule explain_speeds:
    input:
        model=f"{RESULTS}/estimation/{INGREDIENTS_ESTIMATION}/model.nc",
    output:
        directory(f"{RESULTS}/exhibits/variants/speeds"),
    log:
        f"{LOGS}/exhibits/variants/speeds.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/variants/speeds.tsv"
    threads: 1
    resources:
        **needs(mem_mb=4000, runtime=10),
    params:
        job=job("explain_speeds.py", sample_settings(CALIBRATED_SIMULATION)),
    script:
        "../scripts/explain_speeds.py"


EXHIBITS += expand(
    f"{RESULTS}/exhibits/evidence/{{sample}}/favar",
    sample=dict.fromkeys([*STUDY.evidence.observed, *STUDY.evidence.simulations]),
)
EXHIBITS += expand(
    f"{RESULTS}/exhibits/evidence/{{estimation}}/ingredients",
    estimation=dict.fromkeys(STUDY.evidence.ingredients),
)
if INGREDIENTS_ESTIMATION in STUDY.evidence.ingredients:
    EXHIBITS += [f"{RESULTS}/exhibits/variants/speeds"]
