"""Firms that choose their suppliers, and the local projections that test the mechanism."""


include: "functions/formation.smk"


wildcard_constraints:
    projection=NAME_PATTERN,


rule form_networks:
    input:
        economy=f"{RESULTS}/economies/{{economy}}/{{counterfactual}}.nc",
        markups=markup_file,
    output:
        f"{RESULTS}/formation/{{economy}}/{{counterfactual}}.nc",
    log:
        f"{LOGS}/formation/{{economy}}/{{counterfactual}}.log",
    benchmark:
        f"{BENCHMARKS}/formation/{{economy}}/{{counterfactual}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=20),
    params:
        job=job("form_networks.py", lambda wildcards: STUDY.formation.for_economy(wildcards.economy)),
    script:
        "../scripts/form_networks.py"


rule show_formation:
    input:
        result=f"{RESULTS}/formation/{{economy}}/{{counterfactual}}.nc",
        published=locate("bundled:published/ghassibe.csv"),
    output:
        exhibits("formation/{economy}/{counterfactual}"),
    log:
        f"{LOGS}/show_formation/{{economy}}/{{counterfactual}}.log",
    benchmark:
        f"{BENCHMARKS}/show_formation/{{economy}}/{{counterfactual}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=10),
    params:
        job=job("show_formation.py"),
    script:
        "../scripts/show_formation.py"


rule show_two_sectors:
    output:
        result=f"{RESULTS}/formation/two_sector_examples.nc",
        exhibits=exhibits("formation_examples"),
    log:
        f"{LOGS}/show_two_sectors.log",
    benchmark:
        f"{BENCHMARKS}/show_two_sectors.tsv"
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=10),
    params:
        job=job("show_two_sectors.py"),
    script:
        "../scripts/show_two_sectors.py"


rule project_networks:
    input:
        unpack(projection_files),
    output:
        f"{RESULTS}/projections/{{projection}}.nc",
    log:
        f"{LOGS}/projections/{{projection}}.log",
    benchmark:
        f"{BENCHMARKS}/projections/{{projection}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=20),
    params:
        job=job("project_networks.py", lambda wildcards: named("projections", wildcards.projection)),
    script:
        "../scripts/project_networks.py"


rule show_projections:
    input:
        result=f"{RESULTS}/projections/{{projection}}.nc",
    output:
        exhibits("projections/{projection}"),
    log:
        f"{LOGS}/show_projections/{{projection}}.log",
    benchmark:
        f"{BENCHMARKS}/show_projections/{{projection}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=10),
    params:
        job=job("show_projections.py"),
    script:
        "../scripts/show_projections.py"


FORMATION_RUNS = [
    f"formation/{economy}/{counterfactual}"
    for economy in STUDY.economies
    for counterfactual in STUDY.counterfactuals_of(economy)
    if not {economy, counterfactual} & set(STUDY.formation.skip)
    and not named("economies", economy).imports
] + [f"projections/{projection}" for projection in STUDY.projections]

TARGETS += [f"{RESULTS}/{run}.nc" for run in FORMATION_RUNS]
EXHIBITS += [f"{RESULTS}/exhibits/{run}" for run in ["formation_examples", *FORMATION_RUNS]]
