from pricenet import store
from pricenet.economy.economy import Economy
from pricenet.formation.experiments import experiments
from pricenet.formation.files import read_markups
from pricenet.formation.fit import fit_margins
from pricenet.formation.model import calibrate
from pricenet.jobs import job

with job(snakemake) as run:
    economy = Economy.from_dataset(store.load(snakemake.input.economy))
    calibration = dict(run.settings)
    margins, fit = calibration.pop("margins"), calibration.pop("fit")
    if snakemake.input.markups:
        producers = [code for code in economy.sectors if code != economy.labour_union]
        calibration["markup"] = read_markups(snakemake.input.markups, producers)
    model = calibrate(economy, **calibration)
    if fit:
        model = fit_margins(model)
        margins = [margin / calibration["margin"] * model.margin for margin in margins]
    run.save(experiments(model, margins=margins))
