"""Pricing cascades: scenarios, sweeps over shocks, and episodes."""

from pricenet.config.cascades import STUDIES as CASCADE_STUDIES
from pricenet.config.cascades import with_paths


include: "functions/cascades.smk"


rule solve_scenario:
    input:
        economy=f"{RESULTS}/economies/{{economy}}/{{counterfactual}}.nc",
        paths=files_named_in(scenario_settings),
    output:
        f"{RESULTS}/cascades/{{economy}}/{{counterfactual}}/{{scenario}}.nc",
    log:
        f"{LOGS}/cascades/{{economy}}/{{counterfactual}}/{{scenario}}.log",
    benchmark:
        f"{BENCHMARKS}/cascades/{{economy}}/{{counterfactual}}/{{scenario}}.tsv"
    # Starting up takes longer than solving, so more jobs beat more threads.
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job("solve_scenario.py", scenario_settings),
    script:
        "../scripts/solve_scenario.py"


rule sweep_cascades:
    input:
        economy=f"{RESULTS}/economies/{{economy}}/{{counterfactual}}.nc",
    output:
        f"{RESULTS}/cascade_studies/{{economy}}/{{counterfactual}}/{{study}}.nc",
    log:
        f"{LOGS}/cascade_studies/{{economy}}/{{counterfactual}}/{{study}}.log",
    benchmark:
        f"{BENCHMARKS}/cascade_studies/{{economy}}/{{counterfactual}}/{{study}}.tsv"
    wildcard_constraints:
        study="|".join(CASCADE_STUDIES),
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=60),
    params:
        job=job("sweep_cascades.py", sweep_settings),
    script:
        "../scripts/sweep_cascades.py"


rule solve_cascade_examples:
    output:
        f"{RESULTS}/cascade_studies/examples.nc",
    log:
        f"{LOGS}/cascade_studies/examples.log",
    benchmark:
        f"{BENCHMARKS}/cascade_studies/examples.tsv"
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=10),
    params:
        job=job("solve_cascade_examples.py"),
    script:
        "../scripts/solve_cascade_examples.py"


rule estimate_episode:
    input:
        economy=episode_economy,
        series=files_named_in(episode_estimation_settings),
    output:
        f"{RESULTS}/episodes/{{episode}}/posterior.nc",
    log:
        f"{LOGS}/episodes/{{episode}}/posterior.log",
    benchmark:
        f"{BENCHMARKS}/episodes/{{episode}}/posterior.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=60),
    params:
        job=job("estimate_episode.py", episode_estimation_settings),
    script:
        "../scripts/estimate_episode.py"


rule decompose_episode:
    input:
        economy=episode_economy,
        posterior=episode_posterior,
        series=files_named_in(episode_settings),
    output:
        f"{RESULTS}/episodes/{{episode}}.nc",
    log:
        f"{LOGS}/episodes/{{episode}}.log",
    benchmark:
        f"{BENCHMARKS}/episodes/{{episode}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=60),
    params:
        job=job("decompose_episode.py", episode_settings),
    script:
        "../scripts/decompose_episode.py"


rule show_cascades:
    input:
        economy=f"{RESULTS}/economies/{{economy}}/baseline.nc",
        studies=lambda wildcards: [
            f"{RESULTS}/cascade_studies/{wildcards.economy}/baseline/{study}.nc"
            for study in STUDY.cascades.studies_of(wildcards.economy)
        ],
        scenarios=lambda wildcards: [
            f"{RESULTS}/cascades/{wildcards.economy}/{counterfactual}/{scenario}.nc"
            for scenario, counterfactual in scenarios_run_on(wildcards.economy)
        ],
    output:
        exhibits("cascades/{economy}"),
    log:
        f"{LOGS}/exhibits/cascades/{{economy}}.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/cascades/{{economy}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job(
            "show_cascades.py",
            lambda wildcards: {
                "studies": STUDY.cascades.studies_of(wildcards.economy),
                "scenarios": scenarios_run_on(wildcards.economy),
            },
        ),
    script:
        "../scripts/show_cascades.py"


rule show_cascade_examples:
    input:
        rules.solve_cascade_examples.output,
    output:
        exhibits("cascade_examples"),
    log:
        f"{LOGS}/exhibits/cascade_examples.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/cascade_examples.tsv"
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=10),
    params:
        job=job("show_cascade_examples.py"),
    script:
        "../scripts/show_cascade_examples.py"


rule show_episode:
    input:
        rules.decompose_episode.output,
    output:
        exhibits("episodes/{episode}"),
    log:
        f"{LOGS}/exhibits/episodes/{{episode}}.log",
    benchmark:
        f"{BENCHMARKS}/exhibits/episodes/{{episode}}.tsv"
    threads: 1
    resources:
        **needs(mem_mb=1000, runtime=10),
    params:
        job=job("show_episode.py"),
    script:
        "../scripts/show_episode.py"


EXHIBITS += [
    f"{RESULTS}/exhibits/cascade_examples",
    *(f"{RESULTS}/exhibits/cascades/{economy}" for economy in STUDY.economies),
    *(
        f"{RESULTS}/exhibits/episodes/{name}"
        for name, episode in STUDY.episodes.items()
        if episode.in_default_run
    ),
]
