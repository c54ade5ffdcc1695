"""Sufficient statistics under Calvo pricing, for every economy and counterfactual."""


from pricenet.report.subjects import CALVO_ECONOMY


include: "functions/calvo.smk"


rule solve_calvo:
    input:
        economy=f"{RESULTS}/economies/{{economy}}/{{counterfactual}}.nc",
    output:
        f"{RESULTS}/calvo/{{economy}}/{{counterfactual}}.nc",
    log:
        f"{LOGS}/calvo/{{economy}}/{{counterfactual}}.log",
    benchmark:
        f"{BENCHMARKS}/calvo/{{economy}}/{{counterfactual}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=30),
    params:
        job=job("solve_calvo.py", lambda wildcards: STUDY.calvo.for_economy(wildcards.economy)),
    script:
        "../scripts/solve_calvo.py"


rule compare_calvo:
    input:
        results=lambda wildcards: calvo_results(wildcards.economy),
    output:
        exhibits("calvo/{economy}/comparison"),
    log:
        f"{LOGS}/exhibits/calvo/{{economy}}/comparison.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/calvo/{{economy}}/comparison.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job("compare_calvo.py"),
    script:
        "../scripts/compare_calvo.py"


rule show_calvo:
    input:
        result=f"{RESULTS}/calvo/{{economy}}/{{counterfactual}}.nc",
    output:
        exhibits("calvo/{economy}/sectors/{counterfactual}"),
    log:
        f"{LOGS}/exhibits/calvo/{{economy}}/sectors/{{counterfactual}}.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/calvo/{{economy}}/sectors/{{counterfactual}}.tsv"
    threads: 2  # a user who edits an economy waits for these figures
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job("show_calvo.py"),
    script:
        "../scripts/show_calvo.py"


rule solve_calvo_appendix:
    input:
        economy=f"{RESULTS}/economies/{{economy}}/{{counterfactual}}.nc",
    output:
        f"{RESULTS}/calvo/{{economy}}/{{counterfactual}}/appendix.nc",
    log:
        f"{LOGS}/calvo/{{economy}}/{{counterfactual}}/appendix.log",
    benchmark:
        f"{BENCHMARKS}/calvo/{{economy}}/{{counterfactual}}/appendix.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=30),
    params:
        job=job("solve_calvo_appendix.py", lambda wildcards: STUDY.calvo.for_economy(wildcards.economy)),
    script:
        "../scripts/solve_calvo_appendix.py"


rule show_calvo_appendix:
    input:
        appendix=f"{RESULTS}/calvo/{{economy}}/{{counterfactual}}/appendix.nc",
        main=f"{RESULTS}/calvo/{{economy}}/{{counterfactual}}.nc",
    output:
        exhibits("calvo/{economy}/appendix/{counterfactual}"),
    log:
        f"{LOGS}/exhibits/calvo/{{economy}}/appendix/{{counterfactual}}.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/calvo/{{economy}}/appendix/{{counterfactual}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job("show_calvo_appendix.py"),
    script:
        "../scripts/show_calvo_appendix.py"


rule explain_calvo:
    input:
        economy=f"{RESULTS}/economies/{CALVO_ECONOMY}/baseline.nc",
    output:
        directory(f"{RESULTS}/exhibits/variants/calvo"),
    log:
        f"{LOGS}/exhibits/variants/calvo.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/variants/calvo.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job("explain_calvo.py", STUDY.calvo.for_economy(CALVO_ECONOMY)),
    script:
        "../scripts/explain_calvo.py"


TARGETS += [result for economy in STUDY.economies for result in calvo_results(economy)]
EXHIBITS += [f"{RESULTS}/exhibits/calvo/{economy}/comparison" for economy in STUDY.economies]
EXHIBITS += [
    f"{RESULTS}/exhibits/calvo/{economy}/sectors/{counterfactual}"
    for economy in STUDY.economies
    for counterfactual in STUDY.counterfactuals_of(economy)
    if counterfactual in STUDY.calvo.figures_for
]
if CALVO_ECONOMY in [*STUDY.economies]:
    EXHIBITS += [
        f"{RESULTS}/exhibits/calvo/{CALVO_ECONOMY}/appendix/baseline",
        f"{RESULTS}/exhibits/variants/calvo",
    ]
