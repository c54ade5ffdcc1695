"""Menu costs calibrated sector by sector, and the welfare cost of inflation."""

from pricenet.report.subjects import WELFARE_ECONOMY

WELFARE = f"{RESULTS}/welfare/{{economy}}/{{counterfactual}}"
WELFARE_INPUTS = {
    "economy": f"{RESULTS}/economies/{{economy}}/{{counterfactual}}.nc",
    "deciles": [locate(STUDY.welfare.deciles)] if STUDY.welfare.deciles else [],
}


rule measure_welfare:
    input:
        **WELFARE_INPUTS,
    output:
        f"{WELFARE}.nc",
    log:
        f"{LOGS}/welfare/{{economy}}/{{counterfactual}}.log",
    benchmark:
        f"{BENCHMARKS}/welfare/{{economy}}/{{counterfactual}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=20),
    params:
        job=job("measure_welfare.py", STUDY.welfare.computation()),
    script:
        "../scripts/measure_welfare.py"


rule compare_welfare_variants:
    input:
        **WELFARE_INPUTS,
    output:
        f"{WELFARE}/variants.nc",
    log:
        f"{LOGS}/welfare/{{economy}}/{{counterfactual}}/variants.log",
    benchmark:
        f"{BENCHMARKS}/welfare/{{economy}}/{{counterfactual}}/variants.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=30),
    params:
        job=job("compare_welfare_variants.py", STUDY.welfare.computation()),
    script:
        "../scripts/compare_welfare_variants.py"


rule show_welfare:
    input:
        results=lambda wildcards: [
            f"{RESULTS}/welfare/{wildcards.economy}/{counterfactual}.nc"
            for counterfactual in STUDY.counterfactuals_of(wildcards.economy)
        ],
        variants=f"{RESULTS}/welfare/{{economy}}/baseline/variants.nc",
    output:
        exhibits("welfare/{economy}"),
    log:
        f"{LOGS}/exhibits/welfare/{{economy}}.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/welfare/{{economy}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job(
            "show_welfare.py",
            lambda wildcards: {"show": STUDY.welfare.show_sectors.get(wildcards.economy, [])},
        ),
    script:
        "../scripts/show_welfare.py"


rule explain_welfare:
    input:
        economy=f"{RESULTS}/economies/{WELFARE_ECONOMY}/baseline.nc",
        deciles=WELFARE_INPUTS["deciles"],
    output:
        directory(f"{RESULTS}/exhibits/variants/welfare"),
    log:
        f"{LOGS}/exhibits/variants/welfare.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/variants/welfare.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=30),
    params:
        job=job("explain_welfare.py", STUDY.welfare.computation()),
    script:
        "../scripts/explain_welfare.py"


EXHIBITS += [f"{RESULTS}/exhibits/welfare/{economy}" for economy in STUDY.economies]
if WELFARE_ECONOMY in [*STUDY.economies]:
    EXHIBITS += [f"{RESULTS}/exhibits/variants/welfare"]
