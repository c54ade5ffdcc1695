from pricenet import store
from pricenet.analysis.refits import policy_under
from pricenet.config.priors import PriorChange
from pricenet.errors import InputError
from pricenet.estimation.problem import Problem
from pricenet.jobs import job

with job(snakemake) as run:
    files, (estimation, name) = snakemake.input, snakemake.wildcards
    problem = Problem.load(files.model, files.observables, run.settings)
    changes = {key: PriorChange(**change) for key, change in run.settings["changes"].items()}
    try:
        run.save(policy_under(problem, store.load(files.modes), changes))
    except InputError as error:
        key = f"analysis.estimations.{estimation}.alternative_priors.{name}"
        raise InputError(f"{key}: {error}") from None
