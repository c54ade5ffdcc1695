"""The inputs and settings of the rules in ../calvo.smk."""


def calvo_results(economy):
    return [f"{RESULTS}/calvo/{economy}/{name}.nc" for name in STUDY.counterfactuals_of(economy)]
