"""An estimation as a Dynare model. No default run builds it."""


rule export_dynare:
    input:
        model=f"{ESTIMATION}/model.nc",
        observables=f"{ESTIMATION}/observables.nc",
        modes=f"{ESTIMATION}/mode.nc",
    output:
        directory(f"{ESTIMATION}/dynare"),
    log:
        f"{ESTIMATION_LOGS}/dynare.log",
    benchmark:
        f"{BENCHMARKS}/estimation/{{estimation}}/dynare.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job("export_dynare.py", estimation_settings("priors", "measurement_error")),
    script:
        "../scripts/export_dynare.py"
