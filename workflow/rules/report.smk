"""The report: the default run's exhibits, and any others that have been built."""

from pricenet.paths import PACKAGE


def report_settings(wildcards):
    # Other exhibits are no inputs, or the report would start their long jobs again.
    expected = set(map(Path, EXHIBITS))
    places = ("exhibits/**", "estimation/*/figures")
    found = sorted(f for place in places for f in Path(RESULTS).glob(f"{place}/index.json"))
    found = [f for f in found if STUDY.built_in or in_default_run(f.parent)]
    others = {str(f.parent): f.stat().st_mtime_ns for f in found if f.parent not in expected}
    first = [*STUDY.report.first, "baseline"]
    return {"also_built": others, "first": first, "titles": STUDY.report.titles}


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
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        job=job("write_report.py", report_settings),
    script:
        "../scripts/write_report.py"


TARGETS += [f"{RESULTS}/report.html"]
