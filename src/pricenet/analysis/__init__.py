"""What an estimated DSGE says: responses, decompositions, forecasts and counterfactuals."""

from pricenet.analysis.checks import predictive_checks
from pricenet.analysis.comparison import compare_models, marginal_likelihood
from pricenet.analysis.conditional import conditional_forecast
from pricenet.analysis.counterfactuals import counterfactual
from pricenet.analysis.draws import Draws
from pricenet.analysis.forecasts import forecast
from pricenet.analysis.history import historical_decomposition, smoothed_shocks
from pricenet.analysis.information import identification
from pricenet.analysis.responses import impulse_responses, variance_decomposition
from pricenet.analysis.updates import forecast_news

__all__ = [
    "Draws",
    "compare_models",
    "conditional_forecast",
    "counterfactual",
    "forecast",
    "forecast_news",
    "historical_decomposition",
    "identification",
    "impulse_responses",
    "marginal_likelihood",
    "predictive_checks",
    "smoothed_shocks",
    "variance_decomposition",
]
