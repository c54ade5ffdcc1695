"""The report: the default run's exhibits, and any others that have been built."""

from pricenet.paths import PACKAGE


include: "functions/report.smk"


rule write_report:
    input:
        exhibits=lambda wildcards: EXHIBITS,
        published=sorted(map(str, (RESOURCES / "published").glob("*.csv"))),
        templates=sorted(map(str, (PACKAGE / "report/templates").iterdir())),
    output:
        page=f"{RESULTS}/report.html",
        scorecard=exhibits("scorecard", folder=f"{RESULTS}/scorecard"),
    log:
        f"{LOGS}/report.log",
    benchmark:
        f"{BENCHMARKS}/report.tsv"
    threads: 1
    resources:
        **needs(mem_mb=2000, runtime=10),
    params:
        job=job("write_report.py", report_settings),
    script:
        "../scripts/write_report.py"


TARGETS += [f"{RESULTS}/report.html"]
