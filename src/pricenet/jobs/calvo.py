"""What the Calvo jobs share."""

from pricenet.calvo.study import Experiment, Settings
from pricenet.economy.economy import Economy
from pricenet.jobs import Job
from pricenet.store import load


def calvo_arguments(run: Job, counterfactual: str) -> tuple[Economy, Settings, Experiment]:
    """The arguments of `solve`, for a job whose first input is an economy."""
    economy, settings = Economy.from_dataset(load(run.inputs[0])), dict(run.settings)
    experiment = Experiment(**settings.pop("experiment"))
    if counterfactual != "baseline":
        experiment = experiment.among(economy)
    return economy, Settings(**settings), experiment
