"""Economies from their source files, and counterfactual changes to them."""


def economy_source(wildcards):
    """An economy's entry in the config, with its files as paths."""
    source = named("economies", wildcards.economy)
    paths = {
        key: locate(files) if isinstance(files, str) else [locate(file) for file in files]
        for key, files in source.files().items()
    }
    return source.given() | paths


def economy_files(wildcards):
    """The source's files, and the bundled tables that its builder reads."""
    source = named("economies", wildcards.economy)
    files = {key: economy_source(wildcards)[key] for key in source.files()}
    if source.wiod or source.table:
        files["nace"] = locate("bundled:economies/nace_names.csv")
    if source.wiod:
        files["published"] = locate("bundled:economies/euro_sectors.csv")
    elif source.use:
        files["industries"] = locate("bundled:economies/bea_industries.csv")
        if not source.frequencies:
            files["categories"] = locate("bundled:carvalho_lee_sectors.csv")
    return files


rule build_economy:
    input:
        unpack(economy_files),
    output:
        f"{RESULTS}/economies/{{economy}}/baseline.nc",
    log:
        f"{LOGS}/economies/{{economy}}/baseline.log",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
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
    wildcard_constraints:
        counterfactual=rf"(?!baseline\.nc){NAME_PATTERN}",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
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
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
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
