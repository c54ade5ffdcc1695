"""An estimation's data: from files to deviations from means and trends, with guards."""

from pricenet.observables.trends import keep_trends, refit_trends, series_names

__all__ = ["keep_trends", "refit_trends", "series_names"]
