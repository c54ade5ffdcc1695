"""The settings of the rule in ../report.smk."""


def report_settings(wildcards):
    # Other exhibits are no inputs, or the report would start their long jobs again.
    expected = set(map(Path, EXHIBITS))
    places = ("exhibits/**", "estimation/*/figures")
    found = sorted(f for place in places for f in Path(RESULTS).glob(f"{place}/index.json"))
    found = [f for f in found if STUDY.built_in or in_default_run(f.parent)]
    others = {str(f.parent): f.stat().st_mtime_ns for f in found if f.parent not in expected}
    first = [*STUDY.report.first, "baseline"]
    return {"also_built": others, "first": first, "titles": STUDY.report.titles}
