from dataclasses import replace

from pricenet import store
from pricenet.analysis.speeds import favar_of, ingredients
from pricenet.dsge.dynamics import simulate
from pricenet.dsge.model import Model, Parameters
from pricenet.economy.steps import set_frequencies
from pricenet.exhibits import Exhibits
from pricenet.jobs import job
from pricenet.report import evidence_scores as scores
from pricenet.report.subjects import CALIBRATED_SIMULATION

with job(snakemake) as run:
    model = Model.from_dataset(store.load(snakemake.input.model))
    exhibits = Exhibits("evidence")
    if set(scores.HOUSING) <= set(model.sectors):
        model = replace(model, economy=set_frequencies(model.economy, scores.HOUSING))
        values = scores.ingredient_scores(ingredients(model))
        if asked := run.settings["simulation"]:
            observables = simulate(model, Parameters(), asked["months"], seed=asked["seed"])
            favar = favar_of(model, observables, **run.settings["favar"])
            values |= scores.favar_scores(favar, CALIBRATED_SIMULATION)
        exhibits.variant(scores.YEARLY_HOUSING, values)
    exhibits.write(snakemake.output[0])
