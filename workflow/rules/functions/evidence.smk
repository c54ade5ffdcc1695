"""The inputs and settings of the rules in ../evidence.smk."""


def favar_files(wildcards):
    """A sample is one of `evidence.simulations`, or an estimation's observables."""
    simulation = STUDY.evidence.simulations.get(wildcards.sample)
    estimation = simulation.estimation if simulation else wildcards.sample
    named("estimations", estimation)
    files = {"model": f"{RESULTS}/estimation/{estimation}/model.nc"}
    if not simulation:
        files["observables"] = f"{RESULTS}/estimation/{estimation}/observables.nc"
    elif simulation.parameters:
        files["parameters"] = locate(simulation.parameters)
    return files


def sample_settings(sample):
    asked = STUDY.evidence
    return {"favar": asked.favar, "simulation": asked.simulations.get(sample)}
