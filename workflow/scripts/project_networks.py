from pricenet.evidence import firms
from pricenet.evidence.cyclicality import network_cyclicality
from pricenet.evidence.files import annual_shocks
from pricenet.evidence.files.network_panels import read_input_intensity, read_links
from pricenet.jobs import job
from pricenet.labels import Marks, mark

with job(snakemake) as run:
    files, marks = dict(snakemake.input.items()), Marks()
    if run.settings["simulate"]:
        (links, shocks), marks = firms.simulate_firms(), firms.SIMULATED
    elif "shocks" in files:
        shocks = annual_shocks.read_shocks(files["shocks"])
    else:
        sources = (files[name] for name in ("productivity", "money", "interest_rate"))
        shocks, marks = annual_shocks.read_public_shocks(*sources), annual_shocks.PUBLIC_MARKS
    if "links" in files:
        links = read_links(files["links"])
    if "use" in files:
        outcome, measure = read_input_intensity(files["use"]), "input intensity"
    else:
        outcome, measure = firms.count_suppliers(links), "suppliers"
    options = {name: run.settings[name] for name in ("horizon", "outcome_lags", "bandwidth")}
    result = mark(network_cyclicality(outcome, shocks, measure, **options), marks)
    run.save(firms.with_truth(result) if run.settings["simulate"] else result)
