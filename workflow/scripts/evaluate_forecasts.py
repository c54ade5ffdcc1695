from pricenet import store
from pricenet.analysis.evaluation import evaluate, realised_inflation
from pricenet.analysis.survey import read_survey, with_survey
from pricenet.data.series import read_series
from pricenet.estimation.problem import Problem
from pricenet.jobs import job

with job(snakemake) as run:
    asked, files = run.settings, snakemake.input
    problem = Problem.load(files.model, files.observables, asked)
    record = evaluate(problem, list(map(store.load, files.years)), asked["end"], asked["surge"])
    if survey := asked["survey"]:
        published = None
        if index := survey["prices"]:
            where = {"sheet": index["sheet"], "select": index["select"], "frequency": "M"}
            published = read_series(files.prices, index["series"], **where)
        inflation = realised_inflation(problem)
        record = with_survey(record, read_survey(files.survey), inflation, published)
    run.save(record)
